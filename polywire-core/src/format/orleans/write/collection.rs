//! Sequences and maps, in .NET's layouts.

use alloc::vec::Vec;

use super::{
    super::wire::{fast_path::size_and_depth, *},
    OrleansWriter, Slot,
    fast_path::write_fast,
    length,
    type_names::TypeName,
};
use crate::{
    Encode,
    buffer::{Batch, Scratch},
    codec::{MapLayout, Seq, SeqLayout, each_in_runs, each_item, only_if},
    error::Result,
    scalar::{Kind, Scalar},
    shape::{Describe, SeqKind, Shape, TypeTag},
};

const FIRST_ITEM: Slot = Slot(1);
const NEXT_ITEM: Slot = Slot(0);

pub(super) const fn is_byte<T: Describe>() -> bool {
    matches!(T::SHAPE.scalar(), Some(Kind::U8))
}

impl OrleansWriter<'_> {
    /// Writes a sequence's count and end tags. `items` writes the items, starting in the slot that it is given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_seq(
        &mut self,
        slot: Slot,
        seq: Seq,
        items: impl FnOnce(&mut Self, Slot) -> Result<()>,
    ) -> Result<()> {
        let comparers = match seq.layout {
            SeqLayout::Bare | SeqLayout::List => None,
            SeqLayout::Wrapped => Some(0),
            SeqLayout::WrappedWithComparer => Some(1),
        };
        self.open_collection(slot, comparers, seq.kind == SeqKind::Set && seq.layout == SeqLayout::Bare, seq.len)?;
        items(self, FIRST_ITEM)?;
        self.close_collection(slot, comparers, false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn item<T: Encode>(&mut self, slot: &mut Slot, item: &T) -> Result<()> {
        let slot = core::mem::replace(slot, NEXT_ITEM);
        // Batching pays only for nested values: a single number is already one check and one store.
        if const { matches!(size_and_depth(T::SIZE_BOUND), Some((_, 1..))) } {
            let mut scratch = Scratch::new();
            let mut batch = Batch::new(self, &mut scratch);
            write_fast(&mut batch, slot.delta() & 1, item).and_then(|()| batch.close())
        } else {
            item.encode(self, slot)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_runs<'a, T: Encode + 'a>(
        &mut self,
        slot: Slot,
        seq: Seq,
        mut runs: impl Iterator<Item = &'a [T]>,
    ) -> Result<()> {
        if const { is_byte::<T>() } {
            if let Some(written) = only_if!(is_byte::<T>(), Self::write_bytes, &mut *self, slot, seq, &mut runs) {
                return written;
            }
        }
        self.write_seq(slot, seq, |writer, mut slot| each_in_runs(runs, |item| writer.item(&mut slot, item)))
    }

    /// Writes runs of bytes, unless they go item by item under their usual name.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_bytes<'a, T: Encode + 'a>(
        &mut self,
        slot: Slot,
        seq: Seq,
        runs: &mut impl Iterator<Item = &'a [T]>,
    ) -> Option<Result<()>> {
        let Some(pod) = T::POD.filter(|_| seq.layout == SeqLayout::Bare) else {
            return self.is_named_byte_array(slot).then(|| self.write_named_bytes(slot, seq, runs.flatten()));
        };
        let first = runs.next().map_or(&[][..], |run| pod.bytes(run));
        let head = length(seq.len)
            .and_then(|len| self.tagged_with_body(slot, LENGTH_PREFIXED, varint::word(len.into()), first));
        Some(head.and_then(|()| runs.try_for_each(|run| self.out.put(pod.bytes(run)))))
    }

    /// Whether the header is about to say `byte[]`, which .NET reads only as a block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_named_byte_array(&self, slot: Slot) -> bool {
        slot.has(Slot::TYPED) && self.pending_type.id_tag() == Some(TypeTag::Builtin(BYTE_ARRAY))
    }

    /// Writes bytes that come one by one under a name that fits: a list as `List<byte>`, an array as a block.
    #[cold]
    pub(super) fn write_named_bytes<T: Encode>(
        &mut self,
        slot: Slot,
        seq: Seq,
        items: impl Iterator<Item = T>,
    ) -> Result<()> {
        if self.pending_type.labelled_shape().label.is_none() {
            self.tagged(slot, LENGTH_PREFIXED, varint::word(length(seq.len)?.into()))?;
            return each_item(items, |item| self.out.byte(self.state.byte_of(&item)?));
        }
        // In `Same`, so that it is not named as an array.
        self.pending_type = &const { Shape::same::<[Vec<u8>; 0]>(Vec::<u8>::SHAPE).with_label(Vec::<u8>::SHAPE.label) };
        self.write_seq(slot, seq, |writer, mut slot| each_item(items, |item| writer.item(&mut slot, &item)))
    }

    /// Writes a `dense` sequence as one block, whose header has the built-in type id of its items.
    pub(super) fn write_dense<'a, N: Scalar + Encode + 'a>(
        &mut self,
        slot: Slot,
        seq: Seq,
        mut runs: impl Iterator<Item = &'a [N]>,
    ) -> Result<()> {
        if N::KIND == Kind::U8 || slot.has(Slot::TYPED) {
            return self.write_runs(slot, seq, runs);
        }
        self.header(slot.delta(), LENGTH_PREFIXED, TypeName::of(N::SHAPE)?)?;
        varint::write(&mut self.out, length(seq.len.saturating_mul(N::KIND.width()))?)?;
        runs.try_for_each(|run| self.out.put_scalars(run))
    }

    #[inline]
    pub(super) fn write_map<K: Encode, V: Encode>(
        &mut self,
        slot: Slot,
        layout: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        let (comparers, pairs) = match layout {
            MapLayout::Bare => (None, false),
            MapLayout::Wrapped => (Some(0), false),
            MapLayout::WrappedWithComparer => (Some(1), false),
            MapLayout::Pairs(comparers) => (Some(comparers), true),
        };
        self.open_collection(slot, comparers, !pairs, len)?;
        let mut next = FIRST_ITEM;
        each_item(entries, |(key, value)| {
            if pairs {
                self.open(core::mem::replace(&mut next, NEXT_ITEM))?;
            }
            self.item(&mut next, &key)?;
            self.item(&mut Slot::new(pairs.into()), &value)?;
            if pairs { self.out.byte(END) } else { Ok(()) }
        })?;
        self.close_collection(slot, comparers, !pairs)
    }

    /// `comparers` is `Some` for a collection inside a wrapper, and counts the wrapper's comparer fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_collection(&mut self, slot: Slot, comparers: Option<u8>, hashed: bool, len: usize) -> Result<()> {
        self.open(slot)?;
        if comparers.is_some() {
            self.open(Slot::new(0))?;
        }
        if hashed && slot.has(Slot::COMPARER) {
            self.write_hash_comparer()?;
        }
        if len == 0 { Ok(()) } else { self.write_scalar(Slot::new(hashed.into()), length(len)?) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_collection(&mut self, slot: Slot, comparers: Option<u8>, hashed: bool) -> Result<()> {
        if let Some(comparers) = comparers {
            self.out.byte(END)?;
            if slot.has(Slot::COMPARER) {
                self.write_wrapper_comparers(comparers, hashed)?;
            } else {
                (0..comparers).try_for_each(|_| self.null(1))?;
            }
        }
        self.out.byte(END)
    }
}
