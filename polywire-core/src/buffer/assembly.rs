//! Moves values between boxes without putting them on the stack, which safe Rust cannot do.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::mem::MaybeUninit;

/// A boxed struct or tuple whose fields are being moved in. Dropping it leaks those that were.
pub struct Assembly<T>(Box<MaybeUninit<T>>);

impl<T> Assembly<T> {
    /// Allocates a `T` with no field set.
    pub fn begin() -> Self {
        Self(Box::new_uninit())
    }

    /// Moves a value into one field. `_field` is never called: it makes the compiler check that `F` is
    /// exactly the field's type, lifetimes included.
    ///
    /// # Safety
    ///
    /// `offset` is that of the field that `_field` points at.
    pub unsafe fn set<F>(&mut self, offset: usize, _field: fn(&mut T) -> *mut F, value: Box<F>) {
        // SAFETY: a field lies inside the allocation, which is ours and so is not `value`'s.
        unsafe { move_to(value, self.0.as_mut_ptr().cast::<u8>().add(offset)) };
    }

    /// The finished value. `_fields` is never called: it is for a pattern that names every field, so
    /// that the compiler checks the list.
    ///
    /// # Safety
    ///
    /// Every field has been set.
    pub unsafe fn finish(self, _fields: fn(&T)) -> Box<T> {
        // SAFETY: a struct or tuple is initialised when its fields are.
        unsafe { self.0.assume_init() }
    }
}

/// Moves a value out of its box and frees the box.
///
/// # Safety
///
/// `target` is valid for writing the bytes of a `T`, outside the box. It need not be aligned.
pub(super) unsafe fn move_to<T>(value: Box<T>, target: *mut u8) {
    // SAFETY: `MaybeUninit<T>` has the layout of `T`, so this frees the box without dropping the value.
    let value = unsafe { Box::from_raw(Box::into_raw(value).cast::<MaybeUninit<T>>()) };
    // SAFETY: the source holds a `T`, and the caller vouches for the target.
    unsafe { core::ptr::copy_nonoverlapping(value.as_ptr().cast::<u8>(), target, size_of::<T>()) };
}
