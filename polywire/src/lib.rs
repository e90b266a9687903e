//! Fast binary serialization whose data survives changes to the types.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "std")]
pub mod stream;

use alloc::vec::Vec;

#[doc(hidden)]
pub use polywire_core::__private;
pub use polywire_core::{
    Adapter, Decode, DecodeOwned, Dynamic, Encode, Error, ErrorKind, Format, Limits, Registry, Result, Schema, Typed,
    UnknownFields, Value, dynamic, format, inspect, register, with,
};
pub use polywire_derive::Polywire;

/// Encodes a value in the default format, [`Orleans`](format::Orleans).
///
/// ```
/// assert_eq!(polywire::to_vec("hi")?, [0x40, 0x05, b'h', b'i']);
/// # Ok::<(), polywire::Error>(())
/// ```
#[inline]
pub fn to_vec<T: Encode + ?Sized>(value: &T) -> Result<Vec<u8>> {
    format::Orleans::default().encode(value)
}

/// Decodes a message in the default format, [`Orleans`](format::Orleans). The value may borrow
/// from the input, and trailing bytes are an error.
///
/// ```
/// assert_eq!(polywire::from_slice::<&str>(&[0x40, 0x05, b'h', b'i'])?, "hi");
/// # Ok::<(), polywire::Error>(())
/// ```
#[inline]
pub fn from_slice<'de, T: Decode<'de>>(bytes: &'de [u8]) -> Result<T> {
    format::Orleans::default().decode(bytes)
}
