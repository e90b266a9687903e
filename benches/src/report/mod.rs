//! From measurements to the tables and the chart of the docs.

mod chart;
mod figures;
mod markdown;
mod method;
mod results;
mod targets;
mod units;

use std::path::Path;
use std::{fs, io};

use crate::cli::Fallible;
use crate::harness::{Effort, Operation};
pub(crate) use markdown::{Section, Table};
pub(crate) use results::Results;
pub(crate) use targets::Bound;
pub(crate) use units::duration;

pub(crate) const TARGETS: &str = "targets";

/// Every section; one for which the run has no figures has an empty body.
pub(crate) fn sections(results: &Results, effort: Effort) -> Vec<Section> {
    let times = |operation| figures::times(results, operation);
    [
        ("method", "Method", method::describe(results, effort)),
        ("encode", "Encode", times(Operation::Encode)),
        ("decode", "Decode", times(Operation::Decode)),
        ("borrowed", "Borrowed decode", times(Operation::Borrowed)),
        ("changed", "Decode across a schema change", times(Operation::Changed)),
        ("size", "Size in bytes", figures::sizes(results)),
        ("allocations", "Allocations", figures::allocations(results)),
        ("scaling", "Ten times the data", figures::scaling(results)),
        ("further", "Further comparisons", figures::further(results)),
        ("refusals", "Refusals", figures::refusals(results)),
        (TARGETS, "Targets", targets::table(results)),
    ]
    .into_iter()
    .map(|(region, title, body)| Section { region, title, body })
    .collect()
}

/// Rewrites the sections' regions of `performance.md`, and leaves the prose around them.
pub(crate) fn write_sections(directory: &Path, sections: &[Section]) -> Fallible {
    let path = directory.join("performance.md");
    let mut page = match fs::read_to_string(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => "# Performance\n".into(),
        page => page?,
    };
    for section in sections {
        page = section.placed_in(&page)?;
    }
    write(&path, &page)
}

pub(crate) fn write_chart(directory: &Path, results: &Results) -> Fallible {
    match chart::draw(results) {
        Some(svg) => write(&directory.join("performance.svg"), &svg),
        None => {
            eprintln!("no chart: it needs prost's encode and decode on every workload");
            Ok(())
        }
    }
}

fn write(path: &Path, text: &str) -> Fallible {
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(path, text)?;
    eprintln!("wrote {}", path.display());
    Ok(())
}
