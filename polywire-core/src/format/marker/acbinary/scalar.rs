//! Scalars and strings, each under the shortest marker that holds it exactly.

use super::marker::*;
use crate::{
    buffer::{Input, Output, is_any_ascii, unzigzag, varint, zigzag},
    error::{Result, error},
    format::marker::{Encoding, Text, decimal_from_words, decimal_to_words},
    scalar::{Category, Kind, Number, ticks},
};

/// Masks off the two bits in which .NET stores a `DateTime`'s kind.
const TICKS: u64 = (1 << 62) - 1;

#[inline]
pub(super) fn read(input: &mut Input<'_>) -> Result<Option<Number>> {
    match input.peek() {
        Some(marker @ TINY_INT..) => {
            input.advance(1);
            Ok(Some(Number::new(Kind::I32, (i128::from(marker) - i128::from(TINY_ZERO)) as u128)))
        }
        Some(marker @ (TRUE..=CHAR | DATE_TIME..=ENUM)) => {
            input.advance(1);
            read_payload(input, marker).map(Some)
        }
        _ => Ok(None),
    }
}

/// See [`Parse::short_number`](crate::format::marker::Parse::short_number).
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_short(bytes: &[u8], wanted: Kind) -> Option<(u128, usize)> {
    use Kind::*;
    let [marker, rest @ ..] = *bytes.first_chunk::<9>()?;
    let word = u64::from_le_bytes(rest);
    let own = match wanted {
        Bool => return matches!(marker, TRUE | FALSE).then_some(((marker == TRUE).into(), 1)),
        F32 => return (marker == FLOAT32).then_some(((word as u32).into(), 5)),
        F64 => return (marker == FLOAT64).then_some((word.into(), 9)),
        // These markers go by width, the signed one first.
        _ => INT8 + 2 * wanted.width().ilog2() as u8 + u8::from(!wanted.is_signed()),
    };
    let is_tiny = marker >= TINY_INT;
    if !(is_tiny | (marker == own) | (wanted == I32 && marker == ENUM)) {
        return None;
    }
    // Whether a value is tiny predicts badly, so both readings are made.
    let (value, len) = match wanted {
        I8 => ((word as i8).into(), 1),
        U8 => ((word as u8).into(), 1),
        _ => {
            let (raw, extra) = varint::from_word(word & u64::from(is_tiny).wrapping_sub(1))?;
            (if wanted.is_signed() { unzigzag(raw) } else { raw as i64 }, extra + 1)
        }
    };
    let mask = -i64::from(is_tiny);
    Some(((value & !mask | (i64::from(marker) - i64::from(TINY_ZERO)) & mask) as u128, 1 + (len & !mask as usize)))
}

/// In [`LENGTHS`]: a varint follows the marker.
const VARINT: u8 = 0x80;

/// For each marker, the length of a value if any such bytes are valid, and otherwise 0. With [`VARINT`] it is
/// instead the number of bits, those between the bytes included, that the marker's type allows.
const LENGTHS: [u8; 256] = {
    let (mut lengths, mut index) = ([0; 256], 0);
    while index < lengths.len() {
        lengths[index] = match index as u8 {
            NULL | TRUE | FALSE | STRING_EMPTY | PROPERTY_SKIP | TINY_INT.. => 1,
            INT8 | UINT8 => 2,
            INT16 | UINT16 => VARINT | 18,
            INT32 | UINT32 | ENUM => VARINT | 36,
            INT64 | UINT64 => VARINT | 63,
            FLOAT32 => 5,
            FLOAT64 => 9,
            marker @ FIX_STR..STRING_ASCII => 1 + (marker - FIX_STR) % 32,
            _ => 0,
        };
        index += 1;
    }
    lengths
};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn short_len(bytes: &[u8]) -> Option<usize> {
    let entry = LENGTHS[usize::from(*bytes.first()?)];
    let Some(&[_, rest @ ..]) = bytes.first_chunk::<9>() else {
        return (1..VARINT).contains(&entry).then_some(entry.into());
    };
    let (word, mask) = (u64::from_le_bytes(rest), i64::from(entry as i8 >> 7) as u64);
    let ends = !word & varint::MORE;
    let excess = (word & (ends ^ ends.wrapping_sub(1))).wrapping_shr(entry.into());
    let len = u64::from(entry) & !mask | u64::from(2 + ends.trailing_zeros() / 8) & mask;
    (entry != 0 && excess & mask == 0).then_some(len as usize)
}

