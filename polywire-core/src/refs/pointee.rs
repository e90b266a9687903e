//! What `Box`, `Rc` and `Arc` can be decoded to.

use alloc::{boxed::Box, string::String, vec::Vec};

use super::{Edge, PointerFamily, decode_object};
use crate::{
    Decode,
    codec::{
        ReadState, Reader,
        large::{OnHeap, boxed, is_assembled, is_large, out_of_line},
        missing, not_a_number, only_if,
    },
    error::Result,
    limits::Budget,
    scalar::Number,
    shape::{Describe, Form},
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

    /// A dangling weak pointer. `Weak::new` needs a sized type, so the default downgrades a temporary object.
    fn dangling<F: PointerFamily>(state: &mut ReadState) -> Result<F::Weak<Self>>
    where
        Self: 'static,
    {
        state.budget.charge(2 * size_of::<usize>())?;
        Ok(F::downgrade(&Self::absent_boxed(state)?.into()))
    }

    /// As [`Decode::absent`].
    fn absent_boxed(_: &mut ReadState) -> Result<Box<Self>> {
        Err(missing())
    }

    /// As [`Decode::decode_over`].
    fn decode_over_boxed<R: Reader<'de>>(old: &mut Box<Self>, reader: &mut R, slot: R::Slot) -> Result<()> {
        Self::decode_boxed(reader, slot).map(|new| *old = new)
    }

    /// As [`Decode::absent_over`].
    fn absent_over_boxed(old: &mut Box<Self>, state: &mut ReadState) -> Result<()> {
        Self::absent_boxed(state).map(|new| *old = new)
    }

    /// As [`Decode::from_number`].
    fn boxed_from_number(number: Number, _: &mut ReadState) -> Result<Box<Self>> {
        Err(not_a_number(Self::SHAPE.name, number))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn pay_for_box<T: Describe>(budget: &mut Budget) -> Result<()> {
    // Checking the stack also updates a shared object's height, so the reader checks exactly where the
    // writer does.
    if const { T::SHAPE.may_recurse_unwatched() } {
        budget.depth.watch_stack()?;
    }
    budget.charge(size_of::<T>())
}

/// Whether a `T` is a struct that may be recursive, and whose copies at every level would pass the stack limit before
/// the depth limit.
const fn is_bulky<T: Describe>() -> bool {
    is_assembled::<T>() && !is_large::<T>() && core::mem::needs_drop::<T>() && matches!(T::SHAPE.form, Form::Record(_))
}

/// Reads by value, which is faster, until a quarter of the default stack limit is used.
fn decode_bulky<'de, T: Decode<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<T>> {
    if reader.state().budget.depth.has_stack(768 << 10) {
        boxed(|| T::decode(reader, slot))
    } else {
        out_of_line(|| T::decode_on_heap(reader, slot))
    }
}

impl<'de, T: Decode<'de>> Pointee<'de> for T {
    #[inline]
    fn decode_boxed<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<Self>> {
        pay_for_box::<T>(&mut reader.state().budget)?;
        // An enum is boxed early in a debug build, which copies even a small one into some twenty frames.
        if const { is_large::<T>() || cfg!(debug_assertions) && matches!(T::SHAPE.form, Form::Enum(_)) } {
            T::decode_on_heap(reader, slot)
        } else if const { is_bulky::<T>() } {
            only_if!(is_bulky::<T>(), decode_bulky::<T, R>, reader, slot)
        } else {
            T::decode(reader, slot).map(Box::new)
        }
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

    fn dangling<F: PointerFamily>(_: &mut ReadState) -> Result<F::Weak<Self>>
    where
        Self: 'static,
    {
        Ok(F::dangling())
    }

    fn absent_boxed(state: &mut ReadState) -> Result<Box<Self>> {
        state.budget.depth.watch_stack()?;
        state.budget.charge(size_of::<T>())?;
        if const { is_large::<T>() } { T::absent_on_heap(state) } else { T::absent(state).map(Box::new) }
    }

    #[inline]
    fn decode_over_boxed<R: Reader<'de>>(old: &mut Box<Self>, reader: &mut R, slot: R::Slot) -> Result<()> {
        pay_for_box::<T>(&mut reader.state().budget)?;
        T::decode_over(old, reader, slot)
    }

    fn absent_over_boxed(old: &mut Box<Self>, state: &mut ReadState) -> Result<()> {
        state.budget.depth.watch_stack()?;
        state.budget.charge(size_of::<T>())?;
        T::absent_over(old, state)
    }

    fn boxed_from_number(number: Number, state: &mut ReadState) -> Result<Box<Self>> {
        state.budget.depth.watch_stack()?;
        state.budget.charge(size_of::<T>())?;
        if const { is_large::<T>() } {
            OnHeap::into_box(OnHeap::from_number(number, state))
        } else {
            T::from_number(number, state).map(Box::new)
        }
    }
}

/// Implements [`Pointee`] for an unsized type that is decoded as its owned form.
macro_rules! unsized_pointees {
    ($([$($generics:tt)*] $type:ty, $owner:ty $(, reopen = $reopen:path)?;)*) => {$(const _: () = {
        use alloc::boxed::Box;

        use $crate::refs::{Edge, Pointee, PointerFamily, decode_whole};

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

            fn absent_boxed(state: &mut ReadState) -> Result<Box<Self>> {
                <$owner>::absent(state).map(Into::into)
            }

            $(fn decode_over_boxed<R: Reader<'de>>(old: &mut Box<Self>, reader: &mut R, slot: R::Slot) -> Result<()> {
                let mut owner = $reopen(core::mem::take(old));
                <$owner>::decode_over(&mut owner, reader, slot).map(|()| *old = owner.into())
            })?
        }
    };)*};
}
pub(crate) use unsized_pointees;

unsized_pointees! {
    [] str, String, reopen = String::from;
    [T: Decode<'de>] [T], Vec<T>, reopen = Vec::from;
}
