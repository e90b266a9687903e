//! Reads a message's fields, in any order. Each base is a message in field 255 of its subtype.

use smallvec::SmallVec;

use super::{
    marker::{BASE, BASE_TYPE, END, field_byte, has_key, key_of},
    parse::Reader,
};
use crate::{
    Decode, Sealed, UnknownFields,
    buffer::{Filled, Place, in_place},
    codec::{AbsentFn, FieldSource, ReadState, derived::Present},
    error::{Result, error},
    format::marker::{Cursor, Found, Head, Keys, Skipped, Token},
    shape::{Field, Former, Record, Section},
};

pub(crate) struct Sections<'a, 'de> {
    pub(super) reader: &'a mut Reader<'de>,
    record: &'static Record,
    /// The section that is being read, counting from the topmost base.
    index: usize,
    /// Whether the record has one section, which preserves nothing.
    is_alone: bool,
    cursor: Cursor,
    /// The cursors of the sections that are still to come, the next one last.
    subtypes: SmallVec<[Cursor; 2]>,
}

impl<'a, 'de> Sections<'a, 'de> {
    #[inline]
    pub(super) fn new(reader: &'a mut Reader<'de>, record: &'static Record) -> Self {
        let is_alone = matches!(record, Record { base: None, sections: [Section { keeps_unknown: false, .. }], .. });
        Self {
            reader,
            record,
            index: record.section_count() - 1,
            is_alone,
            cursor: Cursor::UNOPENED,
            subtypes: SmallVec::new(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(&mut self, keys: Keys) -> Result<()> {
        if self.is_alone {
            self.cursor = Cursor::new(self.reader, keys, None);
            return Ok(());
        }
        self.cursor = cursor(self.reader, keys, self.record, self.index);
        while self.index > 0 {
            self.enter_base(keys.owner)?;
        }
        Ok(())
    }

    #[inline]
    fn read<'p, T: Decode<'de>>(&mut self, id: u32, absent: AbsentFn<T>, place: Place<'p, T>) -> Result<Filled<'p>> {
        let byte = field_byte(id, self.record, self.index)?;
        let found = if self.takes(byte) { Found::Next } else { self.find(Some(key_of(byte)))? };
        self.reader.found(found, absent, place)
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

    /// Takes this byte if it comes next and no field has been set aside.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn takes(&mut self, byte: u8) -> bool {
        let is_next = self.reader.input.peek() == Some(byte) && self.cursor.is_in_order(self.reader);
        if is_next {
            self.reader.input.advance(1);
        }
        is_next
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.read(field.id, absent, place))
    }

    #[inline]
    fn former<T: Decode<'de>>(&mut self, Former { field, .. }: &'static Former) -> Result<Option<T>> {
        // No data has an id that the format cannot write.
        let Ok(byte) = field_byte(field.id, self.record, self.index) else { return Ok(None) };
        let found = self.find(Some(key_of(byte)))?;
        in_place(|place| self.reader.found(found, Present::absent, place))
            .map(|Present(value)| value)
            .map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        if self.is_alone && self.takes(END) { Ok(()) } else { self.end_any_section(unknown) }
    }
}

impl Sections<'_, '_> {
    #[inline(never)]
    fn end_any_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        self.find(None)?;
        self.cursor.hand_over(self.reader, unknown);
        self.cursor.finish(self.reader)?;
        if let Some(subtype) = self.subtypes.pop() {
            (self.cursor, self.index) = (subtype, self.index + 1);
        }
        Ok(())
    }
}
