//! Scalars as fixed-width little-endian bytes.

use super::{Input, Output};
use crate::{
    error::Result,
    scalar::{Number, Scalar},
};

impl Output<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_scalar<N: Scalar>(&mut self, value: N) -> Result<()> {
        let (bits, width) = (value.to_bits(), N::KIND.width());
        if width <= 8 {
            self.put_first(bits as u64, width)
        } else {
            self.put_headed(bits as u64, 8, &bits.to_le_bytes()[8..width])
        }
    }
}

impl Input<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scalar<N: Scalar>(&mut self) -> Result<N> {
        N::from_bits(Number::from_le_bytes(N::KIND, self.take(N::KIND.width())?).bits)
    }
}
