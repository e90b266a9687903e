//! Reads an object's properties as fields. One list holds the fields of all sections.

use super::{
    former::{FormerProperty, owner_of},
    parse::Reader,
    properties::{PropertyCache, PropertyList},
};
use crate::{
    Decode, Sealed, UnknownFields,
    codec::{AbsentFn, FieldSource, ReadState, derived::Present},
    error::Result,
    format::marker::{Cursor, Found, Keys, Skipped},
    shape::{Field, Former, Record, Section},
};

pub(crate) struct Fields<'a, 'de> {
    reader: &'a mut Reader<'de>,
    cursor: Cursor,
    list: PropertyList,
    /// Whether the keys are hashes rather than positions.
    hashed: bool,
    fields_read: u32,
    sections_read: u32,
    sections: u32,
}

impl<'a, 'de> Fields<'a, 'de> {
    #[inline]
    pub(super) fn open(reader: &'a mut Reader<'de>, keys: Keys, record: &'static Record) -> Result<Self> {
        let (list, hashed) = (reader.memory.of(record)?, keys.at.is_some());
        let cursor = Cursor::new(reader, if hashed { keys } else { Keys::new(None, list.len) }, list.unknown_section);
        Ok(Self {
            reader,
            cursor,
            list,
            hashed,
            fields_read: 0,
            sections_read: 0,
            sections: record.section_count() as u32,
        })
    }

    #[inline(never)]
    fn find(&mut self, index: Option<u32>) -> Result<Found> {
        let (list, hashed) = (self.list, self.hashed);
        let property = index.and_then(|index| self.reader.memory.properties(list).get(index as usize));
        let key = property.map(|property| if hashed { property.hash } else { property.position });
        match property {
            Some(property) if property.is_shared && hashed => self.find_shared(property.field, property.hash),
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
        let current = cache.properties(self.list).iter().filter(|property| property.hash == hash);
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
            } else if cache.properties(list).iter().any(|property| property.hash == key)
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

    #[inline]
    fn field<T: Decode<'de>>(&mut self, _: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        self.fields_read += 1;
        let found = self.find(Some(self.fields_read - 1))?;
        self.reader.found(found, absent)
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
        self.reader
            .found(found, Present::absent)
            .map(|Present(value)| value)
            .map_err(|error| error.in_field(field.name))
    }

    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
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
