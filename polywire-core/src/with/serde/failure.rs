//! Our error in the form that serde asks for.

use core::fmt::{self, Display};

use serde_core::{
    de::{self, Expected, Unexpected},
    ser,
};

use crate::error::{Error, ErrorKind, error};

pub(super) type Outcome<T> = Result<T, Failure>;

/// A wrapper, so that the public [`Error`] does not implement serde's traits.
#[derive(Debug)]
pub(super) struct Failure(pub Error);

impl Failure {
    pub fn in_field(self, name: &str) -> Self {
        Self(self.0.in_field(name))
    }

    pub fn in_item(self, index: usize) -> Self {
        Self(self.0.in_item(index))
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl core::error::Error for Failure {}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

/// Never `UnexpectedEnd`, which would tell a caller that more input could help.
impl From<minicbor::decode::Error> for Failure {
    #[cold]
    fn from(cause: minicbor::decode::Error) -> Self {
        Self(error!(Malformed, "the serde payload is not valid CBOR: {cause}"))
    }
}

impl<E: Display> From<minicbor::encode::Error<E>> for Failure {
    #[cold]
    fn from(cause: minicbor::encode::Error<E>) -> Self {
        Self(error!(InvalidValue, "the serde payload cannot be written: {cause}"))
    }
}

impl ser::Error for Failure {
    fn custom<T: Display>(message: T) -> Self {
        Self(Error::new(ErrorKind::InvalidValue, message))
    }
}

impl de::Error for Failure {
    fn custom<T: Display>(message: T) -> Self {
        Self(Error::new(ErrorKind::InvalidValue, message))
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self(error!(TypeMismatch, "expected {expected}, found {found}"))
    }

    fn unknown_variant(name: &str, _: &'static [&'static str]) -> Self {
        Self(error!(UnknownVariant, "unknown variant `{name}`"))
    }

    fn missing_field(name: &'static str) -> Self {
        Self(error!(MissingField, "the serde payload has no field `{name}`"))
    }
}
