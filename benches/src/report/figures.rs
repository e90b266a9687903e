//! The tables of plain measurements.

use super::results::distinct;
use super::{Results, Table, units};
use crate::harness::Operation::{Borrowed, Changed, Decode, Encode, Into};
use crate::harness::{Cell, Failure, Measurement, Operation};
use crate::names::{self, WORKLOADS};

fn show(cell: &Cell, figure: impl Fn(&Measurement) -> String) -> String {
    match cell.outcome.as_ref().map_err(|failure| &**failure) {
        Ok(measurement) => figure(measurement),
        Err(Failure::Refused(_)) => "refuses".into(),
        Err(Failure::Fault(_)) => "FAILED".into(),
    }
}

fn time(measurement: &Measurement) -> String {
    units::duration(measurement.nanoseconds)
}

/// Codecs by main workloads, without the rows and columns that would be empty.
fn grid(results: &Results, text: impl Fn(&str, &str) -> Option<String>) -> String {
    let codecs = results.codecs();
    let workloads: Vec<_> =
        (WORKLOADS.into_iter()).filter(|workload| codecs.iter().any(|codec| text(workload, codec).is_some())).collect();
    let mut table = Table::new(1, ["Codec"].into_iter().chain(workloads.iter().copied()));
    for codec in codecs {
        let cells: Vec<_> = workloads.iter().map(|workload| text(workload, codec)).collect();
        if cells.iter().any(Option::is_some) {
            table.push([codec.into()].into_iter().chain(cells.into_iter().map(Option::unwrap_or_default)));
        }
    }
    table.to_string()
}

pub(super) fn times(results: &Results, operation: Operation) -> String {
    grid(results, |workload, codec| Some(show(results.cell(workload, codec, operation)?, time)))
}

pub(super) fn sizes(results: &Results) -> String {
    grid(results, |workload, codec| {
        let cell = results.cell(workload, codec, Operation::Encode)?;
        Some(show(cell, |measurement| units::count(measurement.size)))
    })
}

pub(super) fn allocations(results: &Results) -> String {
    const SHOWN: [Operation; 5] = [Encode, Decode, Borrowed, Changed, Into];
    let table = grid(results, |workload, codec| {
        let counts = SHOWN.map(|operation| Some(units::count(results.get(workload, codec, operation)?.allocations)));
        let measured = counts.iter().any(Option::is_some);
        measured.then(|| counts.map(|count| count.unwrap_or_else(|| "–".into())).join(" / "))
    });
    if table.is_empty() {
        return table;
    }
    format!("{table}\nFor one message: {}.\n", SHOWN.map(Operation::name).join(" / "))
}

pub(super) fn scaling(results: &Results) -> String {
    let mut table =
        Table::new(3, ["Workload", "Codec", "Operation", "Time", "Tenfold", "Ratio", "Memory", "Tenfold", "Ratio"]);
    for Cell { key, outcome } in &results.cells {
        let large = results.get(&names::tenfold(&key.workload), key.codec, key.operation);
        if let (Ok(small), Some(large)) = (outcome, large) {
            table.push([
                key.workload.clone(),
                key.codec.into(),
                key.operation.name().into(),
                time(small),
                time(&large),
                format!("{:.1}", large.nanoseconds / small.nanoseconds),
                units::memory(small.memory),
                units::memory(large.memory),
                format!("{:.1}", large.memory as f64 / small.memory as f64),
            ]);
        }
    }
    table.to_string()
}

/// The workloads that no other table knows.
pub(super) fn further(results: &Results) -> String {
    let mut table = Table::new(3, ["Workload", "Operation", "Codec", "Time", "Bytes", "Allocations"]);
    for workload in results.workloads().into_iter().filter(|name| names::is_further_comparison(name)) {
        for operation in Operation::ALL {
            for codec in results.codecs() {
                let Some(cell) = results.cell(workload, codec, operation) else {
                    continue;
                };
                table.push([
                    workload.into(),
                    operation.name().into(),
                    codec.into(),
                    show(cell, time),
                    show(cell, |measurement| units::count(measurement.size)),
                    show(cell, |measurement| units::count(measurement.allocations)),
                ]);
            }
        }
    }
    table.to_string()
}

/// Why the cells marked "refuses" do.
pub(super) fn refusals(results: &Results) -> String {
    let line = |Cell { key, outcome }: &Cell| match &**outcome.as_ref().err()? {
        Failure::Refused(reason) => Some(format!("- {}, {}: `{reason}`\n", key.codec, key.workload)),
        Failure::Fault(_) => None,
    };
    distinct(results.cells.iter().filter_map(line)).concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_is_shown_with_its_reason_and_is_no_fault() {
        let mut results =
            Results::of_times(&[("one", Operation::Encode, &[1500.0, 20.0]), ("two", Operation::Decode, &[1.0])]);
        results.cells[1].outcome = Err(Failure::refused("no floats"));
        assert_eq!(
            times(&results, Operation::Encode),
            "| Codec |    logs |    mesh |\n|-------|--------:|--------:|\n| one   | 1.50 µs | refuses |\n"
        );
        assert_eq!(refusals(&results), "- one, mesh: `no floats`\n");
        assert!(results.faults().is_empty());

        results.cells[2].outcome = Err(Failure::fault("differs"));
        assert_eq!(results.faults(), ["logs two decode: differs"]);
    }

    #[test]
    fn a_workload_finds_its_table_by_name() {
        let mut results = Results::of_times(&[("one", Operation::Encode, &[10.0, 115.0, 7.0])]);
        results.cells[1].key.workload = names::tenfold("logs");
        results.cells[2].key.workload = "blocks".into();
        let last_row = |table: String| table.lines().skip(2).collect::<String>().replace(' ', "");
        assert!(last_row(scaling(&results)).starts_with("|logs|one|encode|10.0ns|115ns|11.5|"));
        assert_eq!(last_row(further(&results)), "|blocks|encode|one|7.00ns|7|0|");
    }
}
