//! Every sample that the format writes, as a field that the reader does not know.

use polywire::Format;

use crate::kit::{Run, samples::catalogue};

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    for sample in catalogue() {
        if sample.is_written(&run.format) {
            run.holds(sample.name, &|format| sample.check_skipped(format));
        }
    }
}
