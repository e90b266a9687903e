//! From measurements to a page of tables, and a chart.

mod chart;
mod figures;
mod method;
mod results;
mod table;
mod targets;
mod units;

use crate::harness::{Effort, Operation};
pub(crate) use chart::draw as chart;
pub use method::machine;
pub(crate) use results::Results;
pub use table::Table;
pub use units::{duration, memory};

/// The page of results, without the sections for which the run has no figures.
pub(crate) fn page(results: &Results, effort: Effort) -> String {
    let times = |operation| figures::times(results, operation);
    let sections = [
        ("Method", method::describe(results, effort)),
        ("Targets", targets::table(results)),
        ("Encode", times(Operation::Encode)),
        ("Decode", times(Operation::Decode)),
        ("Borrowed decode", times(Operation::Borrowed)),
        ("Decode across a schema change", times(Operation::Changed)),
        ("Different messages in turn, each to a new value", times(Operation::Fresh)),
        ("The same messages into a kept value", times(Operation::Into)),
        ("Size in bytes", figures::sizes(results)),
        ("Allocations", figures::allocations(results)),
        ("Ten times the data", figures::scaling(results)),
        ("Further comparisons", figures::further(results)),
        ("Refusals", figures::refusals(results)),
    ];
    let sections = sections.into_iter().filter(|(_, body)| !body.is_empty());
    sections.fold("# Codecs\n".into(), |page, (title, body)| format!("{page}\n## {title}\n\n{body}"))
}
