//! The cells of one run, looked up by name.

use crate::harness::{Cell, Failure, Measurement, Operation, geometric_mean};
use crate::names::WORKLOADS;

pub(crate) struct Results {
    pub(super) cells: Vec<Cell>,
}

impl Results {
    pub fn new(cells: Vec<Cell>) -> Self {
        Self { cells }
    }

    /// A line for each cell that went wrong.
    pub fn faults(&self) -> Vec<String> {
        let fault = |cell: &Cell| match &**cell.outcome.as_ref().err()? {
            Failure::Fault(reason) => Some(format!("{}: {reason}", cell.key)),
            Failure::Refused(_) => None,
        };
        self.cells.iter().filter_map(fault).collect()
    }

    pub(super) fn cell(&self, workload: &str, codec: &str, operation: Operation) -> Option<&Cell> {
        self.cells
            .iter()
            .find(|Cell { key, .. }| key.workload == workload && key.codec == codec && key.operation == operation)
    }

    pub(super) fn get(&self, workload: &str, codec: &str, operation: Operation) -> Option<Measurement> {
        self.cell(workload, codec, operation)?.outcome.as_ref().ok().copied()
    }

    pub(super) fn time(&self, workload: &str, codec: &str, operation: Operation) -> Option<f64> {
        Some(self.get(workload, codec, operation)?.nanoseconds)
    }

    /// The least time among `codecs`, known only when all of them ran.
    pub(super) fn fastest(&self, workload: &str, codecs: &[&str], operation: Operation) -> Option<f64> {
        (codecs.iter()).try_fold(f64::INFINITY, |least, codec| Some(least.min(self.time(workload, codec, operation)?)))
    }

    /// A figure of `codec` over that of `baseline`: the geometric mean of every workload.
    pub(super) fn relative(
        &self,
        [codec, baseline]: [&str; 2],
        operation: Operation,
        figure: fn(Measurement) -> f64,
    ) -> Option<f64> {
        let of = |workload, codec| self.get(workload, codec, operation).map(figure);
        let ratio = |workload| Some(of(workload, codec)? / of(workload, baseline)?);
        Some(geometric_mean(&WORKLOADS.into_iter().map(ratio).collect::<Option<Vec<_>>>()?))
    }

    /// The codecs, in the order of their registration.
    pub(super) fn codecs(&self) -> Vec<&'static str> {
        distinct(self.cells.iter().map(|cell| cell.key.codec))
    }

    pub(super) fn workloads(&self) -> Vec<&str> {
        distinct(self.cells.iter().map(|cell| cell.key.workload.as_str()))
    }
}

pub(super) fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}

#[cfg(test)]
impl Results {
    /// Made-up results: each row is a codec's times on the main workloads, in their order.
    pub(super) fn of_times(rows: &[(&'static str, Operation, &[f64])]) -> Self {
        let cells = rows.iter().flat_map(|&(codec, operation, times)| {
            WORKLOADS.into_iter().zip(times).map(move |(workload, &nanoseconds)| Cell {
                key: crate::harness::Key { workload: workload.into(), codec, operation },
                outcome: Ok(Measurement { nanoseconds, size: nanoseconds as usize, ..Measurement::default() }),
            })
        });
        Self::new(cells.collect())
    }
}
