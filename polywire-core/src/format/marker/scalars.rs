//! Scalar helpers: the "exact form" for values that no marker holds, and conversion between integers.

use super::{Emit, Parse};
use crate::{
    buffer::{Input, Output},
    error::{Result, error},
    scalar::{Category, Kind, Number, Scalar},
};

/// Writes a scalar that no marker holds exactly as bytes: its kind, then its bits, little-endian.
#[inline(never)]
pub(super) fn put_exact<S: Emit>(out: &mut Output<'_>, kind: Kind, bits: u128) -> Result<()> {
    S::begin_bytes(out, 1 + kind.width() as u32)?;
    out.put_headed(kind as u64, 1, &bits.to_le_bytes()[..kind.width()])
}

/// The scalar that [`put_exact`] made these bytes of.
pub(super) fn exact(bytes: &[u8]) -> Option<Number> {
    let (&kind, bits) = bytes.split_first()?;
    let kind = *Kind::ALL.get(usize::from(kind))?;
    (bits.len() == kind.width()).then(|| Number::from_le_bytes(kind, bits))
}

/// Reads a primitive that is in its usual form and fits, without the general [`Number`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_short<N: Scalar, S: Parse>(input: &mut Input<'_>) -> Option<N> {
    use Kind::*;
    if const { !matches!(N::KIND, Bool | U8 | U16 | U32 | U64 | I8 | I16 | I32 | I64 | F32 | F64) } {
        return None;
    }
    let (bits, len) = S::short_number(input.rest(), N::KIND).filter(|&(bits, _)| N::KIND.extend(bits) == bits)?;
    let value = N::from_bits(bits).ok()?;
    input.advance(len);
    Some(value)
}

/// A small integer does not say whether it is signed, so every integer is read by its value.
#[inline]
pub(super) fn convert<N: Scalar, S: Parse>(number: Number) -> Result<N> {
    let top_bit = number.bits >> 127 == 1;
    N::from_number(match (number.kind.category(), N::KIND.category()) {
        (Category::Signed, Category::Unsigned) | (Category::Unsigned, Category::Signed) if top_bit => {
            return Err(error!(Overflow, "{number} does not fit {}", N::KIND.name()));
        }
        (Category::Signed | Category::Unsigned, Category::Unsigned) => Number::new(Kind::U128, number.bits),
        (Category::Signed | Category::Unsigned, Category::Signed) => Number::new(Kind::I128, number.bits),
        _ => S::reinterpret(number, N::KIND)?,
    })
}

/// A decimal as one number: the flags above the 96 bits of its magnitude.
pub(crate) fn decimal_to_words(bits: u128) -> u128 {
    bits << 96 | (bits >> 32 & 0xFFFF_FFFF) << 64 | bits >> 64
}

/// The reverse of [`decimal_to_words`].
pub(crate) fn decimal_from_words(words: u128) -> u128 {
    words >> 96 | (words >> 64 & 0xFFFF_FFFF) << 32 | words << 64
}
