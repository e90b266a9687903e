//! The bytes of .NET's Orleans.Serialization; `docs/formats/orleans.md` describes them.

mod field_ids;
mod inspect;
mod read;
mod wire;
mod write;

use alloc::vec::Vec;

use self::{read::OrleansReader, write::OrleansWriter};
use super::{Engine, Extent, Format};
use crate::{
    Decode, Encode,
    buffer::{Filled, Place, Target},
    codec::{
        Options, Reader, Writer,
        erased::{AnyPlace, AnyValue},
        reuse::Loan,
    },
    dynamic::entry_points,
    error::{Result, or_return},
    inspect::Inspection,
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

impl Orleans {
    #[inline(never)]
    fn write_any<'o>(&self, value: &dyn AnyValue<OrleansWriter<'o>>, target: Target<'o>) -> Result<usize> {
        let mut writer = OrleansWriter::new(&self.options, target);
        or_return!(value.encode_any(&mut writer, write::Slot::ROOT));
        writer.finish()
    }

    #[inline(never)]
    fn read_any<'de, 'p>(
        &self,
        input: &'de [u8],
        extent: Extent,
        loan: Loan<'_, ()>,
        place: AnyPlace<'_, 'p, OrleansReader<'de>>,
    ) -> Result<(Filled<'p>, usize)> {
        let mut reader = OrleansReader::new(&self.options, input);
        loan.grant(reader.state());
        place.fill_and_check(
            &mut reader,
            OrleansReader::root,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |reader| reader.finish(extent),
        )
    }
}

impl Format for Orleans {}

impl Engine for Orleans {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    #[inline]
    fn write<T: Encode + ?Sized>(&self, value: &T, target: Target<'_>) -> Result<usize> {
        self.write_any(&value, target)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<'de, 'p, T: Decode<'de>>(
        &self,
        input: &'de [u8],
        extent: Extent,
        loan: Loan<'_, T>,
        place: Place<'p, T>,
    ) -> Result<(Filled<'p>, usize)> {
        self.read_any(input, extent, loan.erase(), OrleansReader::erase(place, T::absent))
    }

    fn walk(&self, input: &[u8]) -> Inspection {
        inspect::inspect(input, &self.options.limits)
    }
}

static VTABLE: FormatVtable = FormatVtable { name: NAME, write: write_raw, inspect: inspect::inspect };

fn write_raw(raw: &Raw, options: &Options, bytes: &mut Vec<u8>) -> Result<()> {
    let mut writer = OrleansWriter::new(options, Target::Vector(bytes));
    writer.raw(write::Slot::ROOT, raw)?;
    writer.finish().map(drop)
}

entry_points!([] OrleansWriter<'_>, write::Slot, OrleansReader<'_>, read::Slot);
