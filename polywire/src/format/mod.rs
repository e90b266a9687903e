//! The wire formats. Each is a [`Format`](crate::Format), and one derive serves them all.
//!
//! | Format | Choose it for | Feature |
//! |---|---|---|
//! | [`Orleans`] | The default: each message stands alone, small numbers are short, and .NET reads it | |
//! | [`Packed`] | Speed between Rust programs, and long runs of numbers | |
//! | `Calltable` | The Casper network's envelopes | `calltable` |
//! | `BinaryRecords` | Data shared with that .NET library | `binary-records` |
//! | `AcBinary`, `Hyperion` | Their published descriptions | `acbinary`, `hyperion` |
//!
//! A format that cannot hold a value refuses it with `Unsupported`; it never truncates or drops.
//!
//! ```
//! use polywire::{Format, format::{Orleans, Packed}};
//!
//! fn widen(format: impl Format) -> polywire::Result<u64> {
//!     format.decode(&format.encode(&7_u16)?)
//! }
//!
//! assert_eq!((widen(Orleans::default())?, widen(Packed::default())?), (7, 7));
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! `Packed` can keep its schemas in a [`SchemaStore`]: [`MemoryStore`], `DirectoryStore` (feature `file`)
//! or `RedisStore` (feature `redis`).

#[cfg(any(all(feature = "file", any(unix, windows)), feature = "redis"))]
mod checked;
#[cfg(all(feature = "file", any(unix, windows)))]
mod directory;
#[cfg(feature = "redis")]
mod redis;

#[cfg(feature = "acbinary")]
pub use polywire_core::format::AcBinary;
#[cfg(feature = "binary-records")]
pub use polywire_core::format::BinaryRecords;
#[cfg(feature = "calltable")]
pub use polywire_core::format::Calltable;
#[cfg(feature = "hyperion")]
pub use polywire_core::format::Hyperion;
pub use polywire_core::format::{MemoryStore, Orleans, Packed, SchemaStore};

#[cfg(all(feature = "file", any(unix, windows)))]
pub use self::directory::DirectoryStore;
#[cfg(feature = "redis")]
pub use self::redis::RedisStore;
