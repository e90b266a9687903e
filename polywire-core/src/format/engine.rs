//! What a format implements.

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;

use crate::{
    Decode, Encode,
    buffer::{Filled, Place, Target, in_place},
    codec::{Options, ReadState, reuse::Loan},
    error::{Error, Result, error},
    inspect::Inspection,
};

/// How much of the input a message must fill.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// All of it.
    Whole,
    /// Its start.
    Prefix,
}

impl Extent {
    /// Runs the last checks of a decode that stopped at `end`, and returns `end`. Without this call the
    /// decode counts as failed, and its cycles are broken.
    #[inline]
    pub(crate) fn finish(self, end: usize, input: &[u8], state: &mut ReadState) -> Result<usize> {
        if self == Self::Whole && end != input.len() {
            return Err(trailing(end, input.len()));
        }
        state.succeed()?;
        Ok(end)
    }
}

#[cold]
pub(crate) fn trailing(end: usize, len: usize) -> Error {
    error!(TrailingBytes, "{} bytes follow the message", len - end).at(end)
}

/// Whatever a format remembers from one message of a stream to the next.
#[derive(Default)]
pub struct StreamMemory(Option<Box<dyn Any + Send + Sync>>);

impl StreamMemory {
    pub(crate) fn with<M: Any + Default + Send + Sync, T>(&mut self, work: impl FnOnce(&mut M) -> T) -> T {
        let mut memory = self.0.take().and_then(|memory| memory.downcast::<M>().ok()).unwrap_or_default();
        let result = work(&mut memory);
        self.0 = Some(memory);
        result
    }
}

/// The hidden supertrait of `Format`: what a new format implements.
pub trait Engine: Default + Clone + Send + Sync + 'static {
    /// Its settings.
    fn options_mut(&mut self) -> &mut Options;

    /// Writes one message and returns its length.
    fn write<T: Encode + ?Sized>(&self, value: &T, target: Target<'_>) -> Result<usize>;

    /// Reads one message and returns where it ends. Must begin with [`Loan::grant`], and finish with [`Extent::finish`].
    fn read<'de, 'p, T: Decode<'de>>(
        &self,
        input: &'de [u8],
        extent: Extent,
        loan: Loan<'_, T>,
        place: Place<'p, T>,
    ) -> Result<(Filled<'p>, usize)>;

    /// Appends a message to a stream. If `accept` refuses its length, the stream's memory must stay as it
    /// was.
    fn write_in_stream<T: Encode + ?Sized>(
        &self,
        value: &T,
        _: &mut StreamMemory,
        bytes: &mut Vec<u8>,
        accept: &dyn Fn(usize) -> Result<()>,
    ) -> Result<()> {
        accept(self.write(value, Target::Vector(bytes))?)
    }

    /// Reads the next message of a stream.
    fn read_in_stream<'de, T: Decode<'de>>(
        &self,
        message: &'de [u8],
        _: &mut StreamMemory,
        loan: Loan<'_, T>,
    ) -> Result<T> {
        in_place(|place| self.read(message, Extent::Whole, loan, place).map(|(filled, _)| filled))
    }

    /// Walks one message without its type.
    fn walk(&self, input: &[u8]) -> Inspection;
}
