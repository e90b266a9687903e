//! Types that are encoded as another: `via`.

use core::fmt::Display;

use crate::{
    Decode,
    codec::{Options, ReadState},
    error::{Error, ErrorKind, Result},
};

/// Converts a decoded surrogate.
#[inline]
pub fn from_surrogate<S, T: TryFrom<S, Error: Display>>(surrogate: Result<S>) -> Result<T> {
    T::try_from(surrogate?).map_err(|message| Error::new(ErrorKind::InvalidValue, message))
}

/// The empty value of a type that stands for another, which has none if it refuses the other's.
#[inline]
pub fn empty_or_missing<T>(empty: impl FnOnce() -> Result<T>) -> Result<T> {
    empty().map_err(|error| if error.kind() == ErrorKind::InvalidValue { crate::codec::missing() } else { error })
}

/// The `Probe` of a `T`.
pub fn has_empty<'de, T: Decode<'de>>() -> bool {
    T::absent(&mut ReadState::new(&Options::default(), 0)).is_ok()
}
