//! The adapters that Polywire ships.

#[cfg(feature = "calltable")]
mod casper;
mod collections;
pub(crate) mod dotnet;
mod mirror;
mod payload;
mod shared;
mod ticks;

#[cfg(feature = "calltable")]
pub use casper::CasperUint;
pub(crate) use collections::{EachEntry, EachItem};
pub use mirror::AsIs;
pub(crate) use mirror::{Lent, lend};
#[cfg(feature = "serde_json")]
pub use payload::Json;
#[cfg(feature = "prost")]
pub use payload::Protobuf;
pub use payload::{Payload, PayloadType, Serializer};
pub(crate) use ticks::InTicks;
pub use ticks::Ticks;
