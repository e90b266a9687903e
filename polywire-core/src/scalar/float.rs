//! Conversion among the floats, with .NET's `Half` and `decimal`.

use alloc::format;

use super::{Kind, Number};
use crate::error::{Result, error};

/// Converts any float or decimal into `f32` or `f64`. Conversion into `f16` and `Decimal` is with
/// those types' codecs, which start from the `f64` that this gives.
#[inline(never)]
pub(super) fn convert(number: Number, target: Kind) -> Result<u128> {
    let wide = match number.kind {
        Kind::F16 => from_half(number.bits as u16),
        Kind::F32 => f64::from(f32::from_bits(number.bits as u32)),
        // Straight to `f32`: going by way of `f64` would round twice.
        Kind::Decimal if target == Kind::F32 => return from_decimal(number.bits).map(|x: f32| x.to_bits().into()),
        Kind::Decimal => from_decimal(number.bits)?,
        _ => f64::from_bits(number.bits as u64),
    };
    match target {
        Kind::F64 => Ok(wide.to_bits().into()),
        // As in Orleans, a value beyond the largest `f32` overflows even if it would round to it.
        Kind::F32 if wide.abs() <= f32::MAX.into() || !wide.is_finite() => Ok((wide as f32).to_bits().into()),
        _ => Err(error!(Overflow, "{wide:e} does not fit {}", target.name())),
    }
}

fn from_half(bits: u16) -> f64 {
    let (exponent, fraction) = (u64::from(bits >> 10 & 0x1F), u64::from(bits & 0x3FF));
    let magnitude = match exponent {
        0 => fraction as f64 / f64::from(1 << 24),
        0x1F => f64::from_bits(0x7FF << 52 | fraction << 42),
        _ => f64::from_bits((exponent + 1023 - 15) << 52 | fraction << 42),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}

fn from_decimal<F: core::str::FromStr>(bits: u128) -> Result<F> {
    let (negative, magnitude, scale) = decimal_parts(bits)?;
    // The parser rounds correctly, which a division would not.
    let text = format!("{}{magnitude}e-{scale}", if negative { "-" } else { "" });
    text.parse().map_err(|_| error!(InvalidValue, "the decimal {text} is no float"))
}

/// Sign, magnitude and scale of a decimal.
pub(crate) fn decimal_parts(bits: u128) -> Result<(bool, u128, u32)> {
    let flags = bits as u32;
    let scale = flags >> 16 & 0xFF;
    if scale > 28 || flags & 0x7F00_FFFF != 0 {
        return Err(error!(InvalidValue, "a decimal has scale {scale} (at most 28) and flags {flags:#010x}"));
    }
    Ok((flags >> 31 == 1, u128::from((bits >> 32) as u32) << 64 | bits >> 64, scale))
}
