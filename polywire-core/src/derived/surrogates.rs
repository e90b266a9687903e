//! Types that are encoded as another: `via`.

use core::fmt::Display;

use crate::error::{Error, ErrorKind, Result};

/// Converts a decoded surrogate.
#[inline]
pub fn from_surrogate<S, T: TryFrom<S, Error: Display>>(surrogate: Result<S>) -> Result<T> {
    T::try_from(surrogate?).map_err(|message| Error::new(ErrorKind::InvalidValue, message))
}
