//! LEB128 varints (seven bits a byte, low bits first) and the zigzag mapping.

use alloc::vec::Vec;

use super::{Input, Output};
use crate::error::{Result, error, or_return};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn zigzag(value: i64) -> u64 {
    ((value << 1) ^ (value >> 63)) as u64
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn unzigzag(value: u64) -> i64 {
    (value >> 1) as i64 ^ -((value & 1) as i64)
}

fn leb128_bytes(value: u64) -> impl Iterator<Item = u8> {
    let rests = core::iter::successors(Some(value), |&rest| (rest >= 0x80).then_some(rest >> 7));
    rests.map(|rest| if rest >= 0x80 { rest as u8 | 0x80 } else { rest as u8 })
}

pub(crate) fn push_leb128(bytes: &mut Vec<u8>, value: u64) {
    bytes.extend(leb128_bytes(value));
}

impl Output<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leb128(&mut self, value: u64) -> Result<()> {
        if value < 0x80 { self.put_first(value, 1) } else { self.long_leb128(value) }
    }

    #[inline(never)]
    fn long_leb128(&mut self, value: u64) -> Result<()> {
        leb128_bytes(value).try_for_each(|byte| self.byte(byte))
    }
}

impl<'de> Input<'de> {
    /// A length and that many bytes.
    #[inline]
    pub(crate) fn leb128_prefixed(&mut self) -> Result<&'de [u8]> {
        let len = self.leb128()?;
        self.take(len.try_into().unwrap_or(usize::MAX))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leb128(&mut self) -> Result<u64> {
        Ok(match self.peek() {
            Some(byte) if byte < 0x80 => {
                self.advance(1);
                u64::from(byte)
            }
            _ => or_return!(self.long_leb128()),
        })
    }

    #[inline(never)]
    fn long_leb128(&mut self) -> Result<u64> {
        let start = self.position();
        let mut value = 0_u64;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            if shift == 63 && byte > 1 {
                break;
            }
            value |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(error!(Malformed, "a varint passes 64 bits").at(start))
    }
}
