//! A view of a value under another type, so that it can have other trait impls.

#![allow(unsafe_code)]

/// A `T` whose integers Packed writes as varints.
#[repr(transparent)]
pub struct Compact<T: ?Sized>(pub T);

impl<T: ?Sized> Compact<T> {
    /// Views a value as compact.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(value: &T) -> &Self {
        // SAFETY: `Self` is transparent, so it has the layout and the pointer metadata of a `T`.
        unsafe { &*(core::ptr::from_ref(value) as *const Self) }
    }
}

impl<T> Compact<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn each_of(items: &[T]) -> &[Self] {
        // SAFETY: `Self` is transparent, so a slice of it has the layout of a slice of `T`.
        unsafe { &*(core::ptr::from_ref(items) as *const [Self]) }
    }
}
