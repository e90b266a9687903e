//! The [`Adapter`](crate::Adapter)s that Polywire ships, for `#[field(with = ...)]`.
//!
//! Those named after .NET's collections are needed only for writing: plain Rust collections read
//! them all. Each takes adapters for its items.
//!
//! ```
//! use polywire::{Polywire, with::{ImmutableList, Ticks}};
//! use std::time::Duration;
//!
//! #[derive(Polywire)]
//! #[schema(transparent)]
//! struct Laps(#[field(with = ImmutableList<Ticks>)] Vec<Duration>);
//!
//! let bytes = polywire::to_vec(&Laps(vec![Duration::from_nanos(199)]))?;
//! assert_eq!(polywire::from_slice::<Vec<Duration>>(&bytes)?, [Duration::from_nanos(100)]);
//! # Ok::<(), polywire::Error>(())
//! ```

#[cfg(feature = "calltable")]
mod casper;
mod collections;
mod dotnet;
mod mirror;
mod owned;
mod payload;
#[cfg(feature = "serde")]
mod serde;
mod shared;
mod text;
mod ticks;

#[cfg(feature = "calltable")]
pub use casper::CasperUint;
pub(crate) use collections::{EachEntry, EachItem};
pub use dotnet::*;
pub use mirror::AsIs;
pub(crate) use mirror::{Lent, lend};
pub use owned::Owned;
#[cfg(feature = "serde_json")]
pub use payload::Json;
#[cfg(feature = "prost")]
pub use payload::Protobuf;
pub use payload::{Payload, PayloadType, Serializer};
#[cfg(feature = "serde")]
pub use serde::Serde;
pub use text::Text;
pub(crate) use ticks::InTicks;
pub use ticks::Ticks;
