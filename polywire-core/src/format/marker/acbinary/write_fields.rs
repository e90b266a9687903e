//! Writes a record's fields as properties, in order of name.

use alloc::vec::Vec;

use smallvec::SmallVec;

use super::{
    emit::{Writer, begin_object, slot_of},
    marker::{OBJECT, PROPERTY_SKIP},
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

#[inline]
pub(super) fn write<T: EncodeFields + ?Sized>(
    writer: &mut Writer<'_>,
    prefix: Prefix<'_>,
    variant: Option<u32>,
    record: &'static Record,
    value: &T,
) -> Result<()> {
    let list = *writer.tables.cache.of(record)?;
    let mut unknown = if list.unknown_section.is_some() { unknown_fields(value)? } else { Vec::new() };
    match writer.tables.slots_of_lists.get(list.index as usize) {
        Some(&Some(slot)) if slot < OBJECT.into() && prefix.is_empty() && variant.is_none() && unknown.is_empty() => {
            writer.out.byte(slot as u8)
        }
        _ => open(writer, prefix, variant, record, &mut unknown),
    }?;
    let mut progress = Progress { list, known: 0, unknown: &unknown, written: 0 };
    let mut next = progress.next(writer);
    while next != NONE {
        let mut sink = NameOrder { writer, progress: &mut progress, offered: 0, next };
        value.encode_fields(&mut sink, None)?;
        if core::mem::replace(&mut next, sink.next) == next {
            return Err(error!(InvalidValue, "the value has fewer fields than its type"));
        }
    }
    progress.unknown.iter().try_for_each(|field| writer.put_unknown(&field.raw))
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
    record: &'static Record,
    unknown: &mut Vec<&UnknownField>,
) -> Result<()> {
    let list = *writer.tables.cache.of(record)?;
    if let Some(&Some(slot)) = writer.tables.slots_of_lists.get(list.index as usize).filter(|_| unknown.is_empty()) {
        return begin_object(writer, prefix, variant, slot, None);
    }
    unknown.iter().try_for_each(|field| writer.directory_of(&field.raw).map(drop))?;
    let cache = &writer.tables.cache;
    // A known field replaces an unknown one with its hash.
    unknown.retain(|field| cache.properties(list).iter().all(|property| property.placement.hash != field.id));
    unknown.sort_by_key(|field| Provenance::of(&field.raw).position);

    let (mut hashes, mut rest) = (SmallVec::<[[u8; 4]; 128]>::new(), unknown.iter().peekable());
    let properties = cache.properties(list);
    for property in properties.iter().map(|property| &properties[property.placement.by_position as usize]) {
        while let Some(field) = rest.next_if(|field| is_due(field, hashes.len())) {
            hashes.push(field.id.to_le_bytes());
        }
        hashes.push(property.placement.hash.to_le_bytes());
    }
    hashes.extend(rest.map(|field| field.id.to_le_bytes()));

    let (slot, new) = slot_of(writer, hashes.as_flattened());
    if unknown.is_empty() {
        let slots = &mut writer.tables.slots_of_lists;
        while slots.len() <= list.index as usize {
            slots.push(None);
        }
        slots[list.index as usize] = Some(slot);
    }
    begin_object(writer, prefix, variant, slot, new)
}

/// In place of a field's index: all have been written.
const NONE: u32 = u32::MAX;

/// What has been written of one record.
struct Progress<'u> {
    list: PropertyList,
    /// The number of known fields written.
    known: u32,
    /// The unknown fields that are still to be written.
    unknown: &'u [&'u UnknownField],
    /// The number of unknown fields written.
    written: usize,
}

impl Progress<'_> {
    /// The index of the known field that goes next.
    #[inline]
    fn next(&self, writer: &Writer<'_>) -> u32 {
        let property = writer.tables.cache.properties(self.list).get(self.known as usize);
        property.map_or(NONE, |property| property.placement.by_position)
    }

    #[inline(never)]
    fn write_due(&mut self, writer: &mut Writer<'_>) -> Result<()> {
        while let Some((field, rest)) =
            self.unknown.split_first().filter(|(field, _)| is_due(field, self.known as usize + self.written))
        {
            writer.put_unknown(&field.raw)?;
            (self.unknown, self.written) = (rest, self.written + 1);
        }
        Ok(())
    }
}

/// Writes fields in name order although they are offered in id order. Each pass over the record writes those
/// that are next by name, and passes repeat until all are written. Its address is never taken, so passing over
/// a field compares a register with a constant.
struct NameOrder<'a, 'o, 'u> {
    writer: &'a mut Writer<'o>,
    progress: &'a mut Progress<'u>,
    /// The number of fields offered in this pass.
    offered: u32,
    next: u32,
}

impl NameOrder<'_, '_, '_> {
    /// Whether the field that is being offered goes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn takes(&mut self) -> Result<bool> {
        self.offered += 1;
        if self.offered - 1 != self.next {
            return Ok(false);
        }
        if !self.progress.unknown.is_empty() {
            self.progress.write_due(self.writer)?;
        }
        self.progress.known += 1;
        self.next = self.progress.next(self.writer);
        Ok(true)
    }
}

impl Sealed for NameOrder<'_, '_, '_> {}

impl<'v> FieldSink<'v> for NameOrder<'_, '_, '_> {
    const OMITS: bool = true;

    #[inline]
    fn section(&mut self, _: &'static Section, _: Option<&'v UnknownFields>) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, value: &T) -> Result<()> {
        if self.takes()? { value.encode(self.writer, Slot::of(T::SHAPE)) } else { Ok(()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn omit(&mut self, _: &'static Field) -> Result<()> {
        if self.takes()? { self.writer.out.byte(PROPERTY_SKIP) } else { Ok(()) }
    }
}
