//! What must hold on any input. Each check panics at a fault, and says whether the input was accepted.

pub mod lock;
pub mod message;
pub mod packed;
pub mod stream;
pub mod untyped;

use std::fmt::{self, Debug, Write};

use polywire::{Error, ErrorKind, Format, Limits, Result};

use crate::{
    allocations::{Allocations, count_allocations},
    model::registry,
};

/// Limits that a small input can pass.
fn tight() -> Limits {
    Limits::default().with_depth(16).with_memory(32 << 10).with_frame(16 << 10)
}

/// For reading what was written, which may be larger and deeper than its source.
fn roomy() -> Limits {
    Limits::default().with_memory(4 << 20)
}

/// The format under tight limits, and under roomy ones.
fn settings<F: Format>() -> [F; 2] {
    let format = F::default().with_registry(registry()).with_sorted_maps(true);
    [tight(), roomy()].map(|limits| format.clone().with_limits(limits))
}

/// The most that a decode under [`tight`] limits may hold at once. The limit counts what is built,
/// and a vector may have room for four times that.
fn memory_bound(input: &[u8]) -> usize {
    4 * (tight().memory + tight().memory_per_input_byte * input.len())
}

/// Asserts that `work` stays within `bound` bytes and gives them all back.
fn assert_frugal(bound: usize, work: &dyn Fn()) {
    let is_frugal = |used: Allocations| used.live == 0 && used.peak <= bound as isize;
    // The first runs may fill caches that last, but a fault shows every time.
    if !(0..3).any(|_| is_frugal(count_allocations(work).1)) {
        let used = count_allocations(work).1;
        assert!(is_frugal(used), "{used:?}: no byte may stay live, and the limit allows a peak of {bound}");
    }
}

/// A refusal must say where, and that must be in the input.
fn assert_placed(error: &Error, input: &[u8]) {
    assert!(error.offset().is_some_and(|offset| offset <= input.len()), "`{error}` in {} bytes", input.len());
}

/// The bytes, unless the value is one that may be read but not written.
fn written(result: Result<Vec<u8>>) -> Option<Vec<u8>> {
    use ErrorKind::{Cycle, LimitExceeded, Unsupported};
    let is_fair = |error: &Error| matches!(error.kind(), Cycle | LimitExceeded | Unsupported);
    result.inspect_err(|error| assert!(is_fair(error), "what was read cannot be written: {error}")).ok()
}

/// The start of the `Debug` text, all of which may be exponential in the size of a shared value.
fn text(value: &dyn Debug) -> String {
    struct Start(String);

    impl Write for Start {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            self.0.push_str(part);
            if self.0.len() < 8 << 10 { Ok(()) } else { Err(fmt::Error) }
        }
    }

    let mut start = Start(String::new());
    _ = write!(start, "{value:?}");
    start.0
}
