//! The project's speed targets, each judged on the ratios of one run.

use std::fmt;

use super::{Results, Table};
use crate::harness::Operation::{Borrowed, Changed, Decode, Encode};
use crate::harness::{Measurement, geometric_mean, least};
use crate::names::{
    self, COPY, EVOLVING_PEERS, FIXED_PEERS, GRAPH, MESH, MESSAGE, ORLEANS, PACKED, PROST, SCATTERED, WINCODE,
    WORKLOADS,
};
use Bound::{Above, AtLeast, AtMost};
use Scope::{Each, Mean};

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    AtLeast(f64),
    Above(f64),
    AtMost(f64),
}

impl Bound {
    pub fn verdict(self, figure: f64) -> &'static str {
        let met = match self {
            AtLeast(bound) => figure >= bound,
            Above(bound) => figure > bound,
            AtMost(bound) => figure <= bound,
        };
        if met { "met" } else { "**missed**" }
    }

    /// The figure to two decimals, or as many as it takes not to contradict its verdict.
    pub fn show(self, figure: f64) -> String {
        let agrees = |text: &String| text.parse().is_ok_and(|shown| self.verdict(shown) == self.verdict(figure));
        (2..12).map(|decimals| format!("{figure:.decimals$}")).find(agrees).unwrap_or_else(|| figure.to_string())
    }

    fn worst(self, figures: &[f64]) -> f64 {
        match self {
            AtLeast(_) | Above(_) => least(figures),
            AtMost(_) => figures.iter().copied().fold(f64::NEG_INFINITY, f64::max),
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            AtLeast(bound) => write!(f, "≥ {bound}"),
            Above(bound) => write!(f, "> {bound}"),
            AtMost(bound) => write!(f, "≤ {bound}"),
        }
    }
}

/// Which figure must keep the bound.
#[derive(Clone, Copy)]
enum Scope<'a> {
    /// The geometric mean of the main workloads.
    Mean,
    /// That of each of these workloads.
    Each(&'a [&'a str]),
}

const EVERY: Scope = Each(&WORKLOADS);

struct Scorecard<'a> {
    results: &'a Results,
    table: Table,
}

impl Scorecard<'_> {
    /// Adds a target's row. A run that lacks some of its workloads gives no verdict.
    fn judge(&mut self, name: &str, scope: Scope, bound: Bound, figure: impl Fn(&str) -> Option<f64>) {
        let workloads = match scope {
            Mean => &WORKLOADS,
            Each(workloads) => workloads,
        };
        let figures: Vec<_> = workloads.iter().filter_map(|workload| figure(workload)).collect();
        if figures.is_empty() {
            return;
        }
        let (kind, overall) = match scope {
            Mean => ("mean", geometric_mean(&figures)),
            Each(_) => ("each", bound.worst(&figures)),
        };
        let mut row = vec![name.to_owned()];
        row.extend(WORKLOADS.map(|workload| {
            let figure = figure(workload).filter(|_| workloads.contains(&workload));
            figure.map(|figure| format!("{figure:.2}")).unwrap_or_default()
        }));
        row.push(format!("{kind} {bound}"));
        if figures.len() == workloads.len() {
            row.extend([bound.show(overall), bound.verdict(overall).into()]);
        } else {
            row.extend([String::new(), "incomplete".into()]);
        }
        self.table.push(row);
    }

    fn orleans(&mut self) {
        let results = self.results;
        let speed = |peers: &'static [&'static str], operation| {
            move |workload: &str| {
                Some(results.fastest(workload, peers, operation)? / results.time(workload, ORLEANS, operation)?)
            }
        };
        let name = "Orleans encode, speed ÷ prost";
        self.judge(name, Mean, AtLeast(4.0), speed(&[PROST], Encode));
        self.judge(name, EVERY, AtLeast(2.0), speed(&[PROST], Encode));
        let name = "Orleans encode, speed ÷ fastest evolving peer";
        self.judge(name, EVERY, AtLeast(1.5), speed(&EVOLVING_PEERS, Encode));
        self.judge("Orleans decode, speed ÷ prost", EVERY, AtLeast(1.0), speed(&[PROST], Decode));
        let name = "Orleans decode, speed ÷ fastest evolving peer";
        self.judge(name, Mean, AtLeast(2.0), speed(&EVOLVING_PEERS, Decode));
        self.judge(name, EVERY, AtLeast(1.0), speed(&EVOLVING_PEERS, Decode));
    }

    fn packed(&mut self) {
        let results = self.results;
        let time = |workload: &str, operation| results.time(workload, PACKED, operation);
        for operation in [Encode, Decode] {
            let name = |ratio: &str| format!("Packed {}, {ratio}", operation.name());
            for peer in FIXED_PEERS {
                self.judge(&name(&format!("speed ÷ {peer}")), Mean, AtLeast(1.0), |workload| {
                    Some(results.time(workload, peer, operation)? / time(workload, operation)?)
                });
            }
            self.judge(&name("time ÷ fastest fixed peer"), EVERY, AtMost(1.3), |workload| {
                Some(time(workload, operation)? / results.fastest(workload, &FIXED_PEERS, operation)?)
            });
            self.judge(&name("time ÷ plain copy"), Each(&[MESH]), AtMost(1.2), |workload| {
                Some(time(workload, operation)? / results.time(workload, COPY, operation)?)
            });
        }
        self.judge("Packed across a change, time ÷ unchanged", EVERY, AtMost(2.0), |workload| {
            Some(time(workload, Changed)? / time(workload, Decode)?)
        });
        self.judge("Packed across a change, speed ÷ prost", EVERY, Above(1.0), |workload| {
            Some(results.time(workload, PROST, Changed)? / time(workload, Changed)?)
        });
        self.judge("Packed size ÷ wincode", EVERY, AtMost(1.0), |workload| {
            let size = |codec| Some(results.get(workload, codec, Encode)?.size as f64);
            Some(size(PACKED)? / size(WINCODE)?)
        });
    }

    fn allocations(&mut self, codec: &str) {
        let results = self.results;
        let count = |workload: &str, operation| Some(results.get(workload, codec, operation)?.allocations as f64);
        let name = |purpose| format!("{codec} allocations to {purpose}");
        let none = AtMost(0.0);
        self.judge(&name("encode"), EVERY, none, |workload| count(workload, Encode));
        self.judge(&name("decode borrowed"), Each(&[MESSAGE]), none, |workload| count(workload, Borrowed));
        if codec == ORLEANS {
            self.judge(&name("skip unknown fields"), EVERY, none, |workload| {
                Some(count(workload, Changed)? - count(workload, Decode)?)
            });
        }
    }

    fn scaling(&mut self, subject: &str, codec: &str, workloads: &[&str], slowest: f64) {
        let results = self.results;
        let time: fn(Measurement) -> f64 = |measurement| measurement.nanoseconds;
        let memory: fn(Measurement) -> f64 = |measurement| measurement.memory as f64;
        for (quantity, bound, of) in [("time", slowest, time), ("memory", 11.0, memory)] {
            for operation in [Encode, Decode] {
                let name = format!("{codec} {}, {quantity} for ten times {subject}", operation.name());
                self.judge(&name, Each(workloads), AtMost(bound), |workload| {
                    let large = results.get(&names::tenfold(workload), codec, operation)?;
                    Some(of(large) / of(results.get(workload, codec, operation)?))
                });
            }
        }
    }
}

