//! The bytes of .NET's Orleans.Serialization; `docs/formats/orleans.md` describes them.

mod inspect;
mod read;
mod wire;
mod write;

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;

use self::{read::OrleansReader, write::OrleansWriter};
use super::{Engine, Extent, Format};
use crate::{
    Decode, DecodeOwned, Encode,
    buffer::{Filled, Place, Target},
    codec::{Options, Writer},
    dynamic::{Erased, PointerKind, decode_erased, encode_erased},
    error::Result,
    inspect::Inspection,
    refs::Identity,
    unknown::{FormatVtable, Raw},
};

const NAME: &str = "Orleans";

/// The default format: tagged fields that can be parsed without a schema, byte for byte as .NET's
/// Orleans.Serialization writes them.
///
/// ```
/// use polywire::{Format, format::Orleans};
///
/// let bytes = Orleans::default().encode(&vec![1, 2])?;
/// assert_eq!(bytes, [0x20, 0x00, 0x05, 0x01, 0x05, 0x00, 0x09, 0xE0]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Orleans {
    options: Options,
}

impl Format for Orleans {}

impl Engine for Orleans {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    #[inline]
    fn write<T: Encode + ?Sized>(&self, value: &T, target: Target<'_>) -> Result<usize> {
        let mut writer = OrleansWriter::new(&self.options, target);
        value.encode(&mut writer, write::Slot::ROOT)?;
        writer.finish()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<'de, 'p, T: Decode<'de>>(
        &self,
        input: &'de [u8],
        extent: Extent,
        place: Place<'p, T>,
    ) -> Result<(Filled<'p>, usize)> {
        let mut reader = OrleansReader::new(&self.options, input);
        place.fill_and_check(&mut reader, OrleansReader::root, |reader| reader.finish(extent))
    }

    fn walk(&self, input: &[u8]) -> Inspection {
        inspect::inspect(input, &self.options.limits)
    }
}

static VTABLE: FormatVtable = FormatVtable { name: NAME, standalone, inspect: inspect::inspect };

fn standalone(raw: &Raw) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer =
        OrleansWriter::new(&Options { limits: raw.source.limits, ..Options::default() }, Target::Vector(&mut bytes));
    writer.raw(write::Slot::ROOT, raw)?;
    writer.finish()?;
    Ok(bytes)
}

/// The codec of a type that is registered behind a `dyn Trait`.
struct EntryPoints {
    encode: fn(&mut OrleansWriter<'_>, write::Slot, &dyn Any, Option<Identity<'_>>) -> Result<()>,
    decode: fn(&mut OrleansReader<'_>, read::Slot, PointerKind) -> Result<Box<dyn Any>>,
}

pub(super) fn erase<T: Encode + DecodeOwned + 'static>() -> Erased {
    Box::new(EntryPoints {
        encode: |writer, slot, value, identity| encode_erased::<T, _>(writer, slot, value, identity),
        decode: |reader, slot, holder| decode_erased::<T, _>(reader, slot, holder),
    })
}
