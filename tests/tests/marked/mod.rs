//! What holds in both AcBinary and Hyperion. The test binary names the format `Marked`, and gives
//! `HEADER`, the hex that begins each of its messages.

mod graphs;
mod hostile;
mod unstable;

use std::fmt::Debug;

use polywire::{Decode, DecodeOwned, Encode, Error, Format, Value};
use polywire_tests::{hex, to_hex};

use crate::{HEADER, Marked};

pub fn encode<T: Encode + ?Sized>(value: &T) -> Vec<u8> {
    Marked::default().encode(value).unwrap()
}

#[track_caller]
pub fn decode<'de, T: Decode<'de>>(bytes: &'de [u8]) -> T {
    Marked::default().decode(bytes).unwrap()
}

/// The message with this payload.
pub fn message(payload: &str) -> Vec<u8> {
    hex(&format!("{HEADER} {payload}"))
}

#[track_caller]
pub fn read<T: DecodeOwned>(payload: &str) -> T {
    decode(&message(payload))
}

#[track_caller]
pub fn refusal<T: DecodeOwned + Debug>(payload: &str) -> Error {
    Marked::default().decode::<T>(&message(payload)).unwrap_err()
}

/// Asserts the bytes of a value and the value of the bytes, and that a `Value` keeps them.
#[track_caller]
pub fn assert_message<T: Encode + DecodeOwned + Debug>(value: &T, bytes: &[u8]) {
    assert_eq!(to_hex(&encode(value)), to_hex(bytes));
    assert_eq!(Marked::default().encoded_len(value).unwrap(), bytes.len());
    assert_eq!(format!("{:?}", decode::<T>(bytes)), format!("{value:?}"));
    assert_eq!(to_hex(&encode(&decode::<Value>(bytes))), to_hex(bytes));
}

#[track_caller]
pub fn assert_bytes<T: Encode + DecodeOwned + Debug>(value: &T, payload: &str) {
    assert_message(value, &message(payload));
}
