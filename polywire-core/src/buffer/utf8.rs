#![allow(unsafe_code)]

use super::Input;
use crate::error::{Error, ErrorKind, Result};

impl<'de> Input<'de> {
    /// Takes `len` bytes of UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn utf8(&mut self, len: usize) -> Result<&'de str> {
        let ahead = self.rest();
        let bytes = self.take(len)?;
        if is_ascii(bytes, ahead) {
            // SAFETY: ASCII is UTF-8.
            return Ok(unsafe { core::str::from_utf8_unchecked(bytes) });
        }
        validate(bytes, self.position() - len)
    }
}

/// `ahead` begins with `bytes`. Looking at 64 of it and ignoring those past the text takes no
/// branch on the length.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_ascii(bytes: &[u8], ahead: &[u8]) -> bool {
    use core::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};

    let Some(window) = ahead.first_chunk::<64>().filter(|_| bytes.len() < 64) else { return is_any_ascii(bytes) };
    // SAFETY: SSE2 is enabled, and each unaligned load takes 16 of the window's bytes.
    let high_bits =
        |at: usize| unsafe { (_mm_movemask_epi8(_mm_loadu_si128(window[at..].as_ptr().cast())) as u64) << at };
    (high_bits(0) | high_bits(16) | high_bits(32) | high_bits(48)) & ((1 << bytes.len()) - 1) == 0
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_ascii(bytes: &[u8], _: &[u8]) -> bool {
    is_any_ascii(bytes)
}

#[inline(never)]
fn is_any_ascii(bytes: &[u8]) -> bool {
    let Some(last) = bytes.last_chunk::<8>().filter(|_| bytes.len() <= 64) else { return bytes.is_ascii() };
    let words = bytes.as_chunks().0.iter().chain([last]);
    words.fold(0, |bits, &word| bits | u64::from_ne_bytes(word)) & 0x8080_8080_8080_8080 == 0
}

#[inline(never)]
fn validate(bytes: &[u8], offset: usize) -> Result<&str> {
    simdutf8::basic::from_utf8(bytes).map_err(|_| {
        let valid = core::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
        Error::fixed(ErrorKind::InvalidValue, "invalid UTF-8").at(offset + valid)
    })
}
