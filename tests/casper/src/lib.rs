//! Derived twins of every calltable type in `casper-types`, with seeded random values.
//!
//! It is a crate of its own so that the other tests do not wait for `casper-types` to build, and
//! so that the benchmark measures the very types that the tests check.

// The twins mirror the originals name for name.
#![allow(missing_docs)]

mod convert;
mod keys;
mod random;
mod twins;

use std::fmt::Debug;

pub use casper_types;
use casper_types::bytesrepr::{FromBytes, ToBytes};
use fastrand::Rng;
use polywire::{DecodeOwned, Encode};
pub use twins::*;

/// A derived type with a counterpart in `casper-types`.
pub trait Twin: Random + Encode + DecodeOwned + Debug + PartialEq {
    type Original: ToBytes + FromBytes + Debug + PartialEq;

    /// The same value, built without encoding it.
    fn original(&self) -> Self::Original;
}

pub trait Random: Sized {
    fn random(rng: &mut Rng) -> Self;

    /// The same values on every run.
    fn seeded(count: usize) -> Vec<Self> {
        let mut rng = Rng::with_seed(7);
        (0..count).map(|_| Self::random(&mut rng)).collect()
    }
}
