//! What `#[derive(Polywire)]` accepts, and the bytes that each attribute gives in the Orleans format.

mod absence;
mod codecs;
mod enums;
mod generics;
mod hygiene;
mod layout;
mod lints;
mod polymorphic;
mod sections;
mod stand_ins;
mod unusual;

use std::fmt::Debug;

use polywire::{Decode, Encode, ErrorKind};
use polywire_tests::{hex, to_hex};

#[track_caller]
fn writes<T: Encode + ?Sized>(value: &T, bytes: &str) {
    assert_eq!(to_hex(&polywire::to_vec(value).unwrap()), to_hex(&hex(bytes)));
}

fn decode<T: Decode<'static>>(bytes: &str) -> polywire::Result<T> {
    polywire::from_slice(hex(bytes).leak())
}

#[track_caller]
fn reads<T: Decode<'static> + Debug + PartialEq>(bytes: &str, value: T) {
    assert_eq!(decode::<T>(bytes).unwrap(), value);
}

/// The value is written as these bytes, and they read as the value.
#[track_caller]
fn spells<T: Encode + Decode<'static> + Debug + PartialEq>(value: T, bytes: &str) {
    writes(&value, bytes);
    reads(bytes, value);
}

/// Decoding fails with this kind at this path.
#[track_caller]
fn refuses<T: Decode<'static> + Debug>(bytes: &str, kind: ErrorKind, path: &str) -> polywire::Error {
    let error = decode::<T>(bytes).unwrap_err();
    assert_eq!((error.kind(), error.path()), (kind, path), "{error}");
    error
}
