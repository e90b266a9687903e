//! Links an object in preserved bytes to the pointer that it was decoded into, so that an unknown field that
//! refers to it still does when both are written back.

use alloc::boxed::Box;
use core::{any::Any, mem::ManuallyDrop};

use hashbrown::HashMap;

use super::{PointerFamily, pointer_family::address_of};

/// The links of one message, by the key that its reader gave each object.
pub(crate) type Links = HashMap<u64, Link>;

/// The address of a shared object, with a weak pointer that keeps the address from being reused.
pub(crate) struct Link {
    pub address: usize,
    weak: ManuallyDrop<Box<dyn Any>>,
    /// The one thread that may touch the counts of an `Rc`.
    #[cfg(feature = "std")]
    owner: Option<std::thread::ThreadId>,
}

impl Link {
    /// Without `std` there is no telling threads apart, so an `Rc` gets no link.
    pub(crate) fn to<F: PointerFamily, T: ?Sized + 'static>(strong: &F::Strong<T>) -> Option<Self> {
        (F::ATOMIC || cfg!(feature = "std")).then(|| Self {
            address: address_of::<T>(strong),
            weak: ManuallyDrop::new(Box::new(F::downgrade(strong))),
            #[cfg(feature = "std")]
            owner: (!F::ATOMIC).then(|| std::thread::current().id()),
        })
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        #[cfg(feature = "std")]
        if self.owner.is_some_and(|owner| owner != std::thread::current().id()) {
            return;
        }
        *self.weak = Box::new(());
    }
}

// SAFETY: the weak pointer is never used, only dropped, and dropping one touches the counts and
// the allocation but never the pointee. An `Arc`'s counts are atomic. An `Rc`'s are touched only
// on the thread that made it, where it must still be; elsewhere the weak pointer is leaked.
// This is what keeps a type with `UnknownFields` `Send` and `Sync`.
#[allow(unsafe_code)]
unsafe impl Send for Link {}
// SAFETY: a shared reference gives access to `address` alone.
#[allow(unsafe_code)]
unsafe impl Sync for Link {}
