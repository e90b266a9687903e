//! Reads an object's properties as fields. One list holds the fields of all sections.

use super::{
    parse::Reader,
    properties::{PropertyCache, PropertyList},
};
use crate::{
    Decode, Sealed, UnknownFields,
    codec::{AbsentFn, FieldSource, ReadState},
    error::Result,
    format::marker::{Cursor, Found, Keys, Skipped},
    shape::{Field, Record, Section},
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
        self.cursor.find(self.reader, key, |reader, key| {
            let cache: &PropertyCache = &reader.memory;
            Ok(if !hashed {
                Skipped::Known(cache.at(list, key as usize).map(|property| (property.field.shape)()))
            } else if cache.properties(list).iter().any(|property| property.hash == key) {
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
