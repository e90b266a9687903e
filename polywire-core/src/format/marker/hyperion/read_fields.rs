//! Reads a message's fields, in any order. Each base is a message in field 255 of its subtype.

use smallvec::SmallVec;

use super::{
    marker::{BASE, BASE_TYPE, field_byte, has_key, key_of},
    parse::Reader,
};
use crate::{
    Decode, Sealed, UnknownFields,
    codec::{AbsentFn, FieldSource, ReadState, derived::Present},
    error::{Result, error},
    format::marker::{Cursor, Found, Head, Keys, Skipped, Token},
    shape::{Field, Former, Record, Section},
};

pub(crate) struct Sections<'a, 'de> {
    reader: &'a mut Reader<'de>,
    record: &'static Record,
    /// The section that is being read, counting from the topmost base.
    index: usize,
    cursor: Cursor,
    /// The cursors of the sections that are still to come, the next one last.
    subtypes: SmallVec<[Cursor; 2]>,
}

impl<'a, 'de> Sections<'a, 'de> {
    #[inline]
    pub(super) fn open(reader: &'a mut Reader<'de>, keys: Keys, record: &'static Record) -> Result<Self> {
        let index = record.section_count() - 1;
        let cursor = cursor(reader, keys, record, index);
        let mut sections = Self { reader, record, index, cursor, subtypes: SmallVec::new() };
        while sections.index > 0 {
            sections.enter_base(keys.owner)?;
        }
        Ok(sections)
    }

    #[inline(never)]
    fn enter_base(&mut self, owner: Option<usize>) -> Result<()> {
        if let Found::Absent = self.find(Some(BASE.into()))? {
            return Err(error!(SectionMismatch, "the data has fewer sections than the type"));
        }
        let keys = match self.reader.head()? {
            Head { token: Token::Record(keys), variant: None, enclosed: false, .. } => keys,
            head => return Err(head.mismatch("a base")),
        };
        self.index -= 1;
        let base = cursor(self.reader, Keys { owner, ..keys }, self.record, self.index);
        self.subtypes.push(core::mem::replace(&mut self.cursor, base));
        Ok(())
    }

    #[inline(never)]
    fn find(&mut self, id: Option<u32>) -> Result<Found> {
        let (record, index) = (self.record, self.index);
        self.cursor.find(self.reader, id, |reader, key| {
            let is_known = has_key(record.section(index), key);
            if key == u32::from(BASE) && (index > 0 || !is_known && holds_base(reader)?) {
                return Err(error!(SectionMismatch, "the data has more sections than the type"));
            }
            Ok(if is_known { Skipped::Known(None) } else { Skipped::Unknown })
        })
    }
}

/// Whether an unknown field 255 holds a base, rather than being another writer's ordinary field. A
/// reference counts too, since writing it back can put its target in its place.
#[cold]
fn holds_base(reader: &mut Reader<'_>) -> Result<bool> {
    let Token::Record(Keys { at: Some(at), .. }) = reader.peek_target()?.token else { return Ok(false) };
    Ok(reader.input.moved_to(at).peek_array() == Some(BASE_TYPE))
}

#[inline]
fn cursor(reader: &Reader<'_>, keys: Keys, record: &'static Record, index: usize) -> Cursor {
    Cursor::new(reader, keys, record.keeps_unknown(index).then_some(index as u32))
}

impl Sealed for Sections<'_, '_> {}

impl<'de> FieldSource<'de> for Sections<'_, 'de> {
    const OMITS: bool = true;
    // Looking for an absent field any earlier would pass over the rest of the message, to read it twice.
    const FORMER_LAST: bool = true;

    fn state(&mut self) -> &mut ReadState {
        &mut self.reader.state
    }

    #[inline]
    fn section(&mut self, _: &'static Section, _: bool) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        let byte = field_byte(field.id, self.record, self.index)?;
        let found = if self.cursor.is_in_order(self.reader) && self.reader.input.peek() == Some(byte) {
            self.reader.input.advance(1);
            Found::Next
        } else {
            self.find(Some(key_of(byte)))?
        };
        self.reader.found(found, absent)
    }

    #[inline]
    fn former<T: Decode<'de>>(&mut self, Former { field, .. }: &'static Former) -> Result<Option<T>> {
        // No data has an id that the format cannot write.
        let Ok(byte) = field_byte(field.id, self.record, self.index) else { return Ok(None) };
        let found = self.find(Some(key_of(byte)))?;
        self.reader
            .found(found, Present::absent)
            .map(|Present(value)| value)
            .map_err(|error| error.in_field(field.name))
    }

    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        self.find(None)?;
        self.cursor.hand_over(self.reader, unknown);
        self.cursor.finish(self.reader)?;
        if let Some(subtype) = self.subtypes.pop() {
            (self.cursor, self.index) = (subtype, self.index + 1);
        }
        Ok(())
    }
}
