//! Shared with the test `nesting`.

use std::thread;

use polywire::{DecodeOwned, Encode, ErrorKind, Format, Result};

/// Calls a function with each format that is built.
macro_rules! in_every_format {
    ($check:ident) => {
        $check(polywire::format::Orleans::default());
        $check(polywire::format::Packed::default());
        #[cfg(feature = "acbinary")]
        $check(polywire::format::AcBinary::default());
        #[cfg(feature = "binary-records")]
        $check(polywire::format::BinaryRecords::default());
        #[cfg(feature = "calltable")]
        $check(polywire::format::Calltable::default());
        #[cfg(feature = "hyperion")]
        $check(polywire::format::Hyperion::default());
    };
}

pub fn on_thread<T: Send>(stack: usize, run: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| thread::Builder::new().stack_size(stack).spawn_scoped(scope, run).unwrap().join().unwrap())
}

/// Runs on a thread of the size that `thread::spawn` gives.
pub fn on_usual_thread(run: impl FnOnce() + Send) {
    on_thread(2 << 20, run);
}

#[track_caller]
pub fn reread<T: DecodeOwned>(format: &impl Format, value: &impl Encode) -> T {
    format.encode(value).and_then(|bytes| format.decode(&bytes)).unwrap_or_else(|error| panic!("{format:?}: {error}"))
}

#[track_caller]
pub fn fails<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let Err(error) = result else { panic!("expected {kind:?}, but it succeeded") };
    assert!(error.kind() == kind && error.to_string().contains(words), "expected {kind:?} with `{words}`: {error:?}");
}
