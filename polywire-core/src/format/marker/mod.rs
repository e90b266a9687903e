//! The code that AcBinary and Hyperion share. Each value begins with a *marker* byte that says what it is. A
//! value that is referred to later is *defined* under a number where it first appears.
//!
//! One reader and one writer serve both. A format supplies its bytes through [`Parse`] and [`Emit`], and its
//! own code for the fields of a record.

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

use alloc::vec::Vec;

pub(super) use self::{
    directory::{Directory, Space},
    head::{Encoding, Head, Items, Keys, Provenance, Text, Token},
    inspect::inspect,
    interner::Interner,
    read::{Cursor, Found, MarkerReader, Skipped, read_message},
    scalars::{decimal_from_words, decimal_to_words},
    syntax::{Emit, Parse},
    write::{Collection, MarkerWriter, Prefix, Preserved, Slot, TypePrefix, unknown_fields, write_message},
};
use crate::{
    buffer::Target,
    codec::{Options, Writer},
    dynamic::entry_points,
    error::Result,
    unknown::{FormatVtable, Raw},
};

fn origin<S: Emit>() -> &'static FormatVtable {
    &const { FormatVtable { name: S::NAME, write: write_raw::<S>, inspect: inspect::<S> } }
}

fn write_raw<S: Emit>(raw: &Raw, options: &Options, bytes: &mut Vec<u8>) -> Result<()> {
    let body = |writer: &mut MarkerWriter<'_, S>| writer.raw(Slot::PRESERVED_ROOT, raw);
    write::write_with(options, S::Settings::default(), Target::Vector(bytes), &body).map(drop)
}

entry_points!([S: Emit] MarkerWriter<'_, S>, Slot, MarkerReader<'_, S>, read::Slot);
