//! Finds the comparers of a set or map, which reading its items skips.

use super::{
    super::wire::{comparer::*, *},
    OrleansReader, Slot,
};
use crate::{
    codec::{Comparer, ComparerObject, Reader},
    error::Result,
    shape::{Shape, TypeTag},
};

impl OrleansReader<'_> {
    /// Looks ahead through a collection. Whatever is wrong with its layout is left for its decoder to report.
    pub(super) fn find_comparer(&mut self, slot: Slot, collection: &'static Shape) -> Result<Comparer> {
        let start = self.input;
        let comparer = if slot.wire() == OBJECT { self.scan_collection(collection) } else { Ok(Comparer::DEFAULT) };
        self.input = start;
        comparer
    }

    fn scan_collection(&mut self, collection: &'static Shape) -> Result<Comparer> {
        let Step::Field(first @ Header { delta: 0, .. }) = step(&mut self.input)? else { return Ok(Comparer::DEFAULT) };
        let mut keys = self.comparer_in(first)?;
        if keys.is_some() || first.tag & WIRE != OBJECT {
            return Ok(Comparer { keys, values: None });
        }

        // Field 0 is itself a collection, as in .NET's sorted and immutable ones. The comparer of the keys is inside
        // it if it is a dictionary, and otherwise follows it.
        let inner = self.input;
        let has_dictionary = match step(&mut self.input)? {
            Step::Field(header @ Header { delta: 0, .. }) => {
                keys = self.comparer_in(header)?;
                keys.is_some()
            }
            Step::Field(_) => true,
            // An empty dictionary looks like an empty list, so go by what it will be written back as.
            _ => collection.labelled_shape().label.aliases.iter().any(|name| name.contains("ImmutableDictionary")),
        };
        self.input = inner;
        self.skip(Slot::of(first))?;
        if !has_dictionary {
            keys = self.next_comparer()?;
        }
        Ok(Comparer { keys, values: self.next_comparer()? })
    }

    /// Consumes the next field of a wrapper, if it has one more.
    fn next_comparer(&mut self) -> Result<Option<ComparerObject>> {
        let mut ahead = self.input;
        let Step::Field(header) = step(&mut ahead)? else { return Ok(None) };
        self.input = ahead;
        let comparer = self.comparer_in(header)?;
        self.skip(Slot::of(header)).map(|()| comparer)
    }

    /// The comparer in the field whose payload comes next, without consuming it.
    fn comparer_in(&mut self, header: Header) -> Result<Option<ComparerObject>> {
        let slot = Slot::of(header);
        if !matches!(slot.wire(), OBJECT | REFERENCE) || !self.is_comparer(slot)? {
            return Ok(None);
        }
        if slot.wire() == OBJECT && self.tag_of(slot)? == TypeTag::Name(STRING_COMPARER.1.into()) {
            for (ordinal, ignore_case) in [(true, false), (true, true), (false, false), (false, true)] {
                if self.input.rest().starts_with(string_comparer_body(ordinal, ignore_case)) {
                    return Ok(Some(ComparerObject::String { ordinal, ignore_case }));
                }
            }
        }
        self.preserve(slot).map(|raw| Some(ComparerObject::Preserved(raw)))
    }
}
