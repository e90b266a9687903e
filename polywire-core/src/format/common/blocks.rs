//! Runs of scalars as blocks of bytes.

use crate::{buffer::Output, error::Result, scalar::Scalar, shape::Describe};

impl Output<'_> {
    #[inline]
    pub(crate) fn put_scalars<N: Scalar + Describe>(&mut self, values: &[N]) -> Result<()> {
        match N::POD {
            Some(plain) => self.put(plain.bytes(values)),
            None => values.iter().try_for_each(|&value| self.put_scalar(value)),
        }
    }
}
