//! Reads a [`Sequence`] or a [`Mapping`] over an old one.

use core::mem;

use super::{Entries, Items, Mapping, Sequence};
use crate::{
    Decode,
    buffer::{Filled, Place, Pod},
    codec::{
        Reader,
        large::{is_huge, is_large},
        reuse::{
            Cursor, Recycled, Refill, Spares, Storage, map_from_spares, overwrite_items, overwrites, refill_items,
            refill_map, replace, reuses, set_from_spares,
        },
    },
    error::{Result, or_return},
    shape::SeqKind,
};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn seq_over<'de, C, R: Reader<'de>>(old: &mut C, reader: &mut R, slot: R::Slot) -> Result<()>
where
    C: Sequence<Item: Decode<'de>> + Decode<'de>,
{
    if const { is_huge::<C>() || is_large::<C::Item>() && !C::IN_PLACE } {
        return replace(old, reader, slot);
    }
    if const { overwrites::<C::Item>() && matches!(C::KIND, SeqKind::Set) } {
        let mut spares = Spares::new(old.drain_set(), Items::<C>(old.reopen()));
        *old = C::finish(set_from_spares(&mut spares, reader, slot)?.0)?;
        return Ok(());
    }
    let mut items = Items::<C>(old.reopen());
    if const { overwrites::<C::Item>() } {
        let mut cursor = Cursor::new(&mut items);
        let result = overwrite_items(&mut cursor, reader, slot);
        let len = cursor.len;
        C::truncate(&mut items.0, len);
        *old = or_return!(C::finish(items.0));
        result
    } else {
        *old = or_return!(C::finish(or_return!(refill_items(&mut items, reader, slot)).0));
        Ok(())
    }
}

impl<C: Sequence> Storage for Items<C> {
    type Item = C::Item;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items_mut(&mut self) -> &mut [C::Item] {
        C::items_mut(&mut self.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, capacity: usize) {
        C::reserve(&mut self.0, capacity);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn append(&mut self, fill: impl for<'p> FnOnce(Place<'p, C::Item>) -> Result<Filled<'p>>) -> Result<()> {
        C::push_with(&mut self.0, fill)
    }
}

impl<C: Sequence> Recycled for Items<C> {
    #[inline]
    fn recycle(&mut self, capacity: usize) -> Self {
        C::truncate(&mut self.0, 0);
        C::reserve(&mut self.0, capacity);
        Self(mem::replace(&mut self.0, C::with_capacity(0)))
    }
}

impl<'de, C: Sequence<Item: Decode<'de>>> Refill<'de> for Items<C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn recycle_for_block(&mut self, bytes: &[u8], pod: Pod<C::Item>) -> Result<Self> {
        or_return!(C::overwrite(&mut self.0, bytes, pod));
        Ok(Self(mem::replace(&mut self.0, C::with_capacity(0))))
    }
}

pub(crate) fn map_over<'de, C, R: Reader<'de>>(old: &mut C, reader: &mut R, slot: R::Slot) -> Result<()>
where
    C: Mapping<Key: Decode<'de>, Value: Decode<'de>>,
{
    let new = if const { (reuses::<C::Key>() || reuses::<C::Value>()) && !is_large::<(C::Key, C::Value)>() } {
        map_from_spares(&mut Spares::new(old.drain_entries(), Entries(old.recycle(0))), reader, slot)
    } else {
        refill_map(&mut Entries(old.recycle(0)), reader, slot)
    };
    new.map(|Entries(new)| *old = new)
}

impl<C: Mapping> Recycled for Entries<C> {
    fn recycle(&mut self, capacity: usize) -> Self {
        Self(self.0.recycle(capacity))
    }
}
