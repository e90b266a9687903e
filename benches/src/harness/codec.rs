//! What a codec implements to be measured.

use std::fmt::Display;

/// Why a cell has no figure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The format cannot hold the workload and says so. The tables show it.
    Refused(String),
    /// Anything else. It fails the run.
    Fault(String),
}

impl Failure {
    /// A [`Failure::Refused`].
    #[cold]
    pub fn refused(reason: impl Display) -> Box<Self> {
        Box::new(Self::Refused(reason.to_string()))
    }

    /// A [`Failure::Fault`].
    #[cold]
    pub fn fault(reason: impl Display) -> Box<Self> {
        Box::new(Self::Fault(reason.to_string()))
    }
}

/// A result whose error is one pointer wide, so that returning it slows no codec.
pub type Outcome<T> = Result<T, Box<Failure>>;

/// Writes a `T`.
pub trait Encoder<T>: 'static {
    /// Encodes into a buffer that the codec keeps between calls.
    fn encode(&mut self, value: &T) -> Outcome<&[u8]>;
}

/// Reads a `T`.
pub trait Decoder<T>: 'static {
    /// Validates and decodes. The input is aligned to a cache line and is never freed, so a
    /// `T` that borrows needs no lifetime of its own.
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T>;
}

/// Reads a `T` into one that is kept between calls.
pub trait Reuser<T>: Decoder<T> {
    /// Leaves in `value` what `decode` would give.
    fn decode_into(&mut self, bytes: &'static [u8], value: &mut T) -> Outcome<()>;
}
