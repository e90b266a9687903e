//! What must hold on any input. Each check panics at a fault, and says whether the input was accepted.

pub mod files;
pub mod foreign;
pub mod lock;
pub mod memory;
pub mod message;
pub mod os_string;
pub mod packed;
mod reuse;
pub mod stream;
pub mod untyped;

use std::fmt::{self, Debug, Write};

use polywire::{Error, ErrorKind, Format, Limits, Result};

use crate::model::registry;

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

/// A refusal must say where, and that must be in the input.
fn assert_placed(error: &Error, input: &[u8]) {
    assert!(error.offset().is_some_and(|offset| offset <= input.len()), "`{error}` in {} bytes", input.len());
}

/// The bytes, unless the value is one that may be read but not written.
fn written(result: Result<Vec<u8>>) -> Option<Vec<u8>> {
    let is_fair = |error: &Error| match error.kind() {
        ErrorKind::Cycle | ErrorKind::LimitExceeded | ErrorKind::Unsupported => true,
        // `Ticks` reads any span, and writes only those of .NET.
        kind => kind == ErrorKind::Overflow && error.message().contains(".NET's TimeSpan"),
    };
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

/// Whether two texts agree. A `Value` shows its tree only within the limits that it was read under,
/// so they count up to the first one that does not.
fn agree(first: &str, second: &str) -> bool {
    match [first, second].iter().filter_map(|text| text.find("Value(LimitExceeded")).min() {
        Some(end) => first.get(..end) == second.get(..end),
        None => first == second,
    }
}
