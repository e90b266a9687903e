//! Arrays.

use core::iter::once;

use arrayvec::ArrayVec;

use super::sequence::{Items, Sequence, decode_seq, encode_runs, seq_shape};
use crate::{
    buffer::Pod,
    codec::{Decode, Encode, FastReader, FastWriter, ReadState, Reader, Seq, Writer},
    error::{Error, Result, error},
    scalar::Kind,
    shape::{Describe, SeqKind, Shape, SizeBound},
};

impl<T, const N: usize> Sequence for [T; N] {
    type Item = T;
    type Partial = ArrayVec<T, N>;

    const NAME: &'static str = "array";
    const KIND: SeqKind = SeqKind::Array(N);
    // The array's owner is charged for its memory, so an item costs only a step.
    const ITEM_COST: usize = 1;

    fn items(&self) -> impl ExactSizeIterator<Item = &T> {
        self.iter()
    }

    #[inline]
    fn with_capacity(_: usize) -> Self::Partial {
        ArrayVec::new()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(partial: &mut Self::Partial, item: T) -> Result<()> {
        partial.try_push(item).map_err(|_| wrong_length(N, "more"))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(partial: Self::Partial) -> Result<Self> {
        partial.into_inner().map_err(|partial| wrong_length(N, partial.len()))
    }

    #[inline]
    fn from_pod(bytes: &[u8], pod: Pod<T>) -> Result<Self::Partial> {
        let whole =
            Pod::array::<N>(Some(pod)).filter(|_| bytes.len() == size_of::<Self>()).and_then(|pod| pod.read(bytes));
        match whole {
            Some(array) => Ok(array.into()),
            None if bytes.is_empty() => Ok(ArrayVec::new()),
            None => Err(wrong_length(N, bytes.len() / size_of::<T>())),
        }
    }
}

#[cold]
fn wrong_length(expected: usize, found: impl core::fmt::Display) -> Error {
    error!(InvalidValue, "expected {expected} items for an array, found {found}")
}

impl<T: Describe, const N: usize> Describe for [T; N] {
    const SHAPE: &'static Shape = &seq_shape::<Self, T>(Self::NAME, Self::KIND);
    const BORROWS: bool = T::BORROWS;
    const POD: Option<Pod<Self>> = Pod::array(T::POD);
    // Byte arrays are written as one block, never by the fast path.
    const SIZE_BOUND: Option<SizeBound> =
        if matches!(T::SHAPE.scalar(), Some(Kind::U8)) { None } else { SizeBound::array(T::SIZE_BOUND, N) };
}

impl<T: Encode, const N: usize> Encode for [T; N] {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        encode_runs(Seq::new(Self::KIND, N), once(&self[..]), writer, slot)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_fast<W: FastWriter>(&self, writer: &mut W, step: u32) {
        writer.array(step, self);
    }

    fn is_empty_value(&self) -> bool {
        self.iter().all(T::is_empty_value)
    }
}

impl<'de, T: Decode<'de>, const N: usize> Decode<'de> for [T; N] {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        Self::finish(decode_seq::<Items<Self>, R>(reader, slot)?.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        reader.array(step)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        state.budget.charge(N)?;
        let mut items = ArrayVec::new();
        for _ in 0..N {
            items.push(T::absent(state)?);
        }
        Self::finish(items)
    }
}
