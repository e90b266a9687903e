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

mod adapter;
mod buffer;
mod codec;
mod derived;
mod dynamic;
mod error;
mod formats;
mod frames;
mod graph;
mod integrations;
mod limits;
mod registry;
mod scalar;
mod schema;
mod sealed;
mod shape;
mod sharing;
mod types;
mod untyped;

use sealed::Sealed;

pub use codec::{Adapter, Decode, DecodeOwned, Encode};
pub use dynamic::Dynamic;
pub use error::{Error, ErrorKind, Result};
pub use formats::Format;
pub use limits::Limits;
pub use registry::Registry;
pub use schema::Schema;
pub use shape::Describe;
pub use types::{Typed, Value};
pub use untyped::UnknownFields;

/// The wire formats. Each is a [`Format`], and one derive serves them all.
///
/// | Format | Choose it for | Feature |
/// |---|---|---|
/// | [`Orleans`](format::Orleans) | The default: each message stands alone, small numbers are short, and .NET reads it | |
/// | [`Packed`](format::Packed) | Speed between Rust programs, and long runs of numbers | |
/// | `Calltable` | The Casper network's envelopes | `calltable` |
/// | `BinaryRecords` | Data shared with that .NET library | `binary-records` |
/// | `AcBinary`, `Hyperion` | Their published descriptions | `acbinary`, `hyperion` |
///
/// A format that cannot hold a value refuses it with `Unsupported`; it never truncates or drops.
///
/// ```
/// use polywire::{Format, format::{Orleans, Packed}};
///
/// fn widen(format: impl Format) -> polywire::Result<u64> {
///     format.decode(&format.encode(&7_u16)?)
/// }
///
/// assert_eq!((widen(Orleans::default())?, widen(Packed::default())?), (7, 7));
/// # Ok::<(), polywire::Error>(())
/// ```
pub mod format {
    #[cfg(feature = "acbinary")]
    pub use crate::formats::AcBinary;
    #[cfg(feature = "binary-records")]
    pub use crate::formats::BinaryRecords;
    #[cfg(feature = "calltable")]
    pub use crate::formats::Calltable;
    #[cfg(feature = "hyperion")]
    pub use crate::formats::Hyperion;
    pub use crate::formats::{MemoryStore, Orleans, Packed, SchemaStore};
}

/// The [`Adapter`]s that Polywire ships, for `#[field(with = ...)]`.
///
/// Those named after .NET's collections are needed only for writing: plain Rust collections read
/// them all. Each takes adapters for its items.
///
/// ```
/// use polywire::{Polywire, with::{ImmutableList, Ticks}};
/// use std::time::Duration;
///
/// #[derive(Polywire)]
/// #[schema(transparent)]
/// struct Laps(#[field(with = ImmutableList<Ticks>)] Vec<Duration>);
///
/// let bytes = polywire::to_vec(&Laps(vec![Duration::from_nanos(199)]))?;
/// assert_eq!(polywire::from_slice::<Vec<Duration>>(&bytes)?, [Duration::from_nanos(100)]);
/// # Ok::<(), polywire::Error>(())
/// ```
pub mod with {
    #[cfg(feature = "calltable")]
    pub use crate::adapter::CasperUint;
    #[cfg(feature = "serde_json")]
    pub use crate::adapter::Json;
    #[cfg(feature = "prost")]
    pub use crate::adapter::Protobuf;
    pub use crate::adapter::Ticks;
    pub use crate::adapter::{AsIs, Payload, PayloadType, Serializer, dotnet::*};
}

/// A message as a tree: see [`Format::inspect`] and [`Value::tree`].
///
/// ```
/// use polywire::{Format, format::Packed, inspect::Content};
///
/// let format = Packed::default();
/// let root = format.inspect(&format.encode(&vec![true])?).root.unwrap();
/// assert_eq!((&root.content, &root.children[0].content), (&Content::List, &Content::Bool(true)));
/// # Ok::<(), polywire::Error>(())
/// ```
pub mod inspect {
    pub use crate::untyped::{Content, Inspection, Key, Node};
}

/// How the messages of a stream are written.
pub mod stream {
    pub use crate::formats::{Protocol, Scope};
}

/// What generated code needs. It is no part of the API and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use alloc::boxed::Box;

    /// How the formats with tables lay out values, for the `polywire` command.
    #[cfg(any(feature = "binary-records", feature = "calltable"))]
    pub mod tables {
        #[cfg(feature = "binary-records")]
        pub use crate::formats::BINARY_RECORDS;
        #[cfg(feature = "calltable")]
        pub use crate::formats::CALLTABLE;
        pub use crate::formats::TableLayout;
    }

    /// The parts of a [`Schema`](crate::Schema), for schema locks.
    pub mod schema {
        pub use crate::{
            schema::{Case, Caveat, Field, Node, NodeKind, Section, Variant},
            shape::{Flavor, NAME_DEPTH, Name},
        };
    }

    pub use crate::{
        adapter::AsIs,
        buffer::{Filled, Place},
        codec::{
            DecodeCases, DecodeFields, DecodeVariants, EncodeFields, FieldSink, FieldSource, FlatReader, FlatWriter,
            Reader, Writer,
        },
        derived::{names::*, *},
        dynamic::{Coercions, dangling_dynamic, decode_dynamic, decode_dynamic_shared, dynamic_shape, encode_dynamic},
        formats::register,
        frames::{FrameDecoder, FrameEncoder},
        graph::{Edge, Family, Identity},
        limits::Budget,
        scalar::{Kind, Number},
        shape::{
            Absence, Case, Caveat, Describe, Enum, Field, Flat, Form, Label, Other, Plain, Polymorphic, Record,
            Section, SeqKind, Shape, Style, TypeTag, Variant, shape_of,
        },
        types::Pointee,
    };
}
