//! Misuses each `unsafe` interface from safe code. A panic or an error is an acceptable
//! result; undefined behaviour is not, and `docs/testing.md` says how Miri looks for that here.

#![forbid(unsafe_code)]

/// Makes a module with one test for each format, from a function that is generic over it.
macro_rules! in_each_format {
    ($($check:ident),*) => {$(
        mod $check {
            in_each_format!(@ $check, orleans Orleans, packed Packed, calltable Calltable, binary_records BinaryRecords,
                acbinary AcBinary, hyperion Hyperion);
        }
    )*};
    (@ $check:ident, $($name:ident $format:ident),*) => {$(
        #[test]
        fn $name() {
            super::$check(polywire::format::$format::default());
        }
    )*};
}

mod blocks;
mod codecs;
mod cursors;
mod fast_path;
mod loans;
mod places;
mod threads;

use std::panic::{AssertUnwindSafe, catch_unwind};

/// What `work` gives, unless it fails or panics.
fn attempt<T>(work: impl FnOnce() -> polywire::Result<T>) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()?.ok()
}
