//! Sequences and maps of large values, which are decoded one at a time into a box and then moved in.

use super::{COPIES, OnHeap, check_stack, out_of_line};
use crate::{
    codec::{Collect, CollectMap, MapBuilder, Reader},
    error::Result,
    shape::{Describe, SeqKind},
};

/// The copies of an entry that inserting it into a B-tree or hash table may put on the stack.
pub(crate) const INSERT_COPIES: usize = 5 * COPIES / 2;

/// The most bytes that are reserved for a count that the input merely claims. The memory limit may
/// be off, and one byte of input can claim an item of any size.
const MOST_RESERVED: usize = 64 << 20;

pub(crate) fn capped<T>(capacity: usize) -> usize {
    capacity.min(MOST_RESERVED / size_of::<T>().max(1))
}

/// Reads a sequence of large items.
pub(crate) fn large_seq<'de, C: Collect<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<C> {
    let depth = &reader.state().budget.depth;
    if !C::IN_PLACE {
        depth.reserve_stack(size_of::<C::Item>().max(size_of::<C>()), INSERT_COPIES)?;
    }
    // Only the usual path can copy all the items as one block.
    if const { C::Item::POD.is_some() } && check_stack::<C::Item>(depth).is_ok() {
        return out_of_line(|| reader.seq(slot));
    }
    out_of_line(|| reader.seq(slot).map(|ViaHeap(items)| items))
}

/// Reads a sequence that holds its small items inline, such as a `SmallVec`.
pub(crate) fn large_inline_seq<'de, C: Collect<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<C> {
    reader.state().budget.depth.reserve_stack(size_of::<C>(), INSERT_COPIES)?;
    out_of_line(|| reader.seq(slot))
}

/// Reads a map with large keys or values.
pub(crate) fn large_map<'de, C: CollectMap<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<C> {
    reader.state().budget.depth.reserve_stack(size_of::<(C::Key, C::Value)>(), INSERT_COPIES)?;
    reader.map(slot).map(|ViaHeap(entries)| entries)
}

struct ViaHeap<C>(C);

impl<'de, C: Collect<'de>> Collect<'de> for ViaHeap<C> {
    type Item = OnHeap<C::Item>;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capped::<C::Item>(capacity)))
    }

    #[inline(never)]
    fn push(&mut self, item: Self::Item) -> Result<()> {
        self.0.push_with(|place| Ok(place.fill_from(item.0)))
    }
}

impl<'de, C: CollectMap<'de>> CollectMap<'de> for ViaHeap<C> {
    type Key = OnHeap<C::Key>;
    type Value = OnHeap<C::Value>;

    // Makes an entry cost what it does in `C`.
    const OVERHEAD: usize = MapBuilder::<C>::COST.saturating_sub(2 * size_of::<(Self::Key, Self::Value)>());

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capped::<(C::Key, C::Value)>(capacity)))
    }

    #[inline(never)]
    fn insert(&mut self, key: Self::Key, value: Self::Value) -> bool {
        self.0.insert(*key.0, *value.0)
    }
}
