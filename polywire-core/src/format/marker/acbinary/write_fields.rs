//! Writes a record's fields as properties, in order of name.

use alloc::vec::Vec;

use smallvec::SmallVec;

use super::{
    emit::{Writer, begin_object, slot_of},
    marker::PROPERTY_SKIP,
    properties::PropertyList,
};
use crate::{
    Encode, Sealed, UnknownFields,
    codec::{EncodeFields, FieldSink},
    error::{Result, error},
    format::marker::{Prefix, Provenance, Slot, unknown_fields},
    shape::{Field, Record, Section},
    unknown::UnknownField,
};

pub(super) fn write<T: EncodeFields + ?Sized>(
    writer: &mut Writer<'_>,
    prefix: Prefix<'_>,
    variant: Option<u32>,
    record: &'static Record,
    value: &T,
) -> Result<()> {
    let list = writer.tables.cache.of(record)?;
    let mut unknown = if list.unknown_section.is_some() { unknown_fields(value)? } else { Vec::new() };
    open(writer, prefix, variant, list, &mut unknown)?;
    let mut sink = NameOrder { writer, list, offered: 0, known: 0, unknown: &unknown, written: 0 };
    while sink.known < list.len {
        let before = sink.known;
        sink.offered = 0;
        value.encode_fields(&mut sink, None)?;
        if sink.known == before {
            return Err(error!(InvalidValue, "the value has fewer fields than its type"));
        }
    }
    sink.unknown.iter().try_for_each(|field| sink.writer.put_unknown(&field.raw))
}

/// Whether an unknown field is written next. This restores its position if the type has not changed.
fn is_due(field: &UnknownField, written: usize) -> bool {
    Provenance::of(&field.raw).position as usize <= written
}

/// Writes everything before the properties, and puts the unknown ones in order.
#[inline(never)]
fn open(
    writer: &mut Writer<'_>,
    prefix: Prefix<'_>,
    variant: Option<u32>,
    list: PropertyList,
    unknown: &mut Vec<&UnknownField>,
) -> Result<()> {
    if let Some(&Some(slot)) = writer.tables.slots_of_lists.get(list.index as usize).filter(|_| unknown.is_empty()) {
        return begin_object(writer, prefix, variant, slot, None);
    }
    unknown.iter().try_for_each(|field| writer.directory_of(&field.raw).map(drop))?;
    let cache = &writer.tables.cache;
    // A known field replaces an unknown one with its hash.
    unknown.retain(|field| cache.properties(list).iter().all(|property| property.hash != field.id));
    unknown.sort_by_key(|field| Provenance::of(&field.raw).position);

    let (mut hashes, mut rest) = (SmallVec::<[u8; 512]>::new(), unknown.iter().peekable());
    for property in (0..).map_while(|position| cache.at(list, position)) {
        while let Some(field) = rest.next_if(|field| is_due(field, hashes.len() / 4)) {
            hashes.extend_from_slice(&field.id.to_le_bytes());
        }
        hashes.extend_from_slice(&property.hash.to_le_bytes());
    }
    hashes.extend(rest.flat_map(|field| field.id.to_le_bytes()));

    let (slot, new) = slot_of(writer, &hashes);
    if unknown.is_empty() {
        let slots = &mut writer.tables.slots_of_lists;
        slots.resize(slots.len().max(list.index as usize + 1), None);
        slots[list.index as usize] = Some(slot);
    }
    begin_object(writer, prefix, variant, slot, new)
}

/// Writes fields in name order although they are offered in id order. Each pass over the record writes those
/// that are next by name, and passes repeat until all are written.
struct NameOrder<'a, 'o, 'u> {
    writer: &'a mut Writer<'o>,
    list: PropertyList,
    /// The number of fields offered in this pass.
    offered: usize,
    /// The number of known fields written.
    known: u32,
    /// The unknown fields that are still to be written.
    unknown: &'u [&'u UnknownField],
    /// The number of unknown fields written.
    written: usize,
}

impl NameOrder<'_, '_, '_> {
    /// Whether the field that is being offered goes next.
    #[inline]
    fn takes(&mut self) -> Result<bool> {
        let property = self.writer.tables.cache.properties(self.list).get(self.offered);
        self.offered += 1;
        if property.is_none_or(|property| property.position != self.known) {
            return Ok(false);
        }
        if !self.unknown.is_empty() {
            self.write_due()?;
        }
        self.known += 1;
        Ok(true)
    }

    #[inline(never)]
    fn write_due(&mut self) -> Result<()> {
        while let Some((field, rest)) =
            self.unknown.split_first().filter(|(field, _)| is_due(field, self.known as usize + self.written))
        {
            self.writer.put_unknown(&field.raw)?;
            (self.unknown, self.written) = (rest, self.written + 1);
        }
        Ok(())
    }
}

impl Sealed for NameOrder<'_, '_, '_> {}

impl<'v> FieldSink<'v> for NameOrder<'_, '_, '_> {
    const OMITS: bool = true;

    #[inline]
    fn section(&mut self, _: &'static Section, _: Option<&'v UnknownFields>) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, value: &T) -> Result<()> {
        if self.takes()? { value.encode(self.writer, Slot::of(T::SHAPE)) } else { Ok(()) }
    }

    #[inline]
    fn omit(&mut self, _: &'static Field) -> Result<()> {
        if self.takes()? { self.writer.out.byte(PROPERTY_SKIP) } else { Ok(()) }
    }
}
