//! `SmallVec`, as `Vec` is written. Items that fit inline are decoded without allocating.

use smallvec::SmallVec;

use crate::{
    Adapter,
    buffer::Pod,
    codec::{
        Writer,
        derived::{DenseItem, DenseSequence, encode_dense},
    },
    error::Result,
    impls::standard::{Sequence, meter_inserted, sequence_codec},
    with::{EachItem, lend},
};

impl<T, const N: usize> Sequence for SmallVec<[T; N]> {
    type Item = T;
    type Partial = Self;

    const NAME: &'static str = "SmallVec";

    #[inline]
    fn items(&self) -> impl ExactSizeIterator<Item = &T> {
        self.iter()
    }

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity(capacity)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(items: &mut Self, item: T) -> Result<()> {
        items.push(item);
        Ok(())
    }

    #[inline]
    fn finish(items: Self) -> Result<Self> {
        Ok(items)
    }

    #[inline]
    fn from_pod(bytes: &[u8], pod: Pod<T>) -> Result<Self> {
        Ok(if bytes.len() <= size_of::<[T; N]>() {
            bytes.chunks_exact(size_of::<T>()).filter_map(|item| pod.read(item)).collect()
        } else {
            Self::from_vec(pod.to_vec(bytes))
        })
    }

    fn reopen(&mut self) -> Self {
        core::mem::take(self)
    }

    fn items_mut(items: &mut Self) -> &mut [T] {
        items
    }

    fn truncate(items: &mut Self, len: usize) {
        items.truncate(len);
    }

    fn reserve(items: &mut Self, capacity: usize) {
        items.reserve(capacity.saturating_sub(items.len()));
    }
}

sequence_codec! {
    [T, const N: usize] SmallVec<[T; N]>, Self::NAME, Self::KIND, |items, writer, slot| {
        meter_inserted::<Self, T, W>(writer);
        items.as_slice().encode(writer, slot)
    };
}

impl<T: DenseItem, const N: usize> DenseSequence for SmallVec<[T; N]> {
    #[inline]
    fn encode_dense<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        encode_dense::<Self, T, W>([self, &[]], writer, slot)
    }
}

lend! {
    [T: 'a, A: Adapter<'a, T>, const N: usize] SmallVec<[A; N]> => SmallVec<[T; N]>, EachItem<A>;
}
