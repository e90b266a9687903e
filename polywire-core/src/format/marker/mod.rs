//! What AcBinary and Hyperion have in common: each value begins with a marker that says what it is,
//! and a value that is referred to is defined under a number.
//!
//! One reader and one writer serve both. A format gives them its bytes through [`Parse`] and
//! [`Emit`], and its own way through the fields of a record.

#[cfg(feature = "acbinary")]
pub(super) mod acbinary;
mod directory;
mod head;
#[cfg(feature = "hyperion")]
pub(super) mod hyperion;
mod inspect;
mod interner;
mod positional;
mod read;
mod scalars;
mod syntax;
mod write;

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;

pub(super) use self::{
    directory::{Directory, Space},
    head::{Encoding, Head, Items, Keys, Provenance, Text, Token},
    inspect::inspect,
    interner::Interner,
    read::{Cursor, Found, MarkerReader, Passing, read_message},
    scalars::{decimal_from_words, decimal_to_words},
    syntax::{Emit, Parse},
    write::{Collection, Label, MarkerWriter, Prefix, Preserved, Slot, unknown_fields, write_message},
};
use crate::{
    DecodeOwned, Encode,
    buffer::Target,
    codec::{Options, Writer},
    dynamic::{Erased, PointerKind, decode_erased, encode_erased},
    error::Result,
    refs::Identity,
    unknown::{FormatVtable, Raw},
};

fn origin<S: Emit>() -> &'static FormatVtable {
    &const { FormatVtable { name: S::NAME, standalone: standalone::<S>, inspect: inspect::<S> } }
}

fn standalone<S: Emit>(raw: &Raw) -> Result<Vec<u8>> {
    let (mut bytes, options) = (Vec::new(), Options { limits: raw.source.limits, ..Options::default() });
    write::write_with::<S>(&options, S::Settings::default(), Target::Vector(&mut bytes), &|writer| {
        writer.raw(Slot::PRESERVED_ROOT, raw)
    })?;
    Ok(bytes)
}

type Encoder<S> = fn(&mut MarkerWriter<'_, S>, Slot, &dyn Any, Option<Identity<'_>>) -> Result<()>;
type Decoder<S> = fn(&mut MarkerReader<'_, S>, read::Slot, PointerKind) -> Result<Box<dyn Any>>;

/// The codec of a type that is registered behind a `dyn Trait`.
struct EntryPoints<S: Emit> {
    encode: Encoder<S>,
    decode: Decoder<S>,
}

pub(super) fn erase<S: Emit, T: Encode + DecodeOwned + 'static>() -> Erased {
    Box::new(EntryPoints::<S> {
        encode: |writer, slot, value, identity| encode_erased::<T, _>(writer, slot, value, identity),
        decode: |reader, slot, holder| decode_erased::<T, _>(reader, slot, holder),
    })
}
