use alloc::boxed::Box;

use super::{boxed, check_stack, is_assembled};
use crate::{
    UnknownFields,
    codec::{Decode, DecodeFields, DecodeVariants, FieldSource, ReadState, Reader},
    error::{Result, or_return},
    scalar::Number,
    shape::{Describe, Shape},
};

/// Decodes as a `T` does, into a box. Unlike `Box<T>` it is not charged to the memory limit, since
/// the value's owner is.
pub struct OnHeap<T>(pub Box<T>);

impl<T> OnHeap<T> {
    /// Unwraps a decoded `OnHeap<T>` to its box, and passes an error on.
    #[inline]
    pub fn into_box(result: Result<Self>) -> Result<Box<T>> {
        Ok(or_return!(result).0)
    }

    /// Boxes a value in a frame of its own, so that its copies are not on the stack while it is made.
    fn of(result: Result<T>) -> Result<Self> {
        Ok(Self(Box::new(or_return!(result))))
    }
}

impl<T: Describe> Describe for OnHeap<T> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<'de, T: Decode<'de>> Decode<'de> for OnHeap<T> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        Ok(Self(or_return!(T::decode_on_heap(reader, slot))))
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        Ok(Self(or_return!(T::absent_on_heap(state))))
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        check_stack::<T>(&state.budget.depth)?;
        boxed(|| T::from_number(number, state)).map(Self)
    }
}

impl<'de, T: DecodeFields<'de>> DecodeFields<'de> for OnHeap<T> {
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, inherited: Option<&mut UnknownFields>) -> Result<Self> {
        if const { is_assembled::<T>() } {
            Ok(Self(or_return!(T::decode_fields_on_heap(source, inherited))))
        } else {
            Self::of(T::decode_fields(source, inherited))
        }
    }
}

/// A variant is built on the stack and then boxed, so the caller must have checked the stack limit.
impl<'de, T: DecodeVariants<'de>> DecodeVariants<'de> for OnHeap<T> {
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self> {
        boxed(|| T::decode_variant(index, source)).map(Self)
    }

    fn other(original: UnknownFields) -> Result<Self> {
        boxed(|| T::other(original)).map(Self)
    }
}
