//! The types of other crates.

mod collections;
mod conformance;
mod numbers;
mod shared_bytes;
mod ticks;
mod times;
mod vectors;
mod zones;

use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, ErrorKind};
use polywire_tests::{hex, to_hex};

/// Asserts the bytes of a value, and the value of the bytes. `Debug` shows what `==` ignores,
/// such as a scale, an offset or an order.
#[track_caller]
fn assert_bytes<T: Encode + DecodeOwned + Debug>(value: &T, bytes: &str) {
    assert_eq!(to_hex(&polywire::to_vec(value).unwrap()), to_hex(&hex(bytes)), "{value:?}");
    assert_eq!(format!("{:?}", polywire::from_slice::<T>(&hex(bytes)).unwrap()), format!("{value:?}"));
}

/// Writes one type and reads another.
fn read_as<T: DecodeOwned>(value: &impl Encode) -> Result<T, ErrorKind> {
    polywire::from_slice(&polywire::to_vec(value).unwrap()).map_err(|error| error.kind())
}

fn read<T: DecodeOwned>(bytes: &str) -> Result<T, ErrorKind> {
    polywire::from_slice(&hex(bytes)).map_err(|error| error.kind())
}

#[track_caller]
fn parse<T: std::str::FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}
