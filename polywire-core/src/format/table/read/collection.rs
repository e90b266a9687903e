//! Sequences and maps: a count, and the items.

use super::{ReadDialect, TableReader, length};
use crate::{
    Decode,
    codec::{Collect, CollectMap, CollectionBuilder, MapBuilder},
    error::Result,
    format::table::shapes::block_of,
    shape::SeqKind,
};

impl<'de, D: ReadDialect> TableReader<'de, D> {
    #[inline]
    pub(super) fn read_seq<C: Collect<'de>>(&mut self) -> Result<C> {
        let count = match C::KIND {
            SeqKind::Array(len) if D::LAYOUT.bare => len,
            _ => length::<D>(&mut self.input)?,
        };
        if let Some(pod) = block_of::<D, C::Item>() {
            let bytes = self.input.take(count.saturating_mul(size_of::<C::Item>()))?;
            CollectionBuilder::<C>::pay(count, &mut self.state.budget)?;
            return C::from_pod(bytes, pod, &mut self.state.budget);
        }
        let mut items = CollectionBuilder::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        for _ in 0..count {
            items.add_with(|place| self.unslotted_into(Decode::absent, place))?;
        }
        Ok(items.finish())
    }

    #[inline]
    pub(super) fn read_map<C: CollectMap<'de>>(&mut self) -> Result<C> {
        let count = length::<D>(&mut self.input)?;
        let mut entries = MapBuilder::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        for _ in 0..count {
            let start = self.input;
            let entry = self.unslotted(Decode::absent).and_then(|key| Ok((key, self.unslotted(Decode::absent)?)));
            entries.insert(entry).map_err(|error| error.at(start.position()))?;
        }
        Ok(entries.finish())
    }
}
