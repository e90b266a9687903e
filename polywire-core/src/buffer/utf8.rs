#![allow(unsafe_code)]

use super::Input;
use crate::error::{Error, ErrorKind, Result};

impl<'de> Input<'de> {
    /// Takes `len` bytes of UTF-8.
    #[inline(always)]
    pub(crate) fn utf8(&mut self, len: usize) -> Result<&'de str> {
        let bytes = self.take(len)?;
        if bytes.is_ascii() {
            // SAFETY: ASCII is UTF-8.
            return Ok(unsafe { core::str::from_utf8_unchecked(bytes) });
        }
        validate(bytes, self.position() - len)
    }
}

#[inline(never)]
fn validate(bytes: &[u8], offset: usize) -> Result<&str> {
    simdutf8::basic::from_utf8(bytes).map_err(|_| {
        let valid = core::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
        Error::fixed(ErrorKind::InvalidValue, "invalid UTF-8").at(offset + valid)
    })
}
