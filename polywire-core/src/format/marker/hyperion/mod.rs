//! The draft of a binary format for Hyperion; `docs/formats/hyperion.md` has the bytes.

mod emit;
mod identifier;
mod marker;
mod parse;
mod read_fields;
mod scalar;
mod type_ids;
mod write_fields;

use crate::{
    Decode, Encode,
    buffer::{Filled, Place, Target},
    codec::{Options, reuse::Loan},
    error::Result,
    format::{Engine, Extent, Format},
    inspect::Inspection,
};

const NAME: &str = "Hyperion";

/// The format that was drafted for the Hyperion serializer: typed messages of numbered fields.
///
/// It follows the draft alone. The Hyperion package for .NET writes something else. Needs the
/// feature `hyperion`.
///
/// ```
/// use polywire::{Format, Polywire, format::Hyperion};
///
/// #[derive(Polywire)]
/// #[schema(15)]
/// struct Message {
///     #[field(1)] x: i32,
/// }
///
/// let bytes = Hyperion::default().encode(&Message { x: 123 })?;
/// assert_eq!(bytes, [0xA0, 0x0F, 0x01, 0x10, 0x7B, 0x00]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Hyperion {
    options: Options,
}

impl Format for Hyperion {}

impl Engine for Hyperion {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    #[inline]
    fn write<T: Encode + ?Sized>(&self, value: &T, target: Target<'_>) -> Result<usize> {
        super::write_message::<T, Self>(&self.options, (), value, target)
    }

    #[inline]
    fn read<'de, 'p, T: Decode<'de>>(
        &self,
        input: &'de [u8],
        extent: Extent,
        loan: Loan<'_, T>,
        place: Place<'p, T>,
    ) -> Result<(Filled<'p>, usize)> {
        super::read_message::<T, Self>(&self.options, input, extent, loan, place)
    }

    fn walk(&self, input: &[u8]) -> Inspection {
        super::inspect::<Self>(input, &self.options.limits)
    }
}
