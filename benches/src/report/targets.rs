//! The ratios that sum up a run, each beside its target. They hold from one machine to the next
//! better than times do.

use super::{Results, Table};
use crate::harness::Operation::{self, Borrowed, Changed, Decode, Encode, Fresh, Into};
use crate::harness::geometric_mean;
use crate::names::*;
use Bound::{AtLeast, AtMost, MeanAbove};

/// The bytes before the value in a Packed message whose schema is detached.
const PACKED_HEADER: usize = 9;
const TAGGED_PEERS: [&str; 3] = [PROST, "bilrost", "fory"];
const REUSING_PEERS: [&str; 3] = [PROST, "bilrost", POSTCARD];
const TEXT: [&str; 2] = [LOGS, "saves"];

#[derive(Clone, Copy)]
enum Bound {
    AtLeast(f64),
    AtMost(f64),
    MeanAbove(f64),
}

impl Bound {
    fn holds(self, figures: &[f64]) -> bool {
        match self {
            AtLeast(least) => figures.iter().all(|&figure| figure >= least),
            AtMost(most) => figures.iter().all(|&figure| figure <= most),
            MeanAbove(least) => geometric_mean(figures) > least,
        }
    }

    fn text(self) -> String {
        match self {
            AtLeast(least) => format!("≥ {least}"),
            AtMost(most) => format!("≤ {most}"),
            MeanAbove(least) => format!("mean > {least}"),
        }
    }
}

struct Targets<'a> {
    results: &'a Results,
    table: Table,
}

impl Targets<'_> {
    /// A row with the `figure` of each workload in `scope`. Unless all of them ran, it has no verdict.
    fn row(&mut self, labels: [&str; 3], scope: &[&str], bounds: &[Bound], figure: &dyn Fn(&str) -> Option<f64>) {
        let figures = WORKLOADS.map(|workload| figure(workload).filter(|_| scope.contains(&workload)));
        let known: Vec<_> = figures.into_iter().flatten().collect();
        if known.is_empty() {
            return;
        }
        let is_complete = known.len() == scope.len();
        let mean = (is_complete && known.len() > 1 && !known.contains(&0.0)).then(|| geometric_mean(&known));
        let verdict = match bounds {
            _ if !is_complete => "",
            [] => "",
            _ if bounds.iter().all(|bound| bound.holds(&known)) => "met",
            _ => "missed",
        };
        let target = Vec::from_iter(bounds.iter().map(|bound| bound.text())).join(", ");
        let show = |figure: f64| format!("{figure:.0$}", if figure < 100.0 { 2 } else { 0 });
        let figures = figures.into_iter().chain([mean]).map(|figure| figure.map_or(String::new(), show));
        self.table.push(labels.map(String::from).into_iter().chain(figures).chain([target, verdict.into()]));
    }

    /// How many times as fast `format` is as the fastest of `peers` on each workload.
    fn speed(&mut self, format: &str, operation: Operation, peers: &[&str], scope: &[&str], bounds: &[Bound]) {
        let results = self.results;
        let against = match peers {
            _ if peers == FIXED_PEERS => "the fastest fixed peer".into(),
            [peer] => (*peer).into(),
            _ => format!("the fastest of {}", peers.join(", ")),
        };
        self.row([format, operation.name(), &format!("speed ÷ {against}")], scope, bounds, &|workload| {
            Some(results.fastest(workload, peers, operation)? / results.time(workload, format, operation)?)
        });
    }
}

pub(super) fn table(results: &Results) -> String {
    let header = ["Format", "Operation", "Figure"].into_iter().chain(WORKLOADS).chain(["Mean", "Target", "Result"]);
    let mut targets = Targets { results, table: Table::new(3, header) };
    for operation in [Encode, Decode] {
        targets.speed(PACKED, operation, &FIXED_PEERS, &WORKLOADS, &[AtLeast(0.9), MeanAbove(1.1)]);
    }
    targets.speed(PACKED, Encode, &[WINCODE], &[MESSAGE], &[AtLeast(1.0)]);
    targets.speed(PACKED, Borrowed, &["bitcode"], &[LOGS], &[AtLeast(1.0)]);
    let peers = [&EVOLVING_PEERS[..], &FIXED_PEERS].concat();
    for format in [PACKED, ORLEANS] {
        targets.row([format, Into.name(), "speed ÷ the fastest fresh decode"], &TEXT, &[AtLeast(3.0)], &|workload| {
            Some(results.fastest(workload, &peers, Fresh)? / results.time(workload, format, Into)?)
        });
        targets.speed(format, Into, &REUSING_PEERS, &TEXT, &[]);
        targets.row([format, Into.name(), "allocations a message"], &TEXT, &[AtMost(0.0)], &|workload| {
            Some(results.get(workload, format, Into)?.allocations as f64)
        });
    }
    for (operation, bound) in [(Encode, AtLeast(1.5)), (Decode, MeanAbove(2.0))] {
        targets.speed(ORLEANS, operation, &TAGGED_PEERS, &WORKLOADS, &[bound]);
        targets.speed(ORLEANS, operation, &[PROST], &WORKLOADS, &[]);
    }
    for format in [ORLEANS, PACKED] {
        targets.row([format, Changed.name(), "time ÷ its unchanged decode"], &WORKLOADS, &[AtMost(2.0)], &|workload| {
            Some(results.time(workload, format, Changed)? / results.time(workload, format, Decode)?)
        });
    }
    let labels = [PACKED_COMPACT, Encode.name(), "bytes after the header ÷ postcard"];
    targets.row(labels, &WORKLOADS, &[AtMost(1.05)], &|workload| {
        let size = |codec| Some(results.get(workload, codec, Encode)?.size);
        Some((size(PACKED_COMPACT)? - PACKED_HEADER) as f64 / size(POSTCARD)? as f64)
    });
    for operation in [Encode, Decode] {
        targets.speed(PACKED_COMPACT, operation, &[POSTCARD], &WORKLOADS, &[AtLeast(1.5)]);
    }
    for format in [ACBINARY, HYPERION] {
        for operation in [Encode, Decode] {
            targets.row([format, operation.name(), "time ÷ prost"], &WORKLOADS, &[AtMost(1.5)], &|workload| {
                Some(results.time(workload, format, operation)? / results.time(workload, PROST, operation)?)
            });
        }
    }
    targets.table.to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fastest_peer_is_chosen_for_each_workload_and_a_partial_row_has_no_verdict() {
        let results = Results::of_times(&[
            (PACKED, Decode, &[8.0; 6]),
            ("bitcode", Decode, &[4.0, 64.0, 64.0, 64.0, 64.0, 64.0]),
            (WINCODE, Decode, &[99.0, 2.0, 99.0, 99.0, 99.0, 99.0]),
            ("rkyv", Decode, &[16.0; 6]),
            (POSTCARD, Decode, &[99.0; 6]),
            ("savefile", Decode, &[99.0; 6]),
            (PACKED, Changed, &[32.0]),
            (HYPERION, Encode, &[3.0; 6]),
            (PROST, Encode, &[2.0; 6]),
        ]);
        let table = table(&results).replace(' ', "");
        let expected = [
            "|Packed|decode|speed÷thefastestfixedpeer|0.50|0.25|2.00|2.00|2.00|2.00|1.12|≥0.9,mean>1.1|missed|",
            "|Packed|changed|time÷itsunchangeddecode|4.00|||||||≤2||",
            "|Hyperion|encode|time÷prost|1.50|1.50|1.50|1.50|1.50|1.50|1.50|≤1.5|met|",
        ];
        assert_eq!(Vec::from_iter(table.lines().skip(2)), expected);
    }
}
