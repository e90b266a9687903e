//! The integers of a `compact` type: LEB128 in its shortest form, after zigzag if they are signed.
//!
//! A varint's length predicts badly, so up to eight bytes are made and read as one word, without a branch.

use super::{Input, Output, Peek, Window, unzigzag, zigzag};
use crate::{
    error::{Result, error, or_return},
    scalar::{Kind, Number, Scalar},
};

/// The bit of each byte that says that another follows.
const MORE: u64 = 0x8080_8080_8080_8080;
/// The bits of a value that fit eight bytes.
const WORD_BITS: u32 = 56;

/// The greatest value of a kind, or of its zigzag, as far as 64 bits go.
const fn greatest(kind: Kind) -> u64 {
    if kind.width() < 8 { (1 << (8 * kind.width())) - 1 } else { u64::MAX }
}

/// The varint of a value of at most [`WORD_BITS`], and its length. `width` is that of the value's type.
#[cfg_attr(not(debug_assertions), inline(always))]
fn to_word(value: u64, width: usize) -> (u64, usize) {
    // Each step opens a gap in the middle of every group of bits.
    let halves = if width <= 2 { value } else { value & 0x0FFF_FFFF | (value >> 28) << 32 };
    let quarters = halves + 3 * (halves & 0x0FFF_C000_0FFF_C000);
    let bytes = quarters + (quarters & 0x3F80_3F80_3F80_3F80);
    let top = (bytes | 1).ilog2();
    (bytes | MORE & ((1 << top) - 1), top as usize / 8 + 1)
}

/// The varint at the start of a word and its length, unless it is longer than the word or than it need be.
#[cfg_attr(not(debug_assertions), inline(always))]
fn from_word(word: u64) -> Option<(u64, usize)> {
    let ends = core::num::NonZero::new(!word & MORE)?;
    let (bytes, end) = (word & !MORE & (ends.get() ^ (ends.get() - 1)), ends.trailing_zeros());
    if (bytes | 1) >> (end - 7) == 0 {
        return None;
    }
    let quarters = bytes - ((bytes & 0x7F00_7F00_7F00_7F00) >> 1);
    let halves = quarters - 3 * ((quarters & 0x3FFF_0000_3FFF_0000) >> 2);
    Some((halves & 0x0FFF_FFFF | (halves >> 32) << 28, end as usize / 8 + 1))
}

/// A varint that [`from_word`] cannot read: a long one, or one at the input's end. Its length is 0 if it is invalid.
#[inline(never)]
fn from_bytes(bytes: &[u8]) -> (u64, usize) {
    let mut value = 0;
    for (index, &byte) in bytes.iter().enumerate().take(10) {
        value |= u64::from(byte & 0x7F) << (7 * index);
        if byte < 0x80 {
            let is_valid = (byte != 0 || index == 0) && (byte <= 1 || index < 9);
            return (value, if is_valid { index + 1 } else { 0 });
        }
    }
    (0, 0)
}

/// Passes the varint of a number of at most 64 bits to `put`, as one or two words with their lengths.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_words<N: Scalar>(number: N, mut put: impl FnMut(u64, usize) -> Result<()>) -> Result<()> {
    let (bits, width) = (number.to_bits() as u64, N::KIND.width());
    let value = if N::KIND.is_signed() { zigzag(bits as i64) } else { bits } & greatest(N::KIND);
    if value >> WORD_BITS == 0 {
        let (word, len) = to_word(value, width);
        return put(word, len);
    }
    or_return!(put(to_word(value & ((1 << WORD_BITS) - 1), width).0 | MORE, 8));
    // The top bit is both the flag of the ninth byte and all of the tenth.
    put(value >> WORD_BITS | (value >> 63) << 8, 1 + (value >> 63) as usize)
}

impl Window<'_> {
    /// Writes an integer of at most 64 bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn varint<N: Scalar>(&mut self, number: N) {
        _ = in_words(number, |word, len| {
            self.put(word, len);
            Ok(())
        });
    }
}

impl Output<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn varint<N: Scalar>(&mut self, number: N) -> Result<()> {
        if const { N::KIND.width() <= 8 } {
            return in_words(number, |word, len| self.put_first(word, len));
        }
        let bits = number.to_bits();
        self.wide_varint(if N::KIND.is_signed() { bits << 1 ^ (bits as i128 >> 127) as u128 } else { bits })
    }

    fn wide_varint(&mut self, mut value: u128) -> Result<()> {
        while value >> WORD_BITS != 0 {
            self.put_first(to_word(value as u64 & ((1 << WORD_BITS) - 1), 8).0 | MORE, 8)?;
            value >>= WORD_BITS;
        }
        let (word, len) = to_word(value as u64, 8);
        self.put_first(word, len)
    }
}

/// The bits and the length of the varint at the start of `bytes`, if it is valid and has at most 64 bits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leading(bytes: &[u8], kind: Kind) -> Option<(u128, usize)> {
    let (value, len) = match bytes.first_chunk().and_then(|&word| from_word(u64::from_le_bytes(word))) {
        Some(found) => found,
        None => Some(from_bytes(bytes)).filter(|&(_, len)| len > 0)?,
    };
    (value <= greatest(kind)).then(|| (if kind.is_signed() { unzigzag(value) as u128 } else { value.into() }, len))
}

impl Peek<'_> {
    /// Reads an integer of at most 64 bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn varint<N: Scalar>(&mut self) -> Option<N> {
        let (bits, len) = leading(self.rest()?, N::KIND)?;
        self.skip(len);
        N::from_bits(bits).ok()
    }
}

impl Input<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn varint(&mut self, kind: Kind) -> Result<Number> {
        let Some((bits, len)) = leading(self.rest(), kind) else { return self.any_varint(kind) };
        self.advance(len);
        Ok(Number::new(kind, bits))
    }

    /// Reads a varint of up to 128 bits, or says what is wrong with it.
    #[inline(never)]
    pub(crate) fn any_varint(&mut self, kind: Kind) -> Result<Number> {
        let (start, bits, mut value) = (self.position(), 8 * kind.width(), 0_u128);
        for shift in (0..bits).step_by(7) {
            let byte = self.byte()?;
            if bits - shift < 7 && byte >> (bits - shift) != 0 {
                break;
            }
            value |= u128::from(byte & 0x7F) << shift;
            match byte {
                0 if shift > 0 => return Err(error!(Malformed, "a varint is longer than its value needs").at(start)),
                0x80.. => {}
                _ if kind.is_signed() => return Ok(Number::new(kind, value >> 1 ^ (value & 1).wrapping_neg())),
                _ => return Ok(Number::new(kind, value)),
            }
        }
        Err(error!(Malformed, "a varint passes the {bits} bits of {}", kind.name()).at(start))
    }
}
