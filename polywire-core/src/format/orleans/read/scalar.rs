//! Scalars. The wire type says how wide a number is; the reader's own type says the rest.

use super::{super::wire::*, mismatch};
use crate::{
    buffer::{Input, unzigzag},
    error::{Error, Result, error, or_return},
    scalar::{Category, Kind, Number, Scalar, clock, ticks},
};

/// Reads a scalar. Only the forms that `N` itself is written in are inlined.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read<N: Scalar>(input: &mut Input<'_>, tag: u8) -> Result<N> {
    use Kind::*;
    let bits: u64 = match (N::KIND, tag & WIRE) {
        (Bool | Char, VARINT) => varint::read_small(input)?,
        (U8 | U16 | U32 | U64, VARINT) => varint::read(input)?,
        (I8 | I16 | I32 | I64, VARINT) => unzigzag(varint::read(input)?) as u64,
        (U32 | U64 | F32, FIXED32) => u32::from_le_bytes(input.array()?).into(),
        (I32 | I64, FIXED32) => i64::from(i32::from_le_bytes(input.array()?)) as u64,
        (U64 | I64 | F64, FIXED64) => u64::from_le_bytes(input.array()?),
        (Span | Instant, FIXED64) => {
            return N::from_bits(ticks::from_dotnet(N::KIND, u64::from_le_bytes(input.array()?))?);
        }
        _ => return Ok(or_return!(read_converting(input, tag))),
    };
    // Checked here in 64 bits, which is cheaper than going through the 128-bit `Number`.
    let fits = match N::KIND {
        U8 | U16 | U32 | Char => bits >> (8 * N::KIND.width()) == 0,
        I8 | I16 | I32 => N::KIND.extend(bits.into()) as u64 == bits,
        _ => true,
    };
    if fits {
        N::from_bits(if N::KIND.is_signed() { bits as i64 as u128 } else { bits.into() })
    } else {
        Err(too_wide(bits, N::KIND))
    }
}

#[cold]
#[inline(never)]
fn too_wide(bits: u64, target: Kind) -> Error {
    let written = if target.is_signed() { Kind::I64 } else { Kind::U64 };
    Number::new(written, written.extend(bits.into())).overflow(target)
}

#[inline(never)]
fn read_converting<N: Scalar>(input: &mut Input<'_>, tag: u8) -> Result<N> {
    N::from_number(read_number(input, tag, N::KIND)?)
}

/// Reads a payload of any wire type that can be converted to `wanted`.
pub(in super::super) fn read_number(input: &mut Input<'_>, tag: u8, wanted: Kind) -> Result<Number> {
    use Kind::*;
    let kind = match (wanted.category(), tag & WIRE) {
        (Category::Alone(Bool | Char), _) => {
            return read_number(input, tag, U32)?.convert(U32).map(|bits| Number::new(wanted, bits));
        }
        (Category::Alone(Zoned), OBJECT) => return read_zoned(input),
        (Category::Unsigned, VARINT) => return Ok(Number::new(U64, varint::read(input)?.into())),
        (Category::Signed, VARINT) => return Ok(Number::new(I64, unzigzag(varint::read(input)?) as u128)),
        (Category::Float, VARINT) => {
            return read_number(input, tag, U16)?.convert(U16).map(|bits| Number::new(F16, bits));
        }
        (Category::Alone(Date), FIXED32) => return in_ticks(wanted, u32::from_le_bytes(input.array()?).into()),
        (Category::DateTime | Category::Alone(Span | Time), FIXED64) => {
            return in_ticks(wanted, u64::from_le_bytes(input.array()?));
        }
        (Category::Unsigned, FIXED32) => U32,
        (Category::Unsigned, FIXED64) => U64,
        (Category::Unsigned, LENGTH_PREFIXED) => U128,
        (Category::Signed, FIXED32) => I32,
        (Category::Signed, FIXED64) => I64,
        (Category::Signed, LENGTH_PREFIXED) => I128,
        (Category::Float, FIXED32) => F32,
        (Category::Float, FIXED64) => F64,
        (Category::Float, LENGTH_PREFIXED) => Decimal,
        (Category::DateTime | Category::Alone(Guid | Span | Date | Time), LENGTH_PREFIXED) => wanted,
        _ => return Err(mismatch(wanted.name(), tag)),
    };
    if tag & WIRE == LENGTH_PREFIXED {
        let len = varint::read_u32(input)?;
        if len as usize != kind.width() {
            return Err(error!(TypeMismatch, "expected {}, found {len} length-prefixed bytes", wanted.name()));
        }
    }
    Ok(Number::from_le_bytes(kind, input.take(kind.width())?))
}

fn in_ticks(kind: Kind, stored: u64) -> Result<Number> {
    ticks::from_dotnet(kind, stored).map(|bits| Number::new(kind, bits))
}

/// `{0: wall clock, 1: offset}`.
fn read_zoned(input: &mut Input<'_>) -> Result<Number> {
    let unexpected = || error!(TypeMismatch, "expected a time and its offset");
    let mut part = |delta: u32, kind: Kind| match step(input)? {
        Step::Field(header) if header.delta == delta => read_number(input, header.tag, kind).map(|number| number.bits),
        _ => Err(unexpected()),
    };
    let (wall_clock, offset) = (part(0, Kind::Civil)?, part(1, Kind::Span)? as i128);
    let seconds = clock::Span(offset).to_offset()?;
    if input.byte()? == END {
        Ok(Number::new(Kind::Zoned, ticks::join_zoned(wall_clock, seconds)))
    } else {
        Err(unexpected())
    }
}
