//! What each end of a stream remembers from one message to the next.

use alloc::vec::Vec;
use core::fmt::Debug;

use crate::{
    Decode, Encode, Limits,
    codec::reuse::Loan,
    error::Result,
    format::{
        StreamMemory,
        api::{Format, explain},
    },
};

/// How the messages of a stream are written: any [`Format`], or a [`Scope`](crate::stream::Scope).
/// This trait is sealed.
///
/// ```
/// use polywire::{format::{Orleans, Packed}, stream::{Protocol, Reader, Scope, Writer}};
///
/// fn echo(protocol: impl Protocol) -> polywire::Result<Option<u8>> {
///     let mut writer = Writer::new(Vec::new(), protocol.clone());
///     writer.write(&7_u8)?;
///     Reader::new(&writer.into_inner()[..], protocol).read()
/// }
///
/// assert_eq!(echo(Orleans::default())?, Some(7));
/// assert_eq!(echo(Scope::new(Packed::default(), 4096))?, Some(7));
/// # Ok::<(), polywire::Error>(())
/// ```
pub trait Protocol: Clone + Debug + Send + Sync + 'static + Messages {}

/// The part of a [`Protocol`] that users do not see.
pub trait Messages {
    /// What the writing end remembers.
    type Sent: Default;
    /// What the reading end remembers.
    type Received: Default;

    /// The limits of both ends.
    fn limits(&self) -> Limits;

    /// Appends a message to `bytes`. If `accept` rejects its length, `sent` does not record it.
    fn send<T: Encode + ?Sized>(
        &self,
        sent: &mut Self::Sent,
        value: &T,
        bytes: &mut Vec<u8>,
        accept: &dyn Fn(usize) -> Result<()>,
    ) -> Result<()>;

    /// Reads the next message.
    fn receive<'a, T: Decode<'a>>(
        &self,
        received: &'a mut Self::Received,
        message: &'a [u8],
        loan: Loan<'_, T>,
    ) -> Result<T>;

    /// Notes that a message was too damaged to read.
    fn lose(&self, _received: &mut Self::Received) {}
}

impl<F: Format> Protocol for F {}

impl<F: Format> Messages for F {
    type Sent = StreamMemory;
    type Received = StreamMemory;

    fn limits(&self) -> Limits {
        self.clone().options_mut().limits
    }

    fn send<T: Encode + ?Sized>(
        &self,
        sent: &mut StreamMemory,
        value: &T,
        bytes: &mut Vec<u8>,
        accept: &dyn Fn(usize) -> Result<()>,
    ) -> Result<()> {
        self.write_in_stream(value, sent, bytes, accept).map_err(|error| error.in_root(T::SHAPE.name))
    }

    fn receive<'a, T: Decode<'a>>(
        &self,
        received: &'a mut StreamMemory,
        message: &'a [u8],
        loan: Loan<'_, T>,
    ) -> Result<T> {
        self.read_in_stream(message, received, loan).map_err(|error| explain(error, T::SHAPE.name, message))
    }
}
