//! The list of cells to measure.

use super::{Decoder, Encoder, Entry, Filter, Key, Outcome};

/// A verified operation, ready for the clock.
pub(crate) struct Job {
    /// Performs the operation this many times.
    pub run: Box<dyn FnMut(u64)>,
    /// The length of the encoded message.
    pub size: usize,
    /// How many messages one operation goes through. Figures are given for each.
    pub messages: usize,
}

/// Preparation waits until every workload is generated, so that no codec's data lies in a
/// heap that another's decoding has fragmented.
pub(crate) type Prepare = Box<dyn FnOnce() -> Outcome<Job>>;

/// Collects the cells that the command line selects.
pub struct Suite {
    filter: Filter,
    pub(crate) cases: Vec<(Key, Prepare)>,
}

impl Suite {
    pub(crate) fn new(filter: Filter) -> Self {
        Self { filter, cases: Vec::new() }
    }

    /// Generates a workload's value for the rest of the run, unless it is filtered out.
    pub fn generate<T>(&self, workload: &str, generate: impl FnOnce() -> T) -> Option<&'static T> {
        self.filter.selects_workload(workload).then(|| &*Box::leak(Box::new(generate())))
    }

    /// Measures `codec` encoding and decoding `value`. The entry adds other operations.
    pub fn compare<C, T>(&mut self, workload: &str, name: &'static str, codec: C, value: &'static T) -> Entry<'_, C, T>
    where
        C: Encoder<T> + Decoder<T>,
        T: PartialEq,
    {
        Entry::new(self, workload, name, codec, value)
    }

    pub(super) fn add(&mut self, key: Key, prepare: Prepare) {
        if self.filter.selects(&key) {
            self.cases.push((key, prepare));
        }
    }
}
