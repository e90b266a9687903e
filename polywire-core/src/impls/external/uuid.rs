//! `Uuid`, as .NET's `Guid`.

use uuid::Uuid;

use crate::{
    Sealed,
    error::Result,
    impls::standard::scalar_codec,
    scalar::{Kind, Scalar},
};

impl Sealed for Uuid {}

impl Scalar for Uuid {
    const KIND: Kind = Kind::Guid;

    #[inline]
    fn to_bits(self) -> u128 {
        u128::from_le_bytes(self.to_bytes_le())
    }

    #[inline]
    fn from_bits(bits: u128) -> Result<Self> {
        Ok(Self::from_bytes_le(bits.to_le_bytes()))
    }
}

scalar_codec!(Uuid);
