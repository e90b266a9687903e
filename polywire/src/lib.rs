//! Fast binary serialization whose data survives changes to the types.
//!
//! Derive [`Polywire`], and fields can be added, removed, reordered and widened while old and new
//! programs still read each other's data.
//!
//! ```
//! use polywire::Polywire;
//!
//! #[derive(Polywire)]
//! #[schema(by_name)]
//! struct Old {
//!     visits: u16,
//! }
//!
//! #[derive(Polywire, Debug, PartialEq)]
//! #[schema(by_name)]
//! struct New {
//!     #[field(default = true)] active: bool,
//!     visits: u64,
//! }
//!
//! let bytes = polywire::to_vec(&Old { visits: 3 })?;
//! assert_eq!(polywire::from_slice::<New>(&bytes)?, New { active: true, visits: 3 });
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Start | The [`guide`] |
//! | Learn the attributes | [`Polywire`] |
//! | Keep a value or a log in a file, safe from crashes | [`save`], [`load`], [`file::Log`] |
//! | Use the default format | [`to_vec`], [`from_slice`] |
//! | Choose another, reuse a buffer or set [`Limits`] | [`mod@format`], [`Format`] |
//! | Catch a breaking change in a test | [`schema`] |
//! | Put many messages on a connection | [`stream`] |
//! | Pass on data from newer programs | [`UnknownFields`], [`Value`] |
//! | Encode a `dyn Trait` | [`dynamic!`] |
//! | Encode a type from another crate | A feature below, [`with::Text`], [`with::Serde`] or an [`Adapter`] |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | The types that need it, streams and schema locks; without it the crate needs only `alloc` |
//! | `calltable`, `binary-records`, `acbinary`, `hyperion` | That format |
//! | `uuid`, `chrono`, `jiff`, `rust_decimal`, `half`, `bytes`, `smallvec`, `indexmap` | Codecs for that crate's types |
//! | `serde` | [`with::Serde`], for any type with serde's traits |
//! | `serde_json`, `prost` | Adapters in [`with`] for JSON and protobuf payloads; codecs for `serde_json`'s values |
//! | `file` (default) | [`save`], [`load`] and [`file::Log`], on Unix and Windows |
//! | `zstd` | Compression of saved files |
//! | `redis`, `tonic` | `format::RedisStore` and `grpc::Codec` |
//! | `tokio` | A tokio-util codec for streams |
//! | `full` | All of these |
//!
//! Programs and data of one release keep working in every later one. Items that these pages do not
//! show are not part of that promise.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(not(feature = "full"), allow(rustdoc::broken_intra_doc_links))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(all(feature = "file", any(unix, windows)))]
pub mod file;
pub mod format;
#[cfg(feature = "tonic")]
pub mod grpc;
/// A tour of Polywire: types, formats, errors, limits and adapters.
///
// The first definition of a link wins, so these replace the page's links to other pages.
/// [Attributes]: Polywire
/// [keep unknown data]: UnknownFields
/// [schema lock]: schema
/// [feature]: crate#features
/// [file]: mod@file
/// [choose a format]: mod@format
/// [store that lasts]: format::SchemaStore
/// [stream]: stream
/// [Two general ones]: with
///
#[doc = include_str!("guide.md")]
#[cfg(doc)]
pub mod guide {}
#[cfg(feature = "std")]
pub mod schema;
#[cfg(feature = "std")]
pub mod stream;

use alloc::vec::Vec;

#[doc(hidden)]
pub use polywire_core::__private;
pub use polywire_core::{
    Adapter, Decode, DecodeOwned, Describe, Dynamic, Encode, Error, ErrorKind, Format, Limits, Registry, Result,
    Schema, Typed, UnknownFields, Value, dynamic, inspect, register, with,
};
/// Implements [`Encode`] and [`Decode`] for a struct or enum, in every format.
///
// The first definition of a link wins, so these replace the page's links to other pages.
/// [adapters]: Adapter
/// [evolution]: schema
/// [locks]: schema
/// [polymorphism]: dynamic!
///
#[doc = include_str!("attributes.md")]
pub use polywire_derive::Polywire;

/// Encodes a value in the default format, [`Orleans`](format::Orleans).
///
/// ```
/// assert_eq!(polywire::to_vec("hi")?, [0x40, 0x05, b'h', b'i']);
/// # Ok::<(), polywire::Error>(())
/// ```
///
/// # Errors
///
/// As [`Format::encode`].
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
///
/// # Errors
///
/// As [`Format::decode`].
#[inline]
pub fn from_slice<'de, T: Decode<'de>>(bytes: &'de [u8]) -> Result<T> {
    format::Orleans::default().decode(bytes)
}

/// Replaces the file at `path` with a value, atomically. Needs the feature `file`.
///
/// After a crash or an error at any moment, the path holds the old value or the new one, whole. When it
/// returns, the file is synced, and except on Windows its directory. It keeps the old file's permissions and
/// writes through symbolic links. [`file::Options`] sets limits, a registry and compression.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("scores.pw");
/// polywire::save(&path, &vec![3_u16, 5])?;
/// assert_eq!(polywire::load::<Vec<u64>>(&path)?, [3, 5]);
/// # Ok::<(), polywire::Error>(())
/// ```
///
/// # Errors
///
/// As [`Format::encode`], `LimitExceeded` for a value that [`load`] would refuse, or `Io`. Each names the path.
#[cfg(all(feature = "file", any(unix, windows)))]
pub fn save<T: Encode + ?Sized>(path: impl AsRef<std::path::Path>, value: &T) -> Result<()> {
    file::Options::new().save(path, value)
}

/// Reads a file that [`save`] wrote, as any version of its type. Needs the feature `file`.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("greeting.pw");
/// polywire::save(&path, "hi")?;
/// let greeting: String = polywire::load(&path)?;
/// assert_eq!(greeting, "hi");
/// # Ok::<(), polywire::Error>(())
/// ```
///
/// # Errors
///
/// A [`file::Problem`] if the file is missing, empty, cut, damaged, a log, too new or no Polywire file; `Io`; or
/// as [`Format::decode`]. Each names the path.
#[cfg(all(feature = "file", any(unix, windows)))]
pub fn load<T: DecodeOwned>(path: impl AsRef<std::path::Path>) -> Result<T> {
    file::Options::new().load(path)
}
