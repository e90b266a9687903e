//! `new_cyclic` for a constructor that may fail, which the standard library lacks.
//!
//! Each function reads a `T` with `read`, and gives it a weak pointer to the result if it can.

use alloc::{
    rc::{self, Rc},
    sync::{self, Arc},
};
use core::mem::MaybeUninit;

use crate::{
    Decode,
    codec::Reader,
    error::{Error, Result, error},
    shape::Shape,
};

/// Whether [`arc`] has a weak pointer for every type.
pub(super) const UNWINDS: bool = cfg!(all(feature = "std", panic = "unwind"));

#[cold]
pub(super) fn needs_unwinding(shape: &Shape) -> Error {
    error!(
        Cycle,
        "without `std` or with `panic = \"abort\"`, a `sync::Weak` can lead back to a `{}` only if that has an empty value; \
         give its fields a `default`, or use `Rc`",
        shape.name
    )
}

/// Builds an `Rc<MaybeUninit<T>>`, which a failure leaves uninitialised.
#[allow(unsafe_code)]
pub(super) fn rc<T, R>(reader: &mut R, read: impl FnOnce(&mut R, Option<&rc::Weak<T>>) -> Result<T>) -> Result<Rc<T>> {
    let mut failure = None;
    let object = Rc::<MaybeUninit<T>>::new_cyclic(|weak| {
        // SAFETY: `MaybeUninit<T>` has the layout of `T`. The pointer and its clones cannot be upgraded
        // until `new_cyclic` returns. By then the value is initialised, or else the only `Rc` is dropped
        // below before any other code runs on this thread, the only one that can hold them.
        let weak = unsafe { rc::Weak::from_raw(weak.clone().into_raw().cast::<T>()) };
        read(reader, Some(&weak)).map_or_else(
            |error| {
                failure = Some(error);
                MaybeUninit::uninit()
            },
            MaybeUninit::new,
        )
    });
    match failure {
        // SAFETY: `read` gave a value.
        None => Ok(unsafe { object.assume_init() }),
        Some(error) => Err(error),
    }
}

/// The way of [`rc`] is unsound for an `Arc`: a `validate` or `Drop` may pass the weak pointer to another
/// thread, which could upgrade it at the wrong moment. So a failure leaves `new_cyclic` by unwinding, which
/// calls no panic hook and prints nothing.
#[cfg(all(feature = "std", panic = "unwind"))]
pub(super) fn arc<'de, T: Decode<'de>, R: Reader<'de>>(
    reader: &mut R,
    read: impl FnOnce(&mut R, Option<&sync::Weak<T>>) -> Result<T>,
) -> Result<Arc<T>> {
    use std::{boxed::Box, panic};

    let build = || {
        Arc::new_cyclic(|weak| {
            read(reader, Some(weak)).unwrap_or_else(|error| panic::resume_unwind(Box::new(Failure(error))))
        })
    };
    panic::catch_unwind(panic::AssertUnwindSafe(build)).map_err(|payload| match payload.downcast::<Failure>() {
        Ok(failure) => failure.0,
        Err(other) => panic::resume_unwind(other),
    })
}

#[cfg(all(feature = "std", panic = "unwind"))]
struct Failure(Error);

/// The way of [`rc`] is unsound for an `Arc`, whose weak pointer another thread may hold. Without unwinding,
/// a failure needs a value to finish `new_cyclic` with, so only a type with an empty value gets the pointer.
#[cfg(not(all(feature = "std", panic = "unwind")))]
pub(super) fn arc<'de, T: Decode<'de>, R: Reader<'de>>(
    reader: &mut R,
    read: impl FnOnce(&mut R, Option<&sync::Weak<T>>) -> Result<T>,
) -> Result<Arc<T>> {
    let Some(spare) = super::read::placeholder(reader.state()) else { return read(reader, None).map(Arc::new) };
    let mut failure = None;
    let object = Arc::new_cyclic(|weak| {
        read(reader, Some(weak)).unwrap_or_else(|error| {
            failure = Some(error);
            spare
        })
    });
    failure.map_or(Ok(object), Err)
}
