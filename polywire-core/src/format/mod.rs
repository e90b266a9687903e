//! The wire formats. `polywire::format` introduces them, and adds the stores that need `std`.

pub(crate) mod api;
mod common;
mod engine;
#[cfg(any(feature = "acbinary", feature = "hyperion"))]
mod marker;
mod orleans;
pub(crate) mod packed;
pub(crate) mod read_back;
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
