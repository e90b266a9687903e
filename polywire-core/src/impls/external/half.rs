//! `f16`, as .NET's `Half`; `bf16`, which .NET's serializer lacks, as the `f32` that it equals.

use half::{bf16, f16};

use crate::{
    Sealed,
    buffer::PodNumber,
    codec::derived::DenseItem,
    error::{Result, error},
    impls::standard::scalar_codec,
    scalar::{Kind, Number, Scalar},
};

impl Sealed for f16 {}

impl Scalar for f16 {
    const KIND: Kind = Kind::F16;

    #[inline]
    fn to_bits(self) -> u128 {
        Self::to_bits(self).into()
    }

    #[inline]
    fn from_bits(bits: u128) -> Result<Self> {
        Ok(Self::from_bits(bits as u16))
    }

    #[inline]
    fn from_number(number: Number) -> Result<Self> {
        match number.kind {
            Kind::F16 => Scalar::from_bits(number.bits),
            _ => before_narrowing(number, Self::MAX.into(), "f16").map(Self::from_f64),
        }
    }
}

impl Sealed for bf16 {}

impl Scalar for bf16 {
    const KIND: Kind = Kind::F32;

    #[inline]
    fn to_bits(self) -> u128 {
        u128::from(Self::to_bits(self)) << 16
    }

    #[inline]
    fn from_bits(bits: u128) -> Result<Self> {
        Self::from_number(Number::new(Kind::F32, bits))
    }

    #[inline]
    fn from_number(number: Number) -> Result<Self> {
        match number.kind {
            Kind::F32 if number.bits as u16 == 0 => Ok(Self::from_bits((number.bits >> 16) as u16)),
            _ => before_narrowing(number, Self::MAX.into(), "bf16").map(Self::from_f64),
        }
    }
}

scalar_codec!(f16, pod = f16::PROOF; bf16, flavor = Bf16);

impl DenseItem for f16 {}

/// Converts to an `f64` that `half` will round correctly. A finite number beyond `largest` is `Overflow`.
#[inline(never)]
fn before_narrowing(number: Number, largest: f64, name: &str) -> Result<f64> {
    if !number.kind.converts_to(Kind::F16) {
        return Err(crate::codec::not_a_number(name, number));
    }
    let value = f64::from_number(number)?;
    if value.is_finite() && value.abs() > largest {
        return Err(error!(Overflow, "{value:e} does not fit {name}"));
    }
    // `half` ignores the low 32 bits, and would take a value just above a tie for the tie. Folding
    // them into the next bit keeps the side that the value is on.
    let (high, low) = (value.to_bits() >> 32, value.to_bits() as u32);
    Ok(f64::from_bits((high | u64::from(low != 0)) << 32))
}
