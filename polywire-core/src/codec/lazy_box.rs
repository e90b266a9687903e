use alloc::boxed::Box;
use core::{
    mem::ManuallyDrop,
    ops::{Deref, DerefMut},
};

/// An `Option<Box<T>>` for tables that most messages never need. Dropping an empty one is one inlined test,
/// which is cheaper than a call to the usual drop glue.
pub(crate) struct LazyBox<T>(ManuallyDrop<Option<Box<T>>>);

impl<T> LazyBox<T> {
    pub(crate) const NONE: Self = Self(ManuallyDrop::new(None));

    #[cold]
    #[inline(never)]
    fn release(&mut self) {
        *self.0 = None;
    }
}

impl<T> Default for LazyBox<T> {
    fn default() -> Self {
        Self::NONE
    }
}

impl<T> Deref for LazyBox<T> {
    type Target = Option<Box<T>>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for LazyBox<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T> Drop for LazyBox<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            self.release();
        }
    }
}
