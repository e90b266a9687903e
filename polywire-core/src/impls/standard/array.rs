//! Arrays.

use alloc::{boxed::Box, vec::Vec};
use core::iter::once;

use arrayvec::ArrayVec;

use super::sequence::{Items, Sequence, decode_seq, encode_runs, seq_shape};
use crate::{
    buffer::{Filled, Place, Pod, overwrite, push_in_place},
    codec::{
        Collect, Decode, Encode, FastReader, FastWriter, ReadState, Reader, Seq, Writer,
        large::{is_huge, is_large, unbox},
        reuse::{Cursor, Recycled, Refill, Storage, overwrite_items, overwrites, refill_items, replace},
    },
    error::{Error, Result, error},
    limits::Budget,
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

/// A large array that is being filled.
struct HeapArray<T, const N: usize>(Vec<T>);

impl<T, const N: usize> HeapArray<T, N> {
    fn finish(self) -> Result<Box<[T; N]>> {
        self.0.try_into().map_err(|items: Vec<T>| wrong_length(N, items.len()))
    }
}

impl<'de, T: Decode<'de>, const N: usize> Collect<'de> for HeapArray<T, N> {
    type Item = T;

    const KIND: SeqKind = <[T; N] as Sequence>::KIND;
    const ITEM_COST: usize = <[T; N] as Sequence>::ITEM_COST;
    const IN_PLACE: bool = true;

    fn with_capacity(capacity: usize) -> Self {
        // Growing would overshoot the size that the array's owner was charged.
        Self(Vec::with_capacity(if capacity == 0 { 0 } else { N }))
    }

    #[inline]
    fn push(&mut self, item: T) -> Result<()> {
        self.push_with(|place| Ok(place.fill(item)))
    }

    #[inline]
    fn push_with(&mut self, fill: impl for<'p> FnOnce(Place<'p, T>) -> Result<Filled<'p>>) -> Result<()> {
        // An extra item is read before it is refused, as on the stack, so that both give the same error.
        let mut extra = (self.0.len() == N).then(|| Vec::with_capacity(1));
        push_in_place(extra.as_mut().unwrap_or(&mut self.0), fill)?;
        extra.map_or(Ok(()), |_| Err(wrong_length(N, "more")))
    }

    fn from_pod(bytes: &[u8], pod: Pod<T>, _: &mut Budget) -> Result<Self> {
        match bytes.len() / size_of::<T>() {
            len if len == N || len == 0 => Ok(Self(pod.to_vec(bytes))),
            len => Err(wrong_length(N, len)),
        }
    }
}

impl<T, const N: usize> Storage for [T; N] {
    type Item = T;

    const KIND: SeqKind = <Self as Sequence>::KIND;
    const ITEM_COST: usize = <Self as Sequence>::ITEM_COST;

    #[inline]
    fn items_mut(&mut self) -> &mut [T] {
        self
    }

    fn reserve(&mut self, _: usize) {}

    /// An extra item is read, and then [`Self::admit`] refuses it.
    fn append(&mut self, fill: impl for<'p> FnOnce(Place<'p, T>) -> Result<Filled<'p>>) -> Result<()> {
        push_in_place(&mut Vec::with_capacity(1), fill)
    }

    #[inline]
    fn admit(len: usize) -> Result<()> {
        if len > N { Err(wrong_length(N, "more")) } else { Ok(()) }
    }
}

/// A large array whose items are being replaced.
struct OldArray<'a, T, const N: usize> {
    items: &'a mut [T],
    len: usize,
}

impl<'de, T: Decode<'de>, const N: usize> Collect<'de> for OldArray<'_, T, N> {
    type Item = T;

    const KIND: SeqKind = SeqKind::Array(N);
    const ITEM_COST: usize = <[T; N] as Sequence>::ITEM_COST;

    fn with_capacity(_: usize) -> Self {
        Self { items: &mut [], len: 0 }
    }

    #[inline]
    fn push(&mut self, item: T) -> Result<()> {
        *self.items.get_mut(self.len).ok_or_else(|| wrong_length(N, "more"))? = item;
        self.len += 1;
        Ok(())
    }
}

impl<T, const N: usize> Recycled for OldArray<'_, T, N> {
    fn recycle(&mut self, _: usize) -> Self {
        Self { items: core::mem::take(&mut self.items), len: 0 }
    }
}

impl<'de, T: Decode<'de>, const N: usize> Refill<'de> for OldArray<'_, T, N> {
    fn recycle_for_block(&mut self, bytes: &[u8], pod: Pod<T>) -> Result<Self> {
        let len = bytes.len() / size_of::<T>();
        match len {
            0 => {}
            _ if len == N => overwrite::slice(self.items, bytes, pod),
            _ => return Err(wrong_length(N, len)),
        }
        Ok(Self { len, ..self.recycle(N) })
    }
}

#[cold]
fn wrong_length(expected: usize, found: impl core::fmt::Display) -> Error {
    error!(InvalidValue, "expected {expected} items for an array, found {found}")
}

impl<T: Describe, const N: usize> Describe for [T; N] {
    const SHAPE: &'static Shape = &seq_shape::<Self, T>(Self::NAME, SeqKind::Array(N));
    const BORROWS: bool = T::BORROWS;
    const POD: Option<Pod<Self>> = Pod::array(T::POD);
    const FIXED_POD: Option<Pod<Self>> = Pod::array(T::FIXED_POD);
    const HAS_INTEGERS: bool = T::HAS_INTEGERS;
    // Byte arrays are written as one block, never by the fast path.
    const SIZE_BOUND: Option<SizeBound> =
        if matches!(T::SHAPE.scalar(), Some(Kind::U8)) { None } else { SizeBound::array(T::SIZE_BOUND, N) };
}

impl<T: Encode, const N: usize> Encode for [T; N] {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        encode_runs(Seq::new(SeqKind::Array(N), N), once(&self[..]), writer, slot)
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
        if const { is_huge::<Self>() } {
            unbox(Self::decode_on_heap(reader, slot))
        } else {
            Self::finish(decode_seq::<Items<Self>, R>(reader, slot)?.0)
        }
    }

    fn decode_on_heap<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<Self>> {
        decode_seq::<HeapArray<T, N>, R>(reader, slot)?.finish()
    }

    fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
        let len = if const { overwrites::<T>() } {
            let mut cursor = Cursor::new(old);
            overwrite_items(&mut cursor, reader, slot)?;
            cursor.len
        } else if const { is_huge::<Self>() && !is_large::<T>() } {
            refill_items(&mut OldArray::<T, N> { items: old, len: 0 }, reader, slot)?.len
        } else {
            return replace(old, reader, slot);
        };
        if len == N { Ok(()) } else { Err(wrong_length(N, len)) }
    }

    fn absent_on_heap(state: &mut ReadState) -> Result<Box<Self>> {
        state.budget.charge(N)?;
        let mut items = HeapArray::<T, N>::with_capacity(N);
        for _ in 0..N {
            items.push_with(|place| {
                if const { is_large::<T>() } {
                    Ok(place.fill_from(T::absent_on_heap(state)?))
                } else {
                    place.take(T::absent(state))
                }
            })?;
        }
        items.finish()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        reader.array(step)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        if const { is_huge::<Self>() } {
            unbox(Self::absent_on_heap(state))
        } else {
            state.budget.charge(N)?;
            let mut items = ArrayVec::new();
            for _ in 0..N {
                items.push(T::absent(state)?);
            }
            Self::finish(items)
        }
    }
}
