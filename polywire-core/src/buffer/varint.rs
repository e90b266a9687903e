//! The integers of a `compact` type: LEB128 in its shortest form, after zigzag if they are signed.
//!
//! A varint's length predicts badly, so up to eight bytes are made and read as one word, without a branch.

use core::num::NonZero;

use super::{Input, Output, Peek, Put, cold_path, unzigzag, zigzag};
use crate::{
    error::{Result, error, or_return},
    scalar::{Kind, Number, Scalar},
};

/// The bit of each byte that says that another follows.
pub(crate) const MORE: u64 = 0x8080_8080_8080_8080;
/// The bits of a value that fit eight bytes.
const WORD_BITS: u32 = 56;

/// The greatest value of a kind, or of its zigzag, as far as 64 bits go.
const fn greatest(kind: Kind) -> u64 {
    if kind.width() < 8 { (1 << (8 * kind.width())) - 1 } else { u64::MAX }
}

/// The varint of a value of at most [`WORD_BITS`], and its length. `width` is that of the value's type.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn to_word(value: u64, width: usize) -> (u64, usize) {
    // Each step opens a gap in the middle of every group of bits.
    let halves = if width <= 2 { value } else { value & 0x0FFF_FFFF | (value >> 28) << 32 };
    let quarters = halves + 3 * (halves & 0x0FFF_C000_0FFF_C000);
    let bytes = quarters + (quarters & 0x3F80_3F80_3F80_3F80);
    let top = (bytes | 1).ilog2();
    (bytes | MORE & ((1 << top) - 1), top as usize / 8 + 1)
}

/// The least value that needs each number of bytes after the first.
const LEAST: [u64; 10] = [0, 1 << 7, 1 << 14, 1 << 21, 1 << 28, 1 << 35, 1 << 42, 1 << 49, 1 << 56, 1 << 63];

/// The low seven bits of each byte of a word, side by side.
#[cfg_attr(not(debug_assertions), inline(always))]
fn join(word: u64) -> u64 {
    let quarters = (word & !MORE) - (word >> 1 & 0x3F80_3F80_3F80_3F80);
    let halves = quarters - 3 * (quarters >> 2 & 0x0FFF_C000_0FFF_C000);
    halves & 0xFFFF_FFFF | (halves >> 32) << 28
}

/// The varint at the start of a word and the number of its bytes after the first, if it ends in the word.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn from_word(word: u64) -> Option<(u64, usize)> {
    let ends = NonZero::new(!word & MORE)?;
    Some((join(word & (ends.get() - 1)), ends.trailing_zeros() as usize / 8))
}

/// [`from_word`] for four bytes, which takes fewer instructions.
#[cfg_attr(not(debug_assertions), inline(always))]
fn from_half_word(word: u32) -> Option<(u64, usize)> {
    let ends = NonZero::new(!word & MORE as u32)?;
    let own = word & (ends.get() - 1);
    let halves = (own & !MORE as u32) - (own >> 1 & 0x3F80_3F80);
    Some(((halves & 0xFFFF | (halves >> 16) << 14).into(), ends.trailing_zeros() as usize / 8))
}

/// [`from_word`] for any length, and at the input's end. If there is no varint of 64 bits, it gives an overlong 0.
#[cold]
#[inline(never)]
fn from_bytes(bytes: &[u8]) -> (u64, usize) {
    let word = match bytes.first_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => bytes.iter().rfold(MORE, |word, &byte| word << 8 | u64::from(byte)),
    };
    from_word(word).unwrap_or_else(|| match *bytes.get(8..).unwrap_or_default() {
        [ninth @ ..0x80, ..] => (join(word) | u64::from(ninth) << WORD_BITS, 8),
        [ninth, 1, ..] => (join(word) | u64::from(ninth) << WORD_BITS, 9),
        _ => (0, 1),
    })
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

/// Writes an integer of at most 64 bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn put_varint<N: Scalar>(out: &mut impl Put, number: N) {
    _ = in_words(number, |word, len| {
        out.put(word, len);
        Ok(())
    });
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

impl Peek<'_> {
    /// Reads `count` integers of at most 64 bits, with no branch on whether that is one or none. None gives 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn varint(&mut self, kind: Kind, count: u8) -> Option<Number> {
        let mask = u64::from(count).wrapping_neg();
        let found = if kind.width() <= 4 {
            self.next().and_then(|word| from_half_word(u32::from_le_bytes(word) & mask as u32))
        } else {
            self.word().and_then(|word| from_word(word & mask))
        };
        let (value, more) = match found {
            Some(found) => found,
            None => {
                cold_path();
                let (value, more) = if count == 0 { (0, 0) } else { from_bytes(self.rest()) };
                (value, more.min(9))
            }
        };
        self.skip(more + usize::from(count));
        let bits = if kind.is_signed() { unzigzag(value) as u128 } else { value.into() };
        (LEAST[more]..=greatest(kind)).contains(&value).then_some(Number::new(kind, bits))
    }
}

impl Input<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn varint(&mut self, kind: Kind) -> Result<Number> {
        let mut peek = Peek::new(self.rest());
        let Some(number) = peek.varint(kind, 1) else { return self.any_varint(kind) };
        self.advance(peek.passed());
        Ok(number)
    }

    /// Reads a varint of up to 128 bits, or says what is wrong with it.
    #[inline(never)]
    fn any_varint(&mut self, kind: Kind) -> Result<Number> {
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
