//! Shared references, polymorphism and unknown data in the Orleans format. What holds in every
//! format is in the conformance kit.

// Many pointers to one object are the point here.
#![allow(clippy::rc_clone_in_vec_init)]

/// Calls a function with each format but Orleans that is built.
macro_rules! in_other_formats {
    ($check:ident) => {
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

/// Calls a function with each format that has references and is built.
macro_rules! in_formats_with_references {
    ($check:ident) => {
        $check(polywire::format::Orleans::default());
        $check(polywire::format::Packed::default());
        #[cfg(feature = "acbinary")]
        $check(polywire::format::AcBinary::default());
        #[cfg(feature = "hyperion")]
        $check(polywire::format::Hyperion::default());
    };
}

mod collections;
mod cycles;
mod holders;
mod hostile;
mod identity;
#[cfg(feature = "payloads")]
mod payloads;
mod peer;
mod polymorphic;
mod random;
mod twins;
mod unknown;
mod values;
mod vectors;

use std::{cell::RefCell, rc::Rc};

use polywire::{DecodeOwned, Encode, Error, ErrorKind, Format, Result, format::Orleans, from_slice, to_vec};
use polywire_tests::{
    dotnet::{Vector, all_orleans_vectors},
    hex, to_hex,
};

type Shared<T> = Rc<RefCell<T>>;

fn shared<T>(value: T) -> Shared<T> {
    Rc::new(RefCell::new(value))
}

fn vector(name: &str) -> Vector {
    all_orleans_vectors().into_iter().find(|vector| vector.name == name).expect(name)
}

#[track_caller]
fn writes<T: Encode + ?Sized>(value: &T, bytes: &str) {
    assert_eq!(to_hex(&to_vec(value).unwrap()), to_hex(&hex(bytes)));
}

fn decode<T: DecodeOwned>(bytes: &str) -> Result<T> {
    from_slice(&hex(bytes))
}

/// Writes a value and reads it as a `T`.
#[track_caller]
fn reread<T: DecodeOwned>(value: &impl Encode) -> T {
    reread_in(&Orleans::default(), value)
}

#[track_caller]
fn reread_in<T: DecodeOwned>(format: &impl Format, value: &impl Encode) -> T {
    format.decode(&format.encode(value).unwrap()).unwrap_or_else(|error| panic!("{format:?}: {error}"))
}

#[track_caller]
fn fails<T>(result: Result<T>, kind: ErrorKind, words: &str) -> Error {
    let Err(error) = result else { panic!("expected {kind:?}, but it succeeded") };
    assert!(error.kind() == kind && error.message().contains(words), "expected {kind:?} with `{words}`: {error:?}");
    error
}

fn occurrences(bytes: &[u8], text: &str) -> usize {
    bytes.windows(text.len()).filter(|window| *window == text.as_bytes()).count()
}
