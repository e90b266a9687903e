//! Prefix varints: the trailing zeros of the first byte count the bytes that follow it.

use crate::{
    buffer::{Input, Output},
    error::{Result, error, or_return},
};

/// Encodes a value below 2^56. Returns its bytes as a little-endian word, and their number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) const fn word(value: u64) -> (u64, usize) {
    // For 0 to 63, multiplying by 37 and shifting divides by 7.
    let extra = ((value | 1).ilog2() * 37) >> 8;
    ((value << 1 | 1) << extra, extra as usize + 1)
}

/// [`word`] for a value below 2^21, by comparisons alone.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn short_word(value: u64) -> (u64, usize) {
    let extra = usize::from(value >= 1 << 7) + usize::from(value >= 1 << 14);
    ((value << 1 | 1) << extra, extra + 1)
}

#[inline]
pub(in super::super) fn write(out: &mut Output<'_>, value: u32) -> Result<()> {
    let (word, len) = word(value.into());
    out.put_first(word, len)
}

/// Reads a varint, inlining only the one-byte case.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn read_small(input: &mut Input<'_>) -> Result<u64> {
    Ok(match input.peek() {
        Some(byte) if byte & 1 == 1 => {
            input.advance(1);
            u64::from(byte >> 1)
        }
        _ => or_return!(read_out_of_line(input)),
    })
}

#[inline(never)]
fn read_out_of_line(input: &mut Input<'_>) -> Result<u64> {
    read(input)
}

/// The value of the varint at the start of a word, which has `extra` bytes after its first.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn value_of(word: u64, extra: usize) -> u64 {
    const MASKS: [u64; 8] =
        [0x7F, 0x3FFF, (1 << 21) - 1, (1 << 28) - 1, (1 << 35) - 1, (1 << 42) - 1, (1 << 49) - 1, (1 << 56) - 1];
    word >> 1 >> extra & MASKS[extra]
}

/// Reads a varint of up to 8 bytes with one load and no branch on its length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn read(input: &mut Input<'_>) -> Result<u64> {
    Ok(match input.peek_array().map(u64::from_le_bytes) {
        Some(word) if word as u8 != 0 => {
            let extra = (word as u8).trailing_zeros() as usize;
            input.advance(extra + 1);
            value_of(word, extra)
        }
        _ => or_return!(read_slowly(input)),
    })
}

#[inline(never)]
fn read_slowly(input: &mut Input<'_>) -> Result<u64> {
    let start = input.position();
    let too_large = || error!(Malformed, "a varint passes 64 bits").at(start);
    let len = match *input.rest() {
        [first, ..] if first != 0 => first.trailing_zeros() + 1,
        [_, second, ..] => second.trailing_zeros() + 9,
        _ => return Err(input.ended()),
    };
    if len > 10 {
        return Err(too_large());
    }
    let bits = input.take(len as usize)?.iter().rev().fold(0_u128, |bits, &byte| bits << 8 | u128::from(byte));
    u64::try_from(bits >> len).map_err(|_| too_large())
}

/// Reads a length, delta, type id or object number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn read_u32(input: &mut Input<'_>) -> Result<u32> {
    Ok(match input.peek() {
        Some(byte) if byte & 1 == 1 => {
            input.advance(1);
            u32::from(byte >> 1)
        }
        _ => or_return!(read_long_u32(input)),
    })
}

#[inline(never)]
fn read_long_u32(input: &mut Input<'_>) -> Result<u32> {
    let value = read(input)?;
    u32::try_from(value).map_err(|_| beyond_32_bits(value))
}

#[cold]
#[inline(never)]
fn beyond_32_bits(value: u64) -> crate::Error {
    error!(Malformed, "a length, id or number is {value}, which passes 32 bits")
}
