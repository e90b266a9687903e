//! UTF-8 validation, with fast paths for short ASCII text.

#![allow(unsafe_code)]

use super::{Input, copy::four_offsets};
use crate::error::{Error, ErrorKind, Result};

impl<'de> Input<'de> {
    /// Takes `len` bytes of UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn utf8(&mut self, len: usize) -> Result<&'de str> {
        let (ahead, start) = (self.rest(), self.position());
        let bytes = self.take(len)?;
        leading_text(ahead, len).ok_or_else(|| invalid(bytes, start))
    }
}

/// The first `len` bytes of `ahead`, if it has that many and they are UTF-8.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leading_text(ahead: &[u8], len: usize) -> Option<&str> {
    let bytes = ahead.get(..len)?;
    // SAFETY: `check_text` has passed them.
    check_text(ahead, len).map(|_| unsafe { core::str::from_utf8_unchecked(bytes) })
}

/// [`ascii_len`], if `ahead` begins with `len` bytes of UTF-8.
#[inline(never)]
pub(super) fn check_text(ahead: &[u8], len: usize) -> Option<usize> {
    let ascii = ascii_len(ahead);
    if ascii >= len { Some(ascii) } else { check_any_text(ahead.get(..len)?) }
}

#[inline(never)]
fn check_any_text(bytes: &[u8]) -> Option<usize> {
    (is_any_ascii(bytes) || is_utf8(bytes)).then_some(0)
}

#[inline(never)]
fn is_utf8(bytes: &[u8]) -> bool {
    let mut padded = [0; 64];
    // Fewer than 64 bytes would be checked one by one. Zeros after them change no verdict.
    let Some(start) = padded.get_mut(..bytes.len()).filter(|start| start.len() >= 16) else {
        return simdutf8::basic::from_utf8(bytes).is_ok();
    };
    start.copy_from_slice(bytes);
    simdutf8::basic::from_utf8(&padded).is_ok()
}

/// How many leading bytes are known to be ASCII. It tests 64 whatever the text's length, on which a branch would
/// predict badly.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn ascii_len(ahead: &[u8]) -> usize {
    use core::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};

    let Some(window) = ahead.first_chunk::<64>() else { return 0 };
    // SAFETY: SSE2 is enabled, and each unaligned load takes 16 of the window's bytes.
    let high_bits =
        |at: usize| unsafe { (_mm_movemask_epi8(_mm_loadu_si128(window[at..].as_ptr().cast())) as u64) << at };
    (high_bits(0) | high_bits(16) | high_bits(32) | high_bits(48)).trailing_zeros() as usize
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn ascii_len(_: &[u8]) -> usize {
    0
}

/// Quicker than `is_ascii` on short text.
#[inline]
pub(crate) fn is_any_ascii(bytes: &[u8]) -> bool {
    match bytes.len() {
        4..=16 => is_ascii_in_four_loads::<4>(bytes),
        17..=64 => is_ascii_in_four_loads::<16>(bytes),
        _ => bytes.is_ascii(),
    }
}

/// For `N` to `4 * N` bytes, where `N` is at most 16.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_ascii_in_four_loads<const N: usize>(bytes: &[u8]) -> bool {
    let mut bits = 0;
    for at in four_offsets::<N>(bytes.len()) {
        let mut word = [0; 16];
        word[..N].copy_from_slice(&bytes[at..at + N]);
        bits |= u128::from_ne_bytes(word);
    }
    bits & u128::from_ne_bytes([0x80; 16]) == 0
}

#[cold]
#[inline(never)]
fn invalid(bytes: &[u8], offset: usize) -> Error {
    let valid = core::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
    Error::fixed(ErrorKind::InvalidValue, "invalid UTF-8").at(offset + valid)
}

#[cfg(test)]
mod tests {
    use super::leading_text;

    #[test]
    fn a_bad_byte_counts_exactly_when_it_is_inside_the_text() {
        for (len, ahead) in (0..=70).flat_map(|len| [(len, len), (len, 80)]) {
            for bad in 0..ahead {
                let mut bytes = [b'a'; 80];
                bytes[bad] = 0x80;
                assert_eq!(leading_text(&bytes[..ahead], len).map(str::len), (bad >= len).then_some(len));
            }
        }
        assert_eq!(leading_text("é!".as_bytes(), 2), Some("é"));
        assert_eq!(leading_text(b"ab", 3), None);
    }

    #[test]
    fn a_character_that_is_cut_is_refused_at_every_length() {
        let text = "aé€😀".repeat(8);
        for len in 0..=text.len() {
            assert_eq!(leading_text(text.as_bytes(), len), text.get(..len));
        }
    }
}
