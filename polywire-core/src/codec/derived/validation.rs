//! Runs `validate` on what is read and, for files or on request, on what is written.
//!
//! A reader's value can differ from the writer's, since `skip`, `via` and `with` leave things out. Where that may
//! matter the value is *read back*: encoded on its own and decoded, which validates what a reader will see.

use alloc::boxed::Box;
use core::fmt::Display;

use crate::{
    codec::{Options, WriteState, Writer},
    error::{Error, ErrorKind, Result},
};

/// A type with a `validate` function.
pub trait Validate {
    /// Whether it has a `skip` field, which the function may look at or fill in.
    const SKIPS: bool;

    /// Runs the function.
    fn validate(&self) -> Result<()>;

    /// Validates a decoded copy. `None` if there can be none: the type is generic, or the value holds a pointer.
    #[inline]
    fn read_back(&self, _: &WriteState) -> Option<Result<()>> {
        None
    }
}

/// Whether a writer validates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Validation {
    Due,
    /// It was not asked to, an enclosing value has passed, or the output is only compared.
    Needless,
    /// The output is about to be decoded, which will validate it.
    ReadingBack,
}

/// Calls a `validate` function.
#[inline]
pub fn validate<T: ?Sized, E: Display>(value: &T, check: impl FnOnce(&T) -> Result<(), E>) -> Result<()> {
    check(value).map_err(|message| Error::new(ErrorKind::InvalidValue, message))
}

/// Runs a `validate` function on a decoded value.
#[inline]
pub fn validated<T, E: Display>(value: T, check: impl FnOnce(&T) -> Result<(), E>) -> Result<T> {
    validate(&value, check)?;
    Ok(value)
}

/// [`validated`] for a large value.
pub fn validated_on_heap<T, E: Display>(value: Box<T>, check: impl FnOnce(&T) -> Result<(), E>) -> Result<Box<T>> {
    validated(value, |value| check(value))
}

/// Runs `write` and validates `value`. If that `is_base`, `write` also writes the fields of its subtype.
#[inline]
pub fn encode_validated<T: Validate + ?Sized, W: Writer>(
    value: &T,
    is_base: bool,
    writer: &mut W,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    let state = writer.state();
    let (outer, lossy_before, changeable_before) = (state.validation, state.lossy_writes, state.changeable_reads);
    let mut is_due = outer == Validation::Due;
    if T::SKIPS && is_due && value.read_back(state).transpose()?.is_some() {
        is_due = false;
        // All that the value holds has passed too. Reading it back at each level would take quadratic time.
        state.validation = if is_base { outer } else { Validation::Needless };
    }
    // Writing comes first, so that a cell that cannot be borrowed is an error, and no panic in the function.
    let written = write(writer);
    let state = writer.state();
    state.validation = outer;
    if !is_due || written.is_err() {
        return written;
    }
    // The function could follow a `skip` field or a back edge to a lock that this encode holds, and never return.
    if (T::SKIPS || state.changeable_reads != changeable_before) && holds_lock() {
        return value.read_back(state).unwrap_or(Ok(()));
    }
    value.validate().or_else(|error| {
        let may_differ = state.lossy_writes != lossy_before;
        may_differ.then(|| value.read_back(state)).flatten().unwrap_or(Err(error))
    })
}

/// Whether a value may be left out, or written as a reference to equal text, which both bypass its `encode`.
#[inline]
pub fn is_valid<T: Validate + ?Sized>(value: &T) -> bool {
    let verdict = if T::SKIPS { value.read_back(&WriteState::new(&Options::default())) } else { None };
    verdict.unwrap_or_else(|| value.validate()).is_ok()
}

fn holds_lock() -> bool {
    #[cfg(feature = "std")]
    return crate::impls::standard::holds_lock();
    #[cfg(not(feature = "std"))]
    false
}
