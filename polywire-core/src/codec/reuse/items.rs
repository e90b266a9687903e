//! Reading a collection over an old one: item over item, or only into its memory.

use super::reuses;
use crate::{
    buffer::{Filled, Place, Pod, overwrite},
    codec::{
        Collect, Decode, ReadState, Reader,
        large::{OnHeap, capped, is_large},
    },
    error::{Result, or_return},
    limits::Budget,
    scalar::Number,
    shape::{Describe, SeqKind},
};

/// Whether the items of a list are read over the old ones. Others are copied as a block, or read on their fast path.
pub(crate) const fn overwrites<T: Describe>() -> bool {
    reuses::<T>() && T::FIXED_POD.is_none()
}

/// A collection under construction whose memory can be used again.
pub(crate) trait Recycled: Sized {
    /// Moves its memory to an empty one that has room for `capacity` items.
    fn recycle(&mut self, capacity: usize) -> Self;
}

/// A sequence that can also take a block into its old memory.
pub(crate) trait Refill<'de>: Collect<'de> + Recycled {
    /// Moves its memory to a new one, which holds the block.
    fn recycle_for_block(&mut self, bytes: &[u8], pod: Pod<Self::Item>) -> Result<Self>;
}

/// The items of an old list or array.
pub(crate) trait Storage {
    /// What it holds.
    type Item;

    /// As `Collect::KIND`.
    const KIND: SeqKind;
    /// As `Collect::ITEM_COST`.
    const ITEM_COST: usize;

    /// Its items.
    fn items_mut(&mut self) -> &mut [Self::Item];
    /// Makes room for `capacity` items in all.
    fn reserve(&mut self, capacity: usize);
    /// Adds the item that `fill` builds.
    fn append(&mut self, fill: impl for<'p> FnOnce(Place<'p, Self::Item>) -> Result<Filled<'p>>) -> Result<()>;

    /// Refuses to have `len` items.
    #[inline]
    fn admit(_len: usize) -> Result<()> {
        Ok(())
    }
}

/// Reads each item over the old one in its place, and appends those that have none.
pub(crate) struct Cursor<'a, C> {
    storage: &'a mut C,
    /// How many have been read.
    pub len: usize,
}

impl<'de, 'a, C: Storage<Item: Decode<'de>>> Cursor<'a, C> {
    #[inline]
    pub(crate) fn new(storage: &'a mut C) -> Self {
        Self { storage, len: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn reserve(&mut self, capacity: usize) {
        self.storage.reserve(if const { is_large::<C::Item>() } { capped::<C::Item>(capacity) } else { capacity });
    }

    /// Moves on, and gives the old item that was next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<&mut C::Item> {
        self.len += 1;
        self.storage.items_mut().get_mut(self.len - 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decode<R: Reader<'de>>(&mut self, reader: &mut R, slot: R::Slot) -> Result<()> {
        match self.next() {
            Some(old) => C::Item::decode_over(old, reader, slot),
            None if const { is_large::<C::Item>() } => {
                let new = or_return!(C::Item::decode_on_heap(reader, slot));
                self.storage.append(|place| Ok(place.fill_from(new)))
            }
            None => self.storage.append(|place| C::Item::decode_in_place(reader, slot, place)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn text(&mut self, text: Option<&'de str>, budget: &mut Budget) -> Option<()> {
        match self.storage.items_mut().get_mut(self.len) {
            Some(old) => C::Item::text_over(old, text, budget)?,
            None => self.push(C::Item::from_text(text, budget)?)?,
        }
        self.len += 1;
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn items(&mut self, bytes: &'de [u8], budget: &mut Budget) -> Option<()> {
        match self.storage.items_mut().get_mut(self.len) {
            Some(old) => C::Item::items_over(old, bytes, budget)?,
            None => self.push(C::Item::from_items(bytes, budget)?)?,
        }
        self.len += 1;
        Some(())
    }

    #[inline]
    fn push(&mut self, new: C::Item) -> Option<()> {
        self.storage.append(|place| Ok(place.fill(new))).ok()
    }

    pub(super) fn absent(&mut self, state: &mut ReadState) -> Result<()> {
        match self.next() {
            Some(old) => C::Item::absent_over(old, state),
            None => self.put(C::Item::absent_on_heap(state)?),
        }
    }

    pub(super) fn number(&mut self, number: Number, state: &mut ReadState) -> Result<()> {
        self.len += 1;
        self.put(OnHeap::from_number(number, state)?.0)
    }

    /// Sets the item that was read last. Few come this way, so even a small one is boxed.
    fn put(&mut self, new: alloc::boxed::Box<C::Item>) -> Result<()> {
        let Some(old) = self.storage.items_mut().get_mut(self.len - 1) else {
            return self.storage.append(|place| Ok(place.fill_from(new)));
        };
        overwrite::value(old, new);
        Ok(())
    }
}
