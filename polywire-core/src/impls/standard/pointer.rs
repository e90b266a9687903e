//! References, `Box` and `Cow`.

use alloc::{
    borrow::{Cow, ToOwned},
    boxed::Box,
};

use crate::{
    Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::Result,
    refs::Pointee,
    scalar::Number,
    shape::{Describe, Shape},
};

impl<'de, T: Pointee<'de> + ?Sized> Decode<'de> for Box<T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode_boxed(reader, slot)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        T::absent_boxed(state)
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        T::boxed_from_number(number, state)
    }
}

impl<'de, T: Decode<'de> + Clone> Decode<'de> for Cow<'_, T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode(reader, slot).map(Cow::Owned)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        T::absent(state).map(Cow::Owned)
    }
}

macro_rules! dereferencing {
    ($($type:ty $(: $bound:path)? $(=> $allocates:literal)?),*) => {$(
        impl<T: Describe + ?Sized $(+ $bound)?> Describe for $type {
            const SHAPE: &'static Shape = &Shape { is_pointer: true, ..Shape::same::<Self>(T::SHAPE) };
        }

        impl<T: Encode + ?Sized $(+ $bound)?> Encode for $type {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                if const { T::SHAPE.may_recurse_unwatched() } {
                    writer.state().depth.watch_stack()?;
                }
                // A boxed slice or string is charged as a collection.
                $(if const { $allocates && (size_of::<&T>() == size_of::<usize>() || matches!(T::SHAPE.form, crate::shape::Form::Dynamic { .. })) } {
                    if let Some(meter) = writer.meter() {
                        meter.pointer(size_of_val::<T>(self), 0);
                    }
                })?
                T::encode(self, writer, slot)
            }

            #[inline]
            fn is_empty_value(&self) -> bool {
                T::is_empty_value(self)
            }

            #[inline]
            fn as_shared_text(&self) -> Option<&str> {
                T::as_shared_text(self)
            }
        }
    )*};
}

dereferencing!(&T, &mut T, Box<T> => true, Cow<'_, T>: ToOwned);