pub(super) fn table(results: &Results) -> String {
    let header = ["Figure"].into_iter().chain(WORKLOADS).chain(["Target", "Measured", "Result"]);
    let mut card = Scorecard { results, table: Table::new(1, header) };
    card.orleans();
    card.packed();
    let lists: Vec<_> = WORKLOADS.into_iter().filter(|&workload| workload != MESSAGE).collect();
    for codec in [ORLEANS, PACKED] {
        card.allocations(codec);
        card.scaling("the data", codec, &lists, 12.0);
    }
    card.scaling("the shared nodes", ORLEANS, &[GRAPH], 15.0);
    card.scaling("the shared nodes, linked at random", ORLEANS, &[SCATTERED], 15.0);
    card.table.to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows of one figure, from the first workload's column on and without padding.
    fn rows(results: &Results, name: &str) -> Vec<String> {
        let table = table(results);
        let rows = table.lines().filter_map(|line| line.strip_prefix(&format!("| {name} ")));
        rows.map(|row| row.replace(' ', "")).collect()
    }

    #[test]
    fn a_mean_can_be_met_while_one_workload_misses() {
        let results =
            Results::of_times(&[(ORLEANS, Encode, &[10.0; 5]), (PROST, Encode, &[10.0, 250.0, 50.0, 50.0, 50.0])]);
        let expected =
            ["|1.00|25.00|5.00|5.00|5.00|mean≥4|5.00|met|", "|1.00|25.00|5.00|5.00|5.00|each≥2|1.00|**missed**|"];
        assert_eq!(rows(&results, "Orleans encode, speed ÷ prost"), expected);
        // Three of the four peers did not run, so the fastest is not known.
        assert!(rows(&results, "Orleans encode, speed ÷ fastest evolving peer").is_empty());
    }

    #[test]
    fn the_fastest_peer_is_chosen_for_each_workload() {
        let results = Results::of_times(&[
            (PACKED, Decode, &[12.0; 5]),
            ("bitcode", Decode, &[10.0, 99.0, 99.0, 99.0, 99.0]),
            (WINCODE, Decode, &[99.0, 8.0, 99.0, 99.0, 99.0]),
            ("rkyv", Decode, &[24.0; 5]),
            ("postcard", Decode, &[99.0; 5]),
            (COPY, Decode, &[1.0, 12.0]),
        ]);
        assert_eq!(
            rows(&results, "Packed decode, time ÷ fastest fixed peer"),
            ["|1.20|1.50|0.50|0.50|0.50|each≤1.3|1.50|**missed**|"]
        );
        assert_eq!(rows(&results, "Packed decode, time ÷ plain copy"), ["||1.00||||each≤1.2|1.00|met|"]);
    }

    #[test]
    fn rounding_hides_no_miss() {
        assert_eq!([0.9999, 1.0004, 1.5].map(|figure| AtMost(1.0).show(figure)), ["1.00", "1.0004", "1.50"]);
    }

    #[test]
    fn a_partial_run_gives_no_verdict() {
        let results = Results::of_times(&[(ORLEANS, Decode, &[1.0]), (PROST, Decode, &[3.0])]);
        assert_eq!(rows(&results, "Orleans decode, speed ÷ prost"), ["|3.00|||||each≥1||incomplete|"]);
    }
}
