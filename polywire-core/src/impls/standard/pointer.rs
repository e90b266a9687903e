//! References, `Box` and `Cow`, and what a pointer can be decoded to.

use alloc::{
    borrow::{Cow, ToOwned},
    boxed::Box,
    string::String,
    vec::Vec,
};

use crate::{
    Decode, Encode,
    codec::{Reader, Writer, missing, not_a_number},
    error::Result,
    limits::Budget,
    refs::{Edge, PointerFamily, decode_object, decode_whole},
    scalar::Number,
    shape::{Describe, Shape},
};

/// A type that can be decoded behind a pointer: any sized one, `str`, a slice or a `dyn Trait`.
///
/// Users cannot implement a trait of ours for `Rc<dyn Trait>`, but they can for `dyn Trait`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded by Polywire",
    note = "derive `Polywire` for it; for a trait object, call `polywire::dynamic!(dyn Trait)`"
)]
pub trait Pointee<'de>: Describe {
    /// Reads it into a box.
    fn decode_boxed<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<Self>>;

    /// Reads it behind a shared pointer, which owns it if `strong`.
    fn decode_shared<F: PointerFamily, R: Reader<'de>>(
        reader: &mut R,
        slot: R::Slot,
        strong: bool,
    ) -> Result<Edge<F, Self>>
    where
        Self: 'static;

    /// A weak pointer that leads nowhere. Rust makes an unsized one only from a real object.
    fn dangling<F: PointerFamily>(budget: &mut Budget) -> Result<F::Weak<Self>>
    where
        Self: 'static,
    {
        budget.charge(2 * size_of::<usize>())?;
        Ok(F::downgrade(&Self::absent_boxed(budget)?.into()))
    }

    /// As [`Decode::absent`].
    fn absent_boxed(_: &mut Budget) -> Result<Box<Self>> {
        Err(missing())
    }

    /// As [`Decode::from_number`].
    fn boxed_from_number(number: Number, _: &mut Budget) -> Result<Box<Self>> {
        Err(not_a_number(Self::SHAPE.name, number))
    }
}

impl<'de, T: Decode<'de>> Pointee<'de> for T {
    #[inline]
    fn decode_boxed<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<Self>> {
        let budget = &mut reader.state().budget;
        // Watching adds to a shared object's height, so it happens where the writer does it.
        if const { T::SHAPE.may_recurse_unwatched() } {
            budget.depth.watch_stack()?;
        }
        budget.charge(size_of::<T>())?;
        T::decode(reader, slot).map(Box::new)
    }

    fn decode_shared<F: PointerFamily, R: Reader<'de>>(
        reader: &mut R,
        slot: R::Slot,
        strong: bool,
    ) -> Result<Edge<F, Self>>
    where
        Self: 'static,
    {
        decode_object(reader, slot, strong)
    }

    fn dangling<F: PointerFamily>(_: &mut Budget) -> Result<F::Weak<Self>>
    where
        Self: 'static,
    {
        Ok(F::dangling())
    }

    fn absent_boxed(budget: &mut Budget) -> Result<Box<Self>> {
        budget.depth.watch_stack()?;
        budget.charge(size_of::<T>())?;
        T::absent(budget).map(Box::new)
    }

    fn boxed_from_number(number: Number, budget: &mut Budget) -> Result<Box<Self>> {
        budget.depth.watch_stack()?;
        budget.charge(size_of::<T>())?;
        T::from_number(number, budget).map(Box::new)
    }
}

macro_rules! unsized_pointees {
    ($([$($generics:tt)*] $type:ty, $owner:ty;)*) => {$(
        impl<'de, $($generics)*> Pointee<'de> for $type {
            #[inline]
            fn decode_boxed<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<Self>> {
                <$owner>::decode(reader, slot).map(Into::into)
            }

            fn decode_shared<F: PointerFamily, R: Reader<'de>>(reader: &mut R, slot: R::Slot, strong: bool) -> Result<Edge<F, Self>>
            where
                Self: 'static,
            {
                decode_whole::<F, Self, Self, $owner, R>(reader, slot, strong, |body| Box::<Self>::from(body).into())
            }

            fn absent_boxed(_: &mut Budget) -> Result<Box<Self>> {
                Ok(Box::default())
            }
        }
    )*};
}

unsized_pointees! {
    [] str, String;
    [T: Decode<'de>] [T], Vec<T>;
}

impl<'de, T: Pointee<'de> + ?Sized> Decode<'de> for Box<T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode_boxed(reader, slot)
    }

    fn absent(budget: &mut Budget) -> Result<Self> {
        T::absent_boxed(budget)
    }

    fn from_number(number: Number, budget: &mut Budget) -> Result<Self> {
        T::boxed_from_number(number, budget)
    }
}

impl<'de, T: Decode<'de> + Clone> Decode<'de> for Cow<'_, T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode(reader, slot).map(Cow::Owned)
    }

    fn absent(budget: &mut Budget) -> Result<Self> {
        T::absent(budget).map(Cow::Owned)
    }
}

macro_rules! dereferencing {
    ($($type:ty $(: $bound:path)?),*) => {$(
        impl<T: Describe + ?Sized $(+ $bound)?> Describe for $type {
            const SHAPE: &'static Shape = &Shape { is_pointer: true, ..Shape::same::<Self>(T::SHAPE) };
        }

        impl<T: Encode + ?Sized $(+ $bound)?> Encode for $type {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                if const { T::SHAPE.may_recurse_unwatched() } {
                    writer.state().depth.watch_stack()?;
                }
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

dereferencing!(&T, &mut T, Box<T>, Cow<'_, T>: ToOwned);
