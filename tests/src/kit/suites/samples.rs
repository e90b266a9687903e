//! Every sample, as a root and as a field: the round trip, each output method, trailing bytes,
//! truncation, corruption, and `decode_into` over each other value.

use polywire::Format;

use crate::kit::{Run, samples::catalogue};

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    for sample in catalogue() {
        run.holds(sample.name, &|format| sample.check(format));
    }
}
