//! Sequences and maps: a count, and the items.

use super::{Fit, ReadDialect, TableReader, length};
use crate::{
    codec::{Collect, CollectMap, Filling, FillingMap, from_block},
    error::Result,
    formats::tabled::{kind_of_size, sizes::block_of, width},
    scalar::Kind,
    shape::{Describe, SeqKind},
};

impl<'de, D: ReadDialect> TableReader<'de, D> {
    #[inline]
    pub(super) fn read_seq<C: Collect<'de>>(&mut self, fit: Fit) -> Result<C> {
        let count = match C::KIND {
            SeqKind::Array(len) if D::BARE => len,
            _ => {
                let count = length::<D>(&mut self.input)?;
                if let Some(wanted) = const { C::Item::SHAPE.scalar() }
                    && fit == Fit::Fills
                    && count.saturating_mul(width::<D>(wanted)) != self.input.remaining()
                    && let Some(kind) = self.kind_of_items(wanted, count)
                {
                    return from_block(kind, self.input.take(self.input.remaining())?, &mut self.state.budget);
                }
                count
            }
        };
        if let Some(plain) = block_of::<D, C::Item>() {
            let bytes = self.input.take(count.saturating_mul(size_of::<C::Item>()))?;
            self.state.budget.charge_each(count, C::ITEM_COST)?;
            return C::from_plain(bytes, plain);
        }
        let mut items = Filling::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        for _ in 0..count {
            items.push(self.item())?;
        }
        Ok(items.finish())
    }

    /// The kind of `count` numbers that fill the slot with another width than is wanted.
    #[cold]
    #[inline(never)]
    fn kind_of_items(&self, wanted: Kind, count: usize) -> Option<Kind> {
        let block = self.input.rest();
        // A list of one zero byte is also how `Some` of an empty list is spelled.
        let size = block.len().checked_div(count).filter(|size| size * count == block.len() && block != [0])?;
        kind_of_size::<D>(wanted, size)
    }

    #[inline]
    pub(super) fn read_map<C: CollectMap<'de>>(&mut self) -> Result<C> {
        let count = length::<D>(&mut self.input)?;
        let mut entries = FillingMap::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        for _ in 0..count {
            let start = self.input;
            let entry = self.item().and_then(|key| Ok((key, self.item()?)));
            entries.insert(entry).map_err(|error| error.at(start.position()))?;
        }
        Ok(entries.finish())
    }
}
