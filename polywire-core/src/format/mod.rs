//! The wire formats. Each is a [`Format`](crate::Format), and one derive serves them all.
//!
//! | Format | Choose it for | Feature |
//! |---|---|---|
//! | [`Orleans`](format::Orleans) | The default: each message stands alone, small numbers are short, and .NET reads it | |
//! | [`Packed`](format::Packed) | Speed between Rust programs, and long runs of numbers | |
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

pub(crate) mod api;
mod common;
mod engine;
#[cfg(any(feature = "acbinary", feature = "hyperion"))]
mod marker;
mod orleans;
pub(crate) mod packed;
pub(crate) mod register;
#[cfg(any(feature = "binary-records", feature = "calltable"))]
pub(crate) mod table;

pub(crate) use api::Format;
pub(crate) use engine::{Engine, Extent, StreamMemory};
#[cfg(feature = "acbinary")]
pub use marker::acbinary::AcBinary;
#[cfg(feature = "hyperion")]
pub use marker::hyperion::Hyperion;
pub use orleans::Orleans;
pub use packed::{MemoryStore, Packed, SchemaStore};
#[cfg(feature = "binary-records")]
pub use table::binary_records::BinaryRecords;
#[cfg(feature = "calltable")]
pub use table::calltable::Calltable;
