//! Decoding a value directly into its final storage.
//!
//! A returned `Result<T>` is stored field by field and then copied with wide loads, which stall until
//! those stores complete. Filling a [`Place`] avoids the copy, and its `Result<Filled>` fits a register.

#![allow(unsafe_code)]

use alloc::{boxed::Box, vec::Vec};
use core::{marker::PhantomData, mem::MaybeUninit};

use super::Compact;
use crate::error::{Result, or_return};

/// Uninitialised storage for one `T`.
///
/// `'p` brands it: the lifetime is invariant, and a place is only ever passed to a closure that is
/// generic over it, so the [`Filled`] of one place cannot be returned for another.
#[repr(transparent)]
pub struct Place<'p, T>(&'p mut MaybeUninit<T>, Filled<'p>);

/// Proof that the [`Place`] with this `'p` holds a value.
pub struct Filled<'p>(PhantomData<fn(&'p ()) -> &'p ()>);

impl<'p, T> Place<'p, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill(self, value: T) -> Filled<'p> {
        self.0.write(value);
        self.1
    }

    /// Fills it before `confirm` runs, so that the value need not be saved across a call there. If that says no,
    /// the value is forgotten and the place comes back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_if(self, value: T, confirm: impl FnOnce() -> bool) -> core::result::Result<Filled<'p>, Self> {
        self.0.write(value);
        if confirm() { Ok(self.1) } else { Err(self) }
    }

    /// Fills it from a box, without passing the value through the stack.
    pub(crate) fn fill_from(self, value: Box<T>) -> Filled<'p> {
        // SAFETY: the place has room for a `T`, and is borrowed exclusively, so it is not in the box.
        unsafe { super::assembly::move_to(value, self.0.as_mut_ptr().cast()) };
        self.1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compact(self) -> Place<'p, Compact<T>> {
        // SAFETY: as in `inner`.
        Place(unsafe { &mut *core::ptr::from_mut(self.0).cast() }, self.1)
    }

    /// Fills it unless the result is an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(self, result: Result<T>) -> Result<Filled<'p>> {
        self.0.write(or_return!(result));
        Ok(self.1)
    }

    /// Fills it and then runs `check`, whose failure drops the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_and_check<C, R>(
        self,
        context: &mut C,
        fill: impl for<'q> FnOnce(&mut C, Place<'q, T>) -> Result<Filled<'q>>,
        check: impl FnOnce(&mut C) -> Result<R>,
    ) -> Result<(Filled<'p>, R)> {
        or_return!(fill(context, Place(self.0, Filled(PhantomData))));
        match check(context) {
            Ok(outcome) => Ok((self.1, outcome)),
            Err(error) => {
                // SAFETY: `fill` initialised it. Our `Filled` is not returned, so nobody else reads or drops it.
                unsafe { self.0.assume_init_drop() };
                Err(error)
            }
        }
    }
}

impl<'p, T> Place<'p, Compact<T>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn inner(self) -> Place<'p, T> {
        // SAFETY: `Compact` is transparent, so the same storage holds a `T` exactly when it holds a `Compact<T>`.
        Place(unsafe { &mut *core::ptr::from_mut(self.0).cast() }, self.1)
    }
}

/// The value that `fill` builds.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn in_place<T>(fill: impl for<'p> FnOnce(Place<'p, T>) -> Result<Filled<'p>>) -> Result<T> {
    let mut room = MaybeUninit::uninit();
    or_return!(fill(Place(&mut room, Filled(PhantomData))));
    // SAFETY: the proof comes only from filling this very place.
    Ok(unsafe { room.assume_init() })
}

/// Appends the value that `fill` builds.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn push_in_place<T>(
    items: &mut Vec<T>,
    fill: impl for<'p> FnOnce(Place<'p, T>) -> Result<Filled<'p>>,
) -> Result<()> {
    items.reserve(1);
    or_return!(fill(Place(&mut items.spare_capacity_mut()[0], Filled(PhantomData))));
    // SAFETY: the proof comes only from filling the first spare item.
    unsafe { items.set_len(items.len() + 1) };
    Ok(())
}
