//! The catalogue of sample types. One line adds one.

/// `samples! { "name": value, value; ... }`
macro_rules! samples {
    ($($name:literal: $($value:expr),+;)*) => {
        vec![$(super::Sample { name: $name, values: vec![$(super::erase($value)),+] }),*]
    };
}

mod derived;
mod standard;
pub(super) mod types;

use polywire::Format;

use super::sample::{Sample, erase};

pub(super) fn catalogue<F: Format>() -> Vec<Sample<F>> {
    let mut samples = standard::samples();
    samples.extend(derived::samples());
    samples
}
