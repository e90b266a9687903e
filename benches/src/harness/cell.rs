//! One cell of the benchmark: its name, its selection and its result.

use std::fmt;

use super::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Operation {
    /// Encode into a reused buffer
    Encode,
    /// Decode an owned value and drop it
    Decode,
    /// Decode a value whose strings borrow from the input
    Borrowed,
    /// Decode what another version of the type wrote
    Changed,
    /// Decode several different messages in turn, each to a new value
    Fresh,
    /// Decode the same messages into one kept value
    Into,
}

impl Operation {
    pub const ALL: [Self; 6] = [Self::Encode, Self::Decode, Self::Borrowed, Self::Changed, Self::Fresh, Self::Into];

    pub fn name(self) -> &'static str {
        match self {
            Self::Encode => "encode",
            Self::Decode => "decode",
            Self::Borrowed => "borrowed",
            Self::Changed => "changed",
            Self::Fresh => "fresh",
            Self::Into => "into",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub workload: String,
    pub codec: &'static str,
    pub operation: Operation,
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.workload, self.codec, self.operation.name())
    }
}

/// Which cells to run. An empty list selects everything.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Filter {
    /// Only these workloads, such as logs,mesh,graph-x10
    #[arg(short, long = "workload", value_delimiter = ',')]
    pub workloads: Vec<String>,
    /// Only these codecs, such as orleans,prost
    #[arg(short, long = "codec", value_delimiter = ',')]
    pub codecs: Vec<String>,
    /// Only these operations
    #[arg(short, long = "operation", value_delimiter = ',')]
    pub operations: Vec<Operation>,
}

impl Filter {
    pub fn selects_all(&self) -> bool {
        self.workloads.is_empty() && self.codecs.is_empty() && self.operations.is_empty()
    }

    pub fn selects_workload(&self, workload: &str) -> bool {
        lists(&self.workloads, workload)
    }

    pub fn selects(&self, key: &Key) -> bool {
        self.selects_workload(&key.workload)
            && lists(&self.codecs, key.codec)
            && (self.operations.is_empty() || self.operations.contains(&key.operation))
    }

    /// A name that selected none of `keys`, which is most likely misspelt.
    pub fn unmatched(&self, keys: &[&Key]) -> Option<&str> {
        let absent = |name: &str, part: fn(&Key) -> &str| !keys.iter().any(|key| part(key).eq_ignore_ascii_case(name));
        let workloads = self.workloads.iter().filter(|name| absent(name, |key| &key.workload));
        let codecs = self.codecs.iter().filter(|name| absent(name, |key| key.codec));
        workloads.chain(codecs).next().map(String::as_str)
    }
}

fn lists(names: &[String], name: &str) -> bool {
    names.is_empty() || names.iter().any(|listed| listed.eq_ignore_ascii_case(name))
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Measurement {
    /// One message in the fastest round.
    pub nanoseconds: f64,
    /// How much slower the second fastest round was, as a fraction.
    pub spread: f64,
    /// The length of the encoded message.
    pub size: usize,
    /// Allocations and reallocations for one message, once buffers are warm.
    pub allocations: usize,
    /// The most heap that one call held, plus the output of an encode.
    pub memory: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub key: Key,
    pub outcome: Outcome<Measurement>,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(workload: &str, codec: &'static str, operation: Operation) -> Key {
        Key { workload: workload.into(), codec, operation }
    }

    #[test]
    fn a_filter_matches_whole_names_in_any_case() {
        let filter = Filter {
            workloads: vec!["logs".into()],
            codecs: vec!["packed".into(), "prots".into()],
            operations: vec![Operation::Decode],
        };
        let selected = key("logs", "Packed", Operation::Decode);
        assert!(filter.selects(&selected));
        assert!(!filter.selects(&key("logs-x10", "Packed", Operation::Decode)));
        assert!(!filter.selects(&key("logs", "Packed-embedded", Operation::Decode)));
        assert!(!filter.selects(&key("logs", "Packed", Operation::Encode)));
        assert_eq!(filter.unmatched(&[&selected]), Some("prots"));
        assert!(Filter::default().selects(&selected));
    }
}
