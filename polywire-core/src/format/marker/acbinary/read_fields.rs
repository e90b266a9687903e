//! Reads an object's properties as fields. One list holds the fields of all sections.

use super::{
    former::{FormerProperty, owner_of},
    parse::Reader,
    properties::{Property, PropertyCache, PropertyList},
};
use crate::{
    Decode, Sealed, UnknownFields,
    buffer::{Filled, Place, in_place},
    codec::{AbsentFn, FieldSource, ReadState, derived::Present},
    error::Result,
    format::marker::{Cursor, Found, Keys, Skipped},
    shape::{Field, Former, Record, Section},
};

pub(crate) struct Fields<'a, 'de> {
    pub(super) reader: &'a mut Reader<'de>,
    record: &'static Record,
    cursor: Cursor,
    list: PropertyList,
    /// Whether the keys are hashes rather than positions.
    hashed: bool,
    /// Whether the object has exactly the properties that the type writes.
    is_exact: bool,
    fields_read: u32,
    sections_read: u32,
    sections: u32,
}

impl<'a, 'de> Fields<'a, 'de> {
    #[inline]
    pub(super) fn new(reader: &'a mut Reader<'de>, record: &'static Record) -> Self {
        Self {
            reader,
            record,
            cursor: Cursor::UNOPENED,
            list: PropertyList::default(),
            hashed: false,
            is_exact: false,
            fields_read: 0,
            sections_read: 0,
            sections: record.section_count() as u32,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(&mut self, keys: Keys) -> Result<()> {
        let list = *self.reader.memory.of(self.record)?;
        (self.list, self.hashed) = (list, keys.at.is_some());
        self.is_exact = self.reader.memory.matches(&self.list, keys, &self.reader.input);
        self.cursor = Cursor::new(
            self.reader,
            if self.hashed { keys } else { Keys::new(None, list.len as usize) },
            list.unknown_section,
        );
        Ok(())
    }

    #[inline]
    fn read<'p, T: Decode<'de>>(&mut self, absent: AbsentFn<T>, place: Place<'p, T>) -> Result<Filled<'p>> {
        let index = self.fields_read;
        self.fields_read += 1;
        let found = match self.reader.memory.properties(self.list).get(index as usize) {
            Some(&Property { placement, .. }) if self.is_exact => {
                self.cursor.find_at(self.reader, placement.position as usize)?
            }
            _ => self.find(Some(index))?,
        };
        self.reader.found(found, absent, place)
    }

    #[inline(never)]
    fn find(&mut self, index: Option<u32>) -> Result<Found> {
        let (list, hashed) = (self.list, self.hashed);
        let property = index.and_then(|index| self.reader.memory.properties(list).get(index as usize));
        let key = property.map(|property| if hashed { property.placement.hash } else { property.placement.position });
        match property {
            Some(property) if property.is_shared && hashed => self.find_shared(property.field, property.placement.hash),
            _ => self.find_key(key),
        }
    }

    /// Finds a field's value, unless it belongs to another version of the field, under the same name.
    #[inline(never)]
    fn find_shared(&mut self, field: &'static Field, hash: u32) -> Result<Found> {
        let found = self.find_key(Some(hash))?;
        if let Found::Absent = found {
            return Ok(found);
        }
        let (token, cache) = (self.reader.peek_target()?.token, &self.reader.memory);
        let current = cache.properties(self.list).iter().filter(|property| property.placement.hash == hash);
        let former = cache.former(self.list).iter().filter(|former| former.hash == hash);
        let sharers = current.map(|property| property.field).chain(former.map(|former| former.field));
        if owner_of(token, sharers).is_some_and(|owner| owner.id == field.id) {
            return Ok(found);
        }
        self.cursor.put_back(self.reader, hash, found).map(|()| Found::Absent)
    }

    #[inline(always)]
    fn find_key(&mut self, key: Option<u32>) -> Result<Found> {
        let (list, hashed) = (self.list, self.hashed);
        self.cursor.find(self.reader, key, |reader, key| {
            let cache: &PropertyCache = &reader.memory;
            Ok(if !hashed {
                Skipped::Known(cache.at(list, key as usize).map(|property| (property.field.shape)()))
            } else if cache.properties(list).iter().any(|property| property.placement.hash == key)
                || cache.former(list).iter().any(|former| former.hash == key)
            {
                Skipped::Known(None)
            } else {
                Skipped::Unknown
            })
        })
    }
}

impl Sealed for Fields<'_, '_> {}

impl<'de> FieldSource<'de> for Fields<'_, 'de> {
    const OMITS: bool = true;
    const FORMER_LAST: bool = true;

    fn state(&mut self) -> &mut ReadState {
        &mut self.reader.state
    }

    #[inline]
    fn section(&mut self, _: &'static Section, _: bool) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, _: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.read(absent, place))
    }

    fn former<T: Decode<'de>>(&mut self, Former { field, .. }: &'static Former) -> Result<Option<T>> {
        let is_it = |former: &&FormerProperty| former.field.id == field.id && former.section == self.sections_read;
        // A message without metadata has no names, and is read only by the type that wrote it.
        let Some(hash) =
            self.reader.memory.former(self.list).iter().find(is_it).filter(|_| self.hashed).map(|former| former.hash)
        else {
            return Ok(None);
        };
        let found = self.find_shared(field, hash)?;
        in_place(|place| self.reader.found(found, Present::absent, place))
            .map(|Present(value)| value)
            .map_err(|error| error.in_field(field.name))
    }

    #[inline]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        if !self.is_exact {
            return self.end_any_section(unknown);
        }
        if self.fields_read == self.list.len {
            self.cursor.forget(self.reader);
        }
        Ok(())
    }
}

impl Fields<'_, '_> {
    #[inline(never)]
    fn end_any_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        let keeps = self.list.unknown_section == Some(self.sections_read);
        self.sections_read += 1;
        let is_last = self.sections_read == self.sections;
        if keeps || is_last {
            self.find(None)?;
        }
        if keeps {
            self.cursor.hand_over(self.reader, unknown);
        }
        if is_last { self.cursor.finish(self.reader) } else { Ok(()) }
    }
}
