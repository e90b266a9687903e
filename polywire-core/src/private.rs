//! What generated code needs. It is no part of the API and changes without notice.

pub use alloc::boxed::Box;

/// How the formats with tables lay out values, for the `polywire` command.
#[cfg(any(feature = "binary-records", feature = "calltable"))]
pub mod tables {
    #[cfg(feature = "binary-records")]
    pub use crate::format::table::binary_records::BINARY_RECORDS;
    #[cfg(feature = "calltable")]
    pub use crate::format::table::calltable::CALLTABLE;
    pub use crate::format::table::{SlotInspector, TableFormat};
}

/// The parts of a [`Schema`](crate::Schema), for schema locks.
pub mod schema {
    pub use crate::{
        schema::{Case, Caveat, Field, Former, Node, NodeKind, Section, Variant},
        shape::{Flavor, NAME_DEPTH, Name},
    };
}

pub use crate::{
    buffer::{Assembly, Compact, Filled, Place, Pod},
    codec::{
        CompactFields, DecodeCases, DecodeFields, DecodeVariants, Detached, EncodeFields, FastReader, FastWriter,
        FieldSink, FieldSource, Flat, ReadState, Reader, WriteState, Writer, compact_pod, copying, decode_compact,
        derived::{names::*, *},
        fast_depth_of, flat_unless_nullable,
        large::{OnHeap, guard_field, guard_read, guard_state, guard_write},
        reuse::{
            cases_over, compact_over, field_over, field_over_or, fields_over, payload_over, present_over, record_over,
            reset, same_variant, some_field_over, variant_over,
        },
    },
    dynamic::{Coercions, dangling_dynamic, decode_dynamic, decode_dynamic_shared, dynamic_shape, encode_dynamic},
    format::{
        packed::{fingerprint, packed_header},
        read_back::read_back,
        register::register,
    },
    limits::Footprint,
    refs::{Edge, Identity, Pointee, PointerFamily},
    scalar::{Kind, Number},
    shape::{
        Absence, Case, Caveat, Conversion, Describe, Enum, Field, Form, Former, Label, Other, Polymorphic, Record,
        Section, SeqKind, Shape, SizeBound, Style, TypeTag, Variant, shape_of,
    },
    stream::frames::{FrameDecoder, FrameEncoder, message_in_frame},
    with::{AsIs, Owned},
};
