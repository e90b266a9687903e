use super::{Category, Kind, float};
use crate::error::{Error, Result, error};

/// A scalar whose kind is known only at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub(crate) kind: Kind,
    pub(crate) bits: u128,
}

impl Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(kind: Kind, bits: u128) -> Self {
        Self { kind, bits }
    }

    /// Reads the first `kind.width()` of the bytes, little-endian.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn from_le_bytes(kind: Kind, bytes: &[u8]) -> Self {
        let mut wide = [0; 16];
        let width = kind.width().min(bytes.len());
        wide[..width].copy_from_slice(&bytes[..width]);
        Self::new(kind, kind.extend(u128::from_le_bytes(wide)))
    }

    /// The bits of the same value as a `target`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn convert(self, target: Kind) -> Result<u128> {
        match (self.kind.category(), target.category()) {
            (Category::Unsigned, Category::Unsigned) | (Category::Signed, Category::Signed) => {
                if target.extend(self.bits) == self.bits { Ok(self.bits) } else { Err(self.overflow(target)) }
            }
            _ if self.kind == target => Ok(self.bits),
            (Category::DateTime, Category::DateTime) => Ok(self.bits),
            (Category::Float, Category::Float) => float::convert(self, target),
            _ => Err(mismatch(self.kind, target)),
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn overflow(self, target: Kind) -> Error {
        if self.kind.is_signed() {
            error!(Overflow, "{} does not fit {}", self.bits as i128, target.name())
        } else {
            error!(Overflow, "{} does not fit {}", self.bits, target.name())
        }
    }
}

#[cold]
#[inline(never)]
fn mismatch(found: Kind, target: Kind) -> Error {
    error!(TypeMismatch, "expected {}, found {}", target.name(), found.name())
}
