//! `polywire check`.

use std::path::PathBuf;

use polywire::schema::__tools::{Severity, compare};

use crate::{
    formats::Format,
    input,
    output::{Outcome, print},
};

/// Says whether the type in one schema lock can replace the type in another.
#[derive(clap::Args)]
#[command(after_help = "Exits with 0 when they are compatible, 1 when not, and 2 on bad usage or input.")]
pub struct Check {
    /// The earlier lock, or - for standard input
    old: PathBuf,
    /// The later lock, or - for standard input
    new: PathBuf,
    /// Report only the risks of these formats [default: all]
    #[arg(long, short, value_delimiter = ',', ignore_case = true)]
    format: Vec<Format>,
    /// Exit with 1 on a risk too
    #[arg(long)]
    deny_risks: bool,
}

impl Check {
    pub fn run(self) -> Outcome {
        input::one_standard_input(&self.old, &self.new)?;
        let mut report = compare(&input::read_lock(&self.old)?, &mut input::read_lock(&self.new)?)?;
        report.keep_formats(|name| self.format.is_empty() || self.format.iter().any(|format| format.name() == name));
        let risks = report.findings.iter().filter(|finding| finding.severity == Severity::Risk).count();
        let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let verdict = match (report.findings.len() - risks, risks) {
            (0, 0) => "compatible".into(),
            (0, _) => format!("compatible, with {}", counted(risks, "risk")),
            (breaks, 0) => format!("not compatible: {}", counted(breaks, "breaking change")),
            (breaks, _) => {
                format!("not compatible: {} and {}", counted(breaks, "breaking change"), counted(risks, "risk"))
            }
        };
        print(|out| write!(out, "{verdict}\n{report}"))?;
        Ok(report.is_compatible() && !(self.deny_risks && risks > 0))
    }
}