fn read_payload(input: &mut Input<'_>, marker: u8) -> Result<Number> {
    use Kind::*;
    let fixed = |input: &mut Input<'_>, kind: Kind| Ok(Number::from_le_bytes(kind, input.take(kind.width())?));
    let varint = |input: &mut Input<'_>, kind: Kind| {
        let value = input.leb128()?;
        let bits = if kind.is_signed() { unzigzag(value) as u128 } else { value.into() };
        if kind.extend(bits) == bits {
            Ok(Number::new(kind, bits))
        } else {
            Err(error!(Malformed, "{} stands under the marker of {}", bits as i128, kind.name()))
        }
    };
    match marker {
        TRUE | FALSE => Ok(Number::new(Bool, (marker == TRUE).into())),
        INT8 => fixed(input, I8),
        UINT8 => fixed(input, U8),
        INT16 => varint(input, I16),
        UINT16 => varint(input, U16),
        INT32 | ENUM => varint(input, I32),
        UINT32 => varint(input, U32),
        INT64 => varint(input, I64),
        UINT64 => varint(input, U64),
        FLOAT32 => fixed(input, F32),
        FLOAT64 => fixed(input, F64),
        DECIMAL => Ok(Number::new(Decimal, decimal_from_words(u128::from_le_bytes(input.array()?)))),
        CHAR => varint(input, Char),
        DATE_TIME => Ok(Number::new(Instant, ticks::from_dotnet(Instant, u64::from_le_bytes(input.array()?))?)),
        DATE_TIME_OFFSET => {
            let wall_clock = ticks::from_dotnet(Civil, u64::from_le_bytes(input.array()?))?;
            let minutes = varint(input, I16)?.bits as i32;
            Ok(Number::new(Zoned, ticks::join_zoned(wall_clock, minutes * 60)))
        }
        TIME_SPAN => Ok(Number::new(Span, ticks::from_dotnet(Span, unzigzag(input.leb128()?) as u64)?)),
        _ => fixed(input, Guid),
    }
}

/// Returns `false` if no marker holds the value.
#[inline(always)]
pub(super) fn write(out: &mut Output<'_>, kind: Kind, bits: u128) -> Result<bool> {
    use Kind::*;
    let is_tiny = match kind.category() {
        Category::Unsigned => bits <= 47,
        Category::Signed => (-16..=47).contains(&(bits as i128)),
        _ => false,
    };
    let (unsigned, signed) = (bits as u64, zigzag(bits as i64));
    match kind {
        _ if is_tiny => out.byte(TINY_ZERO.wrapping_add(bits as u8)),
        Bool => out.byte(if bits == 0 { FALSE } else { TRUE }),
        I8 => out.put_first(unsigned << 8 | u64::from(INT8), 2),
        U8 => out.put_first(unsigned << 8 | u64::from(UINT8), 2),
        I16 => put_marked(out, INT16, signed),
        U16 => put_marked(out, UINT16, unsigned),
        I32 => put_marked(out, INT32, signed),
        U32 => put_marked(out, UINT32, unsigned),
        I64 | I128 if I64.extend(bits) == bits => put_marked(out, INT64, signed),
        U64 | U128 if U64.extend(bits) == bits => put_marked(out, UINT64, unsigned),
        F32 => out.put_first(unsigned << 8 | u64::from(FLOAT32), 5),
        F64 => out.put_headed(FLOAT64.into(), 1, &unsigned.to_le_bytes()),
        Decimal => out.put_headed(DECIMAL.into(), 1, &decimal_to_words(bits).to_le_bytes()),
        Char => put_marked(out, CHAR, unsigned),
        Guid => out.put_headed(GUID.into(), 1, &bits.to_le_bytes()),
        Span | Instant | Civil | Zoned => return write_time(out, kind, bits),
        I64 | U64 | I128 | U128 | F16 | Date | Time => return Ok(false),
    }
    .map(|()| true)
}

fn write_time(out: &mut Output<'_>, kind: Kind, bits: u128) -> Result<bool> {
    let (time, offset) = if kind == Kind::Zoned { ticks::split_zoned(bits) } else { (bits, 0) };
    let in_ticks = ticks::to_dotnet(if kind == Kind::Zoned { Kind::Civil } else { kind }, time);
    let (Some(stored), 0, Ok(minutes)) = (in_ticks, offset % 60, i16::try_from(offset / 60)) else { return Ok(false) };
    match kind {
        Kind::Span => put_marked(out, TIME_SPAN, zigzag(stored as i64)),
        Kind::Zoned => {
            out.put_headed(DATE_TIME_OFFSET.into(), 1, &stored.to_le_bytes())?;
            out.leb128(zigzag(minutes.into()))
        }
        _ => out.put_headed(DATE_TIME.into(), 1, &(stored & TICKS).to_le_bytes()),
    }
    .map(|()| true)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_text<'de>(input: &mut Input<'de>) -> Result<Option<Text<'de>>> {
    let (encoding, len) = match input.peek() {
        Some(marker @ FIX_STR_ASCII..STRING_ASCII) => (Encoding::Ascii, Some(marker - FIX_STR_ASCII)),
        Some(marker @ FIX_STR..FIX_STR_ASCII) => (Encoding::Utf8, Some(marker - FIX_STR)),
        Some(STRING_EMPTY) => (Encoding::Utf8, Some(0)),
        Some(STRING_ASCII) => (Encoding::Ascii, None),
        Some(STRING) => (Encoding::Utf8, None),
        _ => return Ok(None),
    };
    input.advance(1);
    let len = len.map_or_else(|| read_u32(input), |len| Ok(len.into()))?;
    Text::take(input, encoding, len as usize).map(Some)
}

#[inline]
pub(super) fn write_text(out: &mut Output<'_>, text: &[u8], len: u32) -> Result<()> {
    let (short, long) = if is_any_ascii(text) { (FIX_STR_ASCII, STRING_ASCII) } else { (FIX_STR, STRING) };
    match len {
        0 => out.byte(STRING_EMPTY),
        1..32 => out.put_headed(u64::from(short) + u64::from(len), 1, text),
        _ => put_marked(out, long, len.into()).and_then(|()| out.put(text)),
    }
}
