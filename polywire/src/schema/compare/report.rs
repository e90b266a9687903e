//! What a comparison found, in words.

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::super::text::escape;

/// How bad a change is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Data is refused, lost or misread.
    Breaking,
    /// The evolution rules allow it, but some values or some formats suffer.
    Risk,
}

/// Who reads whose data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    /// New code reads old data.
    Backward,
    /// Old code reads new data.
    Forward,
    /// Each reads the other's.
    Both,
}

/// One change that matters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    /// How bad it is.
    pub severity: Severity,
    /// The type, and the variant or field in it.
    pub place: String,
    /// The reading that it affects.
    pub direction: Direction,
    /// The formats that it affects; none stands for all.
    pub formats: Vec<&'static str>,
    /// What has changed, and what comes of it.
    pub change: String,
    /// What to do.
    pub fix: String,
}

/// The findings, breaking ones first.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Without duplicates.
    pub findings: Vec<Finding>,
}

impl Report {
    /// Whether nothing breaks.
    pub fn is_compatible(&self) -> bool {
        self.findings.iter().all(|finding| finding.severity == Severity::Risk)
    }

    /// Drops what concerns only formats that are not in use.
    pub fn keep_formats(&mut self, in_use: impl Fn(&str) -> bool) {
        self.findings.retain_mut(|finding| {
            let concerns_all = finding.formats.is_empty();
            finding.formats.retain(|format| in_use(format));
            concerns_all || !finding.formats.is_empty()
        });
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            let severity = match finding.severity {
                Severity::Breaking => "breaking",
                Severity::Risk => "risk",
            };
            let direction = match finding.direction {
                Direction::Backward => "new code reading old data (backward)",
                Direction::Forward => "old code reading new data (forward)",
                Direction::Both => "both new code reading old data and old code reading new data",
            };
            writeln!(f, "\n{severity}: {}: {}", escape(&finding.place), escape(&finding.change))?;
            write!(f, "  affects: {direction}")?;
            if !finding.formats.is_empty() {
                write!(f, ", in {} only", finding.formats.join(" and "))?;
            }
            writeln!(f, "\n  fix: {}", escape(&finding.fix))?;
        }
        Ok(())
    }
}
