//! The runtime of Polywire: traits, buffers, limits and the wire formats.
//!
//! Depend on `polywire` instead, which re-exports what is public here and adds the derive.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
// Some shared helpers serve only the formats and integrations that are features.
#![cfg_attr(
    not(all(
        feature = "std",
        feature = "acbinary",
        feature = "binary-records",
        feature = "calltable",
        feature = "hyperion",
        feature = "chrono",
        feature = "jiff",
        feature = "rust_decimal",
        feature = "indexmap",
        feature = "smallvec"
    )),
    allow(dead_code, unused_imports, unused_macros)
)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod buffer;
mod codec;
mod dynamic;
mod error;
pub mod format;
mod impls;
pub mod inspect;
mod limits;
mod refs;
mod scalar;
mod schema;
mod sealed;
mod shape;
pub mod stream;
mod unknown;
pub mod with;

use sealed::Sealed;

pub use codec::{Adapter, Decode, DecodeOwned, Encode};
pub use dynamic::{Dynamic, Registry, Typed};
pub use error::{Error, ErrorKind, Result};
pub use format::api::Format;
pub use limits::Limits;
pub use schema::Schema;
pub use shape::Describe;
pub use unknown::{UnknownFields, Value};
