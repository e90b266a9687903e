//! References, `Box` and `Cow`.

use alloc::{
    borrow::{Cow, ToOwned},
    boxed::Box,
};

use crate::{
    Decode, Encode,
    codec::{Flat, ReadState, Reader, Writer, reuse::replace},
    error::Result,
    refs::Pointee,
    scalar::Number,
    shape::{Describe, Form, Shape},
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

    #[inline]
    fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
        T::decode_over_boxed(old, reader, slot)
    }

    fn absent_over(old: &mut Self, state: &mut ReadState) -> Result<()> {
        T::absent_over_boxed(old, state)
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

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        T::from_number(number, state).map(Cow::Owned)
    }

    #[inline]
    fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
        if let Cow::Owned(old) = old { T::decode_over(old, reader, slot) } else { replace(old, reader, slot) }
    }
}

macro_rules! dereferencing {
    ($($type:ty $(: $bound:path)? $(=> $allocates:literal)?, borrows = $borrows:expr;)*) => {$(
        impl<T: Describe + ?Sized $(+ $bound)?> Describe for $type {
            const SHAPE: &'static Shape = &Shape { is_pointer: true, ..Shape::same::<Self>(T::SHAPE) };
            const BORROWS: bool = $borrows;
        }

        impl<T: Encode + ?Sized $(+ $bound)?> Encode for $type {
            // A pointer to a `String` or a `Vec` has a cost of its own to meter.
            const FLAT: Option<Flat> = if is_str_or_slice::<T>() { T::FLAT } else { None };

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn flat_bytes(&self) -> Option<&[u8]> {
                T::flat_bytes(self)
            }

            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                if const { T::SHAPE.may_recurse_unwatched() } {
                    writer.state().depth.watch_stack()?;
                }
                // A boxed slice or string is charged as a collection.
                $(if const { $allocates && (size_of::<&T>() == size_of::<usize>() || matches!(T::SHAPE.form, crate::shape::Form::Dynamic { .. })) } {
                    if let Some(meter) = writer.meter() {
                        meter.pointer(T::SHAPE, size_of_val::<T>(self));
                    }
                })?
                T::encode(self, writer, slot)
            }

            #[inline]
            fn referent_size(&self) -> usize {
                // A `Cow` has room for its own value, and a box or a slice is charged on its own.
                let is_reference = const { !core::mem::needs_drop::<Self>() && size_of::<Self>() == size_of::<usize>() };
                let referent: &T = self;
                if is_reference { size_of_val(referent) + T::referent_size(referent) } else { 0 }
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

dereferencing! {
    &T, borrows = true;
    &mut T, borrows = true;
    Box<T> => true, borrows = T::BORROWS;
    Cow<'_, T>: ToOwned, borrows = T::BORROWS || is_str_or_slice::<T>();
}

const fn is_str_or_slice<T: Describe + ?Sized>() -> bool {
    size_of::<&T>() > size_of::<usize>() && matches!(T::SHAPE.form, Form::Str | Form::Seq(..))
}
