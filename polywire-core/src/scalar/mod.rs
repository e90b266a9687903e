//! Values of at most 128 bits. Formats see each as a [`Kind`] and its bits, so one method of a
//! reader or writer serves them all, and all formats share the conversion rules here.

pub(crate) mod clock;
mod display;
pub(crate) mod float;
pub(crate) mod guid;
mod kind;
mod number;
mod primitives;
pub(crate) mod ticks;

pub(crate) use kind::Category;
pub use kind::Kind;
pub use number::Number;

use crate::error::Result;

/// A Rust type that is one scalar on the wire.
pub trait Scalar: Copy + crate::Sealed {
    /// What it is on the wire.
    const KIND: Kind;

    /// The bits that [`Kind`] describes; signed kinds are sign-extended.
    fn to_bits(self) -> u128;

    /// The reverse of `to_bits`. Fails on an invalid pattern, such as 2 for a `bool`.
    fn from_bits(bits: u128) -> Result<Self>;

    /// Converts from any scalar under the evolution rules.
    #[inline]
    fn from_number(number: Number) -> Result<Self> {
        Self::from_bits(number.convert(Self::KIND)?)
    }
}
