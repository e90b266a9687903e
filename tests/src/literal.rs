//! Assertions on literal bytes in the Orleans format, given as hex.

use std::fmt::Debug;

use polywire::{Decode, Encode, ErrorKind};

use crate::{hex, to_hex};

/// The value is written as these bytes.
#[track_caller]
pub fn writes<T: Encode + ?Sized>(value: &T, bytes: &str) {
    assert_eq!(to_hex(&polywire::to_vec(value).unwrap()), to_hex(&hex(bytes)));
}

/// Decodes bytes that are kept for good, so that the value may borrow.
pub fn decode<T: Decode<'static>>(bytes: &str) -> polywire::Result<T> {
    polywire::from_slice(hex(bytes).leak())
}

/// The bytes read as this value.
#[track_caller]
pub fn reads<T: Decode<'static> + Debug + PartialEq>(bytes: &str, value: T) {
    assert_eq!(decode::<T>(bytes).unwrap(), value);
}

/// The value is written as these bytes, and they read as the value.
#[track_caller]
pub fn spells<T: Encode + Decode<'static> + Debug + PartialEq>(value: T, bytes: &str) {
    writes(&value, bytes);
    reads(bytes, value);
}

/// Decoding fails with this kind at this path.
#[track_caller]
pub fn refuses<T: Decode<'static> + Debug>(bytes: &str, kind: ErrorKind, path: &str) -> polywire::Error {
    let error = decode::<T>(bytes).unwrap_err();
    assert_eq!((error.kind(), error.path()), (kind, path), "{error}");
    error
}
