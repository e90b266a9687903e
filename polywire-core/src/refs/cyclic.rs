//! `Rc::new_cyclic` for a constructor that may fail, which the standard library lacks.

use super::PointerFamily;
use crate::{Decode, codec::Reader, error::Result};

/// Reads a `T` that weak pointers inside it may lead back to. The only safe way out of
/// `new_cyclic` without a value is to unwind, which calls no panic hook and prints nothing.
#[cfg(all(feature = "std", panic = "unwind"))]
pub(super) fn read_cyclic<'de, F: PointerFamily, T: Decode<'de> + 'static, R: Reader<'de>>(
    reader: &mut R,
    read: impl FnOnce(&mut R, Option<&F::Weak<T>>) -> Result<T>,
) -> Result<F::Strong<T>> {
    use std::{boxed::Box, panic};

    let build = || {
        F::share_cyclic(|weak| {
            read(reader, Some(weak)).unwrap_or_else(|error| panic::resume_unwind(Box::new(Failure(error))))
        })
    };
    panic::catch_unwind(panic::AssertUnwindSafe(build)).map_err(|payload| match payload.downcast::<Failure>() {
        Ok(failure) => failure.0,
        Err(other) => panic::resume_unwind(other),
    })
}

#[cfg(all(feature = "std", panic = "unwind"))]
struct Failure(crate::Error);

/// Reads a `T` that weak pointers inside it may lead back to. Without unwinding, a failure needs
/// a value to finish `new_cyclic` with, so only a type with an empty value gets the weak pointer.
#[cfg(not(all(feature = "std", panic = "unwind")))]
pub(super) fn read_cyclic<'de, F: PointerFamily, T: Decode<'de> + 'static, R: Reader<'de>>(
    reader: &mut R,
    read: impl FnOnce(&mut R, Option<&F::Weak<T>>) -> Result<T>,
) -> Result<F::Strong<T>> {
    let Some(spare) = super::read::placeholder(reader.state()) else { return read(reader, None).map(F::share) };
    let mut failure = None;
    let object = F::share_cyclic(|weak| {
        read(reader, Some(weak)).unwrap_or_else(|error| {
            failure = Some(error);
            spare
        })
    });
    failure.map_or(Ok(object), Err)
}
