//! Scalars and strings. Every scalar but a float is written as an integer, in the fewest bytes that hold it.

use super::marker::*;
use crate::{
    buffer::{Input, Output},
    error::Result,
    format::marker::{Encoding, Text, decimal_from_words, decimal_to_words},
    inspect::Content,
    scalar::{Category, Kind, Number, guid, ticks},
};

#[inline]
pub(super) fn read(input: &mut Input<'_>) -> Result<Option<Number>> {
    let Some(marker) = input.peek() else { return Ok(None) };
    let (kind, bits) = match marker {
        0..UINT8 => (Kind::U8, marker.into()),
        SIGNED..INT8 => (Kind::I8, u128::from(marker - SIGNED).wrapping_neg()),
        _ => return read_wide(input, marker),
    };
    input.advance(1);
    Ok(Some(Number::new(kind, bits)))
}

/// For each marker, the bytes after it if it is that of an integer of up to 64 bits, and otherwise more than 8.
const WIDTHS: [u8; 256] = {
    let (mut widths, mut marker) = ([u8::MAX; 256], 0);
    while marker < 0x80 {
        widths[marker as usize] = match marker & !SIGNED {
            ..UINT8 => 0,
            UINT8 => 1,
            UINT16 => 2,
            UINT32 => 4,
            UINT64 => 8,
            _ => u8::MAX,
        };
        marker += 1;
    }
    widths
};

/// See [`Parse::short_number`](crate::format::marker::Parse::short_number). It has no branch on an integer's width.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_short(bytes: &[u8], wanted: Kind) -> Option<(u128, usize)> {
    let [marker, rest @ ..] = *bytes.first_chunk::<9>()?;
    let word = u64::from_be_bytes(rest);
    match wanted {
        Kind::F32 => return (marker == FLOAT32).then_some(((word >> 32).into(), 5)),
        Kind::F64 => return (marker == FLOAT64).then_some((word.into(), 9)),
        _ => {}
    }
    let width = Some(WIDTHS[usize::from(marker)]).filter(|&width| width <= 8)?;
    let (unused, small) = (64 - 8 * u32::from(width), marker & !SIGNED);
    let bits = if marker < SIGNED {
        u128::from(if width == 0 { small.into() } else { word.wrapping_shr(unused) })
    } else {
        (if width == 0 { -i64::from(small) } else { (word as i64).wrapping_shr(unused) }) as u128
    };
    Some((bits, 1 + usize::from(width)))
}

#[inline]
fn read_wide(input: &mut Input<'_>, marker: u8) -> Result<Option<Number>> {
    use Kind::*;
    let mut ahead = *input;
    ahead.advance(1);
    let (kind, bits) = match marker {
        UINT8 => (U8, ahead.byte()?.into()),
        UINT16 => (U16, u16::from_be_bytes(ahead.array()?).into()),
        UINT32 => (U32, u32::from_be_bytes(ahead.array()?).into()),
        UINT64 => (U64, u64::from_be_bytes(ahead.array()?).into()),
        UINT128 => (U128, u128::from_be_bytes(ahead.array()?)),
        INT8 => (I8, ahead.byte()? as i8 as u128),
        INT16 => (I16, i16::from_be_bytes(ahead.array()?) as u128),
        INT32 => (I32, i32::from_be_bytes(ahead.array()?) as u128),
        INT64 => (I64, i64::from_be_bytes(ahead.array()?) as u128),
        FLOAT32 => (F32, u32::from_be_bytes(ahead.array()?).into()),
        FLOAT64 => (F64, u64::from_be_bytes(ahead.array()?).into()),
        FLOAT128 => (Decimal, decimal_from_words(u128::from_be_bytes(ahead.array()?))),
        _ => return Ok(None),
    };
    *input = ahead;
    Ok(Some(Number::new(kind, bits)))
}

impl super::Hyperion {
    /// An inspected integer as a reader of this kind of scalar sees it. For the `polywire` command.
    #[doc(hidden)]
    pub fn integer_as(content: &Content, kind: Kind) -> Option<Content> {
        let number = match *content {
            Content::Unsigned(value) => Number::new(Kind::U128, value),
            Content::Signed(value) => Number::new(Kind::I128, value as u128),
            _ => return None,
        };
        reinterpret(number, kind).ok().map(Content::of_number)
    }
}

