//! `Decimal`, as .NET's `decimal`. Scale and sign are kept, so `1.500` and `-0` stay as they are.

use alloc::format;

use rust_decimal::Decimal;

use crate::{
    Sealed,
    error::{Result, error},
    impls::standard::scalar_codec,
    scalar::{Kind, Number, Scalar, float::decimal_parts},
};

const MAX_SCALE: i32 = 28;
/// The first magnitude that 96 bits cannot hold.
const TOO_LARGE: f64 = (1_u128 << 96) as f64;

impl Sealed for Decimal {}

impl Scalar for Decimal {
    const KIND: Kind = Kind::Decimal;

    #[inline]
    fn to_bits(self) -> u128 {
        let flags = u32::from(self.is_sign_negative()) << 31 | self.scale() << 16;
        let magnitude = self.mantissa().unsigned_abs();
        magnitude << 64 | magnitude >> 64 << 32 | u128::from(flags)
    }

    #[inline]
    fn from_bits(bits: u128) -> Result<Self> {
        let (negative, magnitude, scale) = decimal_parts(bits)?;
        let mut decimal = Self::from_i128_with_scale(magnitude as i128, scale);
        decimal.set_sign_negative(negative);
        Ok(decimal)
    }

    #[inline]
    fn from_number(number: Number) -> Result<Self> {
        match number.kind {
            Kind::F16 | Kind::F32 => from_float(f64::from_number(number)?, 7),
            Kind::F64 => from_float(f64::from_number(number)?, 15),
            _ => Self::from_bits(number.convert(Kind::Decimal)?),
        }
    }
}

scalar_codec!(Decimal, prepare = within_max_scale);

/// `rescale`, `round_sf` and `trunc_with_scale` can pass the largest scale that any reader accepts.
#[inline]
fn within_max_scale(decimal: Decimal) -> Result<Decimal> {
    let Some(excess @ 1..) = decimal.scale().checked_sub(MAX_SCALE as u32) else { return Ok(decimal) };
    let (mantissa, scale) = (decimal.mantissa(), decimal.scale());
    // No mantissa but zero has as many trailing zeros as `i128::MAX` has digits.
    let divisor = 10_i128.checked_pow(excess).unwrap_or(i128::MAX);
    if mantissa % divisor != 0 {
        return Err(error!(InvalidValue, "the decimal {mantissa}e-{scale} has digits beyond the largest scale, 28"));
    }
    let mut equal = Decimal::from_i128_with_scale(mantissa / divisor, MAX_SCALE as u32);
    equal.set_sign_negative(decimal.is_sign_negative());
    Ok(equal)
}

/// Rounds to the significant digits that .NET keeps, so that `0.1` is read as `0.1`.
#[inline(never)]
fn from_float(value: f64, digits: i32) -> Result<Decimal> {
    let convert = || {
        // Formatting rounds correctly, which scaling by a power of ten would not.
        let scientific = format!("{value:.*e}", digits as usize - 1);
        let (mantissa, exponent) = scientific.split_once('e').filter(|_| value.abs() < TOO_LARGE)?;
        let scale = digits - 1 - exponent.parse::<i32>().ok()?;
        let integer = |text: &str| text.replace('.', "").parse::<i128>().ok();
        let (mantissa, scale) = match scale {
            ..0 => (integer(mantissa)? * 10_i128.pow(scale.unsigned_abs()), 0),
            0..=MAX_SCALE => (integer(mantissa)?, scale),
            _ => (integer(&format!("{value:.*}", MAX_SCALE as usize))?, MAX_SCALE),
        };
        Decimal::try_from_i128_with_scale(mantissa, scale as u32).ok()
    };
    convert().map(|decimal| decimal.normalize()).ok_or_else(|| error!(Overflow, "{value:e} does not fit decimal"))
}
