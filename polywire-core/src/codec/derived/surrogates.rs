//! Types that are encoded as another: `via`.

use core::fmt::Display;

use crate::{
    Decode,
    codec::{Options, ReadState, large::is_huge},
    error::{Error, ErrorKind, Result},
};

/// Converts a decoded surrogate.
#[inline]
pub fn from_surrogate<S, T: TryFrom<S, Error: Display>>(surrogate: Result<S>) -> Result<T> {
    T::try_from(surrogate?).map_err(|message| Error::new(ErrorKind::InvalidValue, message))
}

/// Makes the empty value of a `via` or `transparent` type. If a conversion or check refuses it, the type has
/// none, and the error is `MissingField`.
#[inline]
pub fn empty_or_missing<T>(empty: impl FnOnce() -> Result<T>) -> Result<T> {
    empty().map_err(|error| if error.kind() == ErrorKind::InvalidValue { crate::codec::missing() } else { error })
}

/// Whether `T` has an empty value; a `Probe`.
pub fn has_empty<'de, T: Decode<'de>>() -> bool {
    let state = &mut ReadState::new(&Options::default(), 0);
    if const { is_huge::<T>() } { T::absent_on_heap(state).is_ok() } else { T::absent(state).is_ok() }
}
