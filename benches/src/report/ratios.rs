//! The ratios that sum up a run. They hold from one machine to the next better than times do.

use super::{Results, Table};
use crate::harness::Operation::{self, Borrowed, Changed, Decode, Encode};
use crate::harness::geometric_mean;
use crate::names::{EVOLVING_PEERS, FIXED_PEERS, ORLEANS, PACKED, PROST, WORKLOADS};

/// A format, and the peers whose fastest on each workload it is compared with.
const COMPARISONS: [(&str, &str, &[&str]); 4] = [
    (ORLEANS, PROST, &[PROST]),
    (ORLEANS, "the fastest evolving peer", &EVOLVING_PEERS),
    (PACKED, "bitcode", &["bitcode"]),
    (PACKED, "the fastest fixed peer", &FIXED_PEERS),
];

pub(super) fn table(results: &Results) -> String {
    let mut table = Table::new(3, ["Format", "Operation", "Against"].into_iter().chain(WORKLOADS).chain(["Mean"]));
    let mut add = |format: &str, operation: Operation, against: &str, baseline: &dyn Fn(&str) -> Option<f64>| {
        let ratios = WORKLOADS.map(|workload| Some(baseline(workload)? / results.time(workload, format, operation)?));
        if ratios.iter().any(Option::is_some) {
            let mean = ratios.into_iter().collect::<Option<Vec<_>>>().map(|all| geometric_mean(&all));
            let figures = ratios.into_iter().chain([mean]).map(|it| it.map_or(String::new(), |it| format!("{it:.2}")));
            table.push([format, operation.name(), against].map(String::from).into_iter().chain(figures));
        }
    };
    for (format, against, peers) in COMPARISONS {
        for operation in [Encode, Decode, Borrowed] {
            add(format, operation, against, &|workload| results.fastest(workload, peers, operation));
        }
    }
    for format in [ORLEANS, PACKED] {
        add(format, Changed, "its unchanged decode", &|workload| results.time(workload, format, Decode));
    }
    table.to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fastest_peer_is_chosen_for_each_workload_and_a_partial_row_has_no_mean() {
        let results = Results::of_times(&[
            (PACKED, Decode, &[8.0; 5]),
            ("bitcode", Decode, &[4.0, 64.0, 64.0, 64.0, 64.0]),
            ("wincode", Decode, &[99.0, 2.0, 99.0, 99.0, 99.0]),
            ("rkyv", Decode, &[16.0; 5]),
            ("postcard", Decode, &[99.0; 5]),
            (PACKED, Changed, &[32.0]),
        ]);
        let table = table(&results).replace(' ', "");
        let expected = [
            "|Packed|decode|bitcode|0.50|8.00|8.00|8.00|8.00|4.59|",
            "|Packed|decode|thefastestfixedpeer|0.50|0.25|2.00|2.00|2.00|1.00|",
            "|Packed|changed|itsunchangeddecode|0.25||||||",
        ];
        assert_eq!(Vec::from_iter(table.lines().skip(2)), expected);
    }
}