/// Converts an integer to a `wanted` kind that this format writes as one, such as a bool or a time.
#[inline]
pub(super) fn reinterpret(number: Number, wanted: Kind) -> Result<Number> {
    use Kind::*;
    if !matches!(number.kind.category(), Category::Signed | Category::Unsigned) {
        return Ok(number);
    }
    let unsigned = |kind| {
        if number.kind.is_signed() && number.bits as i128 >= 0 { Number::new(U128, number.bits) } else { number }
            .convert(kind)
    };
    let bits = match wanted {
        Bool => unsigned(U8)?,
        Char => unsigned(U32)?,
        Guid => guid::from_printed(unsigned(U128)?),
        Span if number.kind.is_signed() => ticks::from_dotnet(Span, number.convert(I64)? as u64)?,
        Span => ticks::from_dotnet(Span, Number::new(I128, unsigned(U64)?).convert(I64)? as u64)?,
        Instant | Civil | Date | Time => ticks::from_dotnet(wanted, unsigned(U64)? as u64)?,
        _ => return Ok(number),
    };
    Ok(Number::new(wanted, bits))
}

/// Returns `false` if no marker holds the value.
#[inline(always)]
pub(super) fn write(out: &mut Output<'_>, kind: Kind, bits: u128) -> Result<bool> {
    use Kind::*;
    let value = match kind {
        F32 => return out.put_headed(FLOAT32.into(), 1, &(bits as u32).to_be_bytes()).map(|()| true),
        F64 => return out.put_headed(FLOAT64.into(), 1, &(bits as u64).to_be_bytes()).map(|()| true),
        Decimal => return out.put_headed(FLOAT128.into(), 1, &decimal_to_words(bits).to_be_bytes()).map(|()| true),
        Guid => return out.put_headed(UINT128.into(), 1, &guid::as_printed(bits).to_be_bytes()).map(|()| true),
        U128 | I128 if bits >> 64 != 0 && (kind == U128 || bits as i128 > 0) => {
            return out.put_headed(UINT128.into(), 1, &bits.to_be_bytes()).map(|()| true);
        }
        I128 if (bits as i128) < i64::MIN.into() => return Ok(false),
        F16 | Zoned => return Ok(false),
        Span | Instant | Civil | Date | Time => {
            // Converting an `Instant` as `Civil` leaves out the kind bits that .NET stores above the ticks.
            let Some(ticks) = ticks::to_dotnet(if kind == Instant { Civil } else { kind }, bits) else {
                return Ok(false);
            };
            (ticks as i64).into()
        }
        _ => bits as i128,
    };
    if value < 0 { write_negative(out, value as i64) } else { write_unsigned(out, value as u64) }.map(|()| true)
}

#[inline]
pub(super) fn write_unsigned(out: &mut Output<'_>, value: u64) -> Result<()> {
    match value {
        0..0x10 => out.byte(value as u8),
        0x10..0x100 => put(out, UINT8, value, 1),
        0x100..0x1_0000 => put(out, UINT16, value, 2),
        0x1_0000..0x1_0000_0000 => put(out, UINT32, value, 4),
        _ => out.put_headed(UINT64.into(), 1, &value.to_be_bytes()),
    }
}

fn write_negative(out: &mut Output<'_>, value: i64) -> Result<()> {
    match value {
        -15.. => out.byte(SIGNED | -value as u8),
        -0x80.. => put(out, INT8, value as u64, 1),
        -0x8000.. => put(out, INT16, value as u64, 2),
        -0x8000_0000.. => put(out, INT32, value as u64, 4),
        _ => out.put_headed(INT64.into(), 1, &value.to_be_bytes()),
    }
}

#[inline(always)]
fn put(out: &mut Output<'_>, marker: u8, value: u64, width: usize) -> Result<()> {
    out.put_first((value << (64 - 8 * width)).swap_bytes() << 8 | u64::from(marker), 1 + width)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_text<'de>(input: &mut Input<'de>) -> Result<Option<Text<'de>>> {
    let (first, encoding) = match input.peek() {
        Some(UTF8..UTF16) => (UTF8, Encoding::Utf8),
        Some(UTF16..UTF32) => (UTF16, Encoding::Utf16),
        _ => (UTF32, Encoding::Utf32),
    };
    read_sized(input, first)?.map(|len| Text::take(input, encoding, len as usize)).transpose()
}

#[inline]
pub(super) fn write_text(out: &mut Output<'_>, encoding: Encoding, text: &[u8], len: u32) -> Result<()> {
    let first = match encoding {
        Encoding::Ascii | Encoding::Utf8 => UTF8,
        Encoding::Utf16 => UTF16,
        Encoding::Utf32 => UTF32,
    };
    let (head, head_len) = sized(first, len);
    out.put_headed(head, head_len, text)
}
