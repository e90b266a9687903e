//! `Rc` and `Arc` behind one interface.

use alloc::{boxed::Box, rc, sync};
use core::ops::Deref;

use super::cyclic;
use crate::{
    Decode, Sealed,
    codec::Reader,
    error::{Error, Result, error},
    shape::Shape,
};

/// `Rc` or `Arc`, with its `Weak`.
pub trait PointerFamily: Sealed + 'static {
    /// The owning pointer.
    type Strong<T: ?Sized + 'static>: Clone + Deref<Target = T> + From<Box<T>> + 'static;
    /// The weak pointer.
    type Weak<T: ?Sized + 'static>: Clone + 'static;

    /// Whether its counts are atomic.
    const ATOMIC: bool;

    /// As `Rc::new`.
    fn share<T: 'static>(value: T) -> Self::Strong<T>;
    /// As `Rc::new_cyclic`, but `read` may fail, and gets no weak pointer if a failure could not be undone.
    fn share_cyclic<'de, T: Decode<'de> + 'static, R: Reader<'de>>(
        reader: &mut R,
        read: impl FnOnce(&mut R, Option<&Self::Weak<T>>) -> Result<T>,
    ) -> Result<Self::Strong<T>>;
    /// As `Weak::new`.
    fn dangling<T: 'static>() -> Self::Weak<T>;
    /// As `Rc::downgrade`.
    fn downgrade<T: ?Sized + 'static>(strong: &Self::Strong<T>) -> Self::Weak<T>;
}

/// The family of `Rc`.
pub struct RcFamily;
/// The family of `Arc`.
pub struct ArcFamily;

macro_rules! family {
    ($family:ident, $module:ident::$strong:ident, $atomic:literal, $cyclic:path) => {
        impl Sealed for $family {}

        impl PointerFamily for $family {
            type Strong<T: ?Sized + 'static> = $module::$strong<T>;
            type Weak<T: ?Sized + 'static> = $module::Weak<T>;

            const ATOMIC: bool = $atomic;

            fn share<T: 'static>(value: T) -> Self::Strong<T> {
                $module::$strong::new(value)
            }

            fn share_cyclic<'de, T: Decode<'de> + 'static, R: Reader<'de>>(
                reader: &mut R,
                read: impl FnOnce(&mut R, Option<&Self::Weak<T>>) -> Result<T>,
            ) -> Result<Self::Strong<T>> {
                $cyclic(reader, read)
            }

            fn dangling<T: 'static>() -> Self::Weak<T> {
                $module::Weak::new()
            }

            fn downgrade<T: ?Sized + 'static>(strong: &Self::Strong<T>) -> Self::Weak<T> {
                $module::$strong::downgrade(strong)
            }
        }
    };
}

family!(RcFamily, rc::Rc, false, cyclic::rc);
family!(ArcFamily, sync::Arc, true, cyclic::arc);

/// A pointer to a decoded object.
pub enum Edge<F: PointerFamily, T: ?Sized + 'static> {
    /// The object exists, if only as a placeholder.
    Strong(F::Strong<T>),
    /// The object is still being read, so only a weak pointer can lead to it.
    Unfinished(F::Weak<T>),
}

impl<F: PointerFamily, T: ?Sized + 'static> Clone for Edge<F, T> {
    fn clone(&self) -> Self {
        match self {
            Self::Strong(strong) => Self::Strong(strong.clone()),
            Self::Unfinished(weak) => Self::Unfinished(weak.clone()),
        }
    }
}

impl<F: PointerFamily, T: ?Sized + 'static> Edge<F, T> {
    pub(crate) fn into_strong(self, shape: &Shape) -> Result<F::Strong<T>> {
        match self {
            Self::Strong(strong) => Ok(strong),
            Self::Unfinished(_) => Err(strong_cycle(shape)),
        }
    }

    pub(crate) fn into_weak(self) -> F::Weak<T> {
        match self {
            Self::Strong(strong) => F::downgrade(&strong),
            Self::Unfinished(weak) => weak,
        }
    }
}

/// The address that identifies a shared object.
pub(crate) fn address_of<T: ?Sized>(target: &T) -> usize {
    core::ptr::from_ref(target).cast::<()>().addr()
}

#[cold]
pub(crate) fn strong_cycle(shape: &Shape) -> Error {
    error!(
        Cycle,
        "a `{}` owns itself; make one pointer `Weak`, or point at a `RefCell`, `Mutex` or `RwLock` whose content has an empty value",
        shape.name
    )
}
