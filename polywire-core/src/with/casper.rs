//! Casper's variable-length unsigned integers.

use smallvec::SmallVec;

use crate::{
    Adapter, Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::{Result, error},
    shape::{Describe, Flavor, Form, Shape},
};

/// Writes an unsigned integer as Casper's `U128`, `U256` and `U512` are: one byte of length, and
/// that many little-endian bytes without leading zeros.
///
/// It adapts `u64`, `u128`, and arrays of `u64` or `u8` with the least significant first. All read
/// each other, and a value that does not fit is `Overflow`. In formats other than Calltable the
/// same bytes are an ordinary byte sequence. Needs the feature `calltable`.
///
/// ```
/// use polywire::{Format, Polywire, format::Calltable, with::CasperUint};
///
/// #[derive(Polywire)]
/// #[schema(transparent)]
/// struct U512(#[field(with = CasperUint)] [u64; 8]);
///
/// let bytes = Calltable::default().encode(&U512([1024, 0, 0, 0, 0, 0, 0, 0]))?;
/// assert_eq!(bytes, [2, 0, 4]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct CasperUint;

/// Little-endian bytes, of which the last is not zero.
pub struct Digits(SmallVec<[u8; 64]>);

fn significant(digits: &[u8]) -> &[u8] {
    &digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1)]
}

impl Digits {
    fn of<const WIDTH: usize>(limbs: impl Iterator<Item = [u8; WIDTH]>) -> Self {
        let mut digits = SmallVec::new();
        limbs.for_each(|limb| digits.extend_from_slice(&limb));
        digits.truncate(significant(&digits).len());
        Self(digits)
    }

    fn limbs<const WIDTH: usize, const COUNT: usize>(&self) -> Result<[[u8; WIDTH]; COUNT]> {
        let (mut limbs, len) = ([[0; WIDTH]; COUNT], self.0.len());
        let room = limbs.as_flattened_mut().get_mut(..len);
        room.ok_or_else(|| error!(Overflow, "an integer of {len} bytes does not fit {}", WIDTH * COUNT))?
            .copy_from_slice(&self.0);
        Ok(limbs)
    }
}

impl Describe for Digits {
    const SHAPE: &'static Shape =
        &Shape::new::<Self>("CasperUint", Form::Same(<[u8]>::SHAPE)).with_flavor(Flavor::CasperUint);
}

impl Encode for Digits {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        writer.big_integer(slot, &self.0)
    }

    fn is_empty_value(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'de> Decode<'de> for Digits {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let digits = reader.big_integer(slot)?;
        reader.state().budget.charge(digits.len())?;
        Ok(Self(SmallVec::from_slice(significant(&digits))))
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self(SmallVec::new()))
    }
}

macro_rules! adapt {
    (integers: $($int:ty),*; limbs: $($limb:ty),*) => {
        $(impl Adapter<'_, $int> for CasperUint {
            #[doc(hidden)]
            type Wire = Digits;

            fn to_wire(value: &$int) -> Result<Self::Wire> {
                Ok(Digits::of([value.to_le_bytes()].into_iter()))
            }

            fn from_wire(digits: Self::Wire) -> Result<$int> {
                digits.limbs().map(|[bytes]| <$int>::from_le_bytes(bytes))
            }
        })*

        $(impl<const N: usize> Adapter<'_, [$limb; N]> for CasperUint {
            #[doc(hidden)]
            type Wire = Digits;

            fn to_wire(limbs: &[$limb; N]) -> Result<Self::Wire> {
                Ok(Digits::of(limbs.iter().map(|limb| limb.to_le_bytes())))
            }

            fn from_wire(digits: Self::Wire) -> Result<[$limb; N]> {
                digits.limbs().map(|limbs| limbs.map(<$limb>::from_le_bytes))
            }
        })*
    };
}

adapt!(integers: u64, u128; limbs: u8, u64);
