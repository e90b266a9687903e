//! Tests that hold in Calltable and BinaryRecords alike. Each binary runs them on its `Tabled`.

mod evolution;
mod footprint;
mod hostile;
mod scalars;

use std::fmt::Debug;

use polywire::{Decode, DecodeOwned, Encode, Error, ErrorKind, Format, Polywire};
use polywire_tests::{hex, to_hex};

use crate::Tabled;

/// A value in a slot.
#[derive(Polywire, Debug, PartialEq)]
pub struct Slot<T>(pub T);

#[track_caller]
pub fn encode(value: &impl Encode) -> Vec<u8> {
    Tabled::default().encode(value).unwrap()
}

#[track_caller]
pub fn decode<'de, T: Decode<'de>>(bytes: &'de [u8]) -> T {
    Tabled::default().decode(bytes).unwrap()
}

/// Asserts that a value and these bytes stand for each other.
#[track_caller]
pub fn assert_bytes<T: Encode + DecodeOwned + PartialEq + Debug>(value: T, expected: &str) {
    assert_eq!(to_hex(&encode(&value)), to_hex(&hex(expected)));
    assert_eq!(Tabled::default().encoded_len(&value).unwrap(), hex(expected).len());
    assert_eq!(decode::<T>(&hex(expected)), value);
}

#[track_caller]
pub fn refusal<T: DecodeOwned + Debug>(bytes: &[u8]) -> Error {
    Tabled::default().decode::<T>(bytes).unwrap_err()
}

/// The message with which writing a value is `Unsupported`.
#[track_caller]
pub fn unsupported(value: &impl Encode) -> String {
    let error = Tabled::default().encode(value).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
    error.to_string()
}

/// Writes a field, and reads it as a `T`.
pub fn changed<T: DecodeOwned>(value: impl Encode) -> Result<T, ErrorKind> {
    Tabled::default().decode(&encode(&Slot(value))).map(|Slot(value)| value).map_err(|error| error.kind())
}
