//! The fields of objects.

use super::{
    super::wire::*,
    OrleansReader,
    fast_path::{has_fast_path, read_fast},
    field_cursor::FieldCursor,
    slow_path::Wanted,
};
use crate::{
    Sealed, UnknownFields,
    buffer::{Ahead, Filled, Place, in_place},
    codec::{AbsentFn, Decode, FieldSource, ReadState, derived::Present},
    error::{Error, Result, error, or_return},
    shape::{Field, Former, Record, Section},
};

/// Reads the fields of one object. Those with a fast path are read inline, with the cursor in registers.
pub(super) struct Fields<'a, 'de> {
    reader: &'a mut OrleansReader<'de>,
    /// The fast path's view of the input. Empty while the reader has a pending id, which disables that path.
    ahead: Ahead<'de>,
    /// The position if the last field was present. It depends only on the type, so it folds to constants.
    cursor: FieldCursor,
    /// The number of sections begun.
    begun: u32,
    sections: usize,
    preserved_mark: usize,
}

impl<'a, 'de> Fields<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(reader: &'a mut OrleansReader<'de>, record: &Record) -> Self {
        let (ahead, cursor) = (Ahead::new(&[]), FieldCursor::start(None));
        Self { reader, ahead, cursor, begun: 0, sections: record.section_count(), preserved_mark: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cursor(&self) -> FieldCursor {
        self.cursor.after(self.ahead.passed())
    }
}

impl Sealed for Fields<'_, '_> {}

impl<'de> FieldSource<'de> for Fields<'_, 'de> {
    const OMITS: bool = true;
    const NAMES_FIELDS: bool = true;

    fn state(&mut self) -> &mut ReadState {
        &mut self.reader.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, keep: bool) -> Result<()> {
        (self.cursor, self.ahead) =
            (FieldCursor::start(keep.then_some(self.begun)), Ahead::new(self.reader.input.rest()));
        self.begun += 1;
        if keep {
            self.preserved_mark = self.reader.state.preserved_mark();
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        let cursor = self.cursor();
        self.cursor = self.cursor.at(field.id, true);
        if const { has_fast_path::<T>() } {
            match read_fast(&mut self.ahead, &mut self.reader.state.budget, field.id.wrapping_sub(cursor.id())) {
                Some(value) => return Ok(value),
                None => cold_path(),
            }
        }
        let value = or_return!(in_place(|place| if const { has_fast_path::<T>() } {
            self.reader.any_field(cursor, field, absent, place)
        } else {
            self.reader.nested_field(cursor, field, absent, place)
        }));
        self.ahead = Ahead::new(if self.reader.pending_id == 0 { self.reader.input.rest() } else { &[] });
        Ok(value)
    }

    /// Leaves `self.cursor` alone, so that it stays a constant. If the input moves, the pending id says where to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn former<T: Decode<'de>>(&mut self, Former { field, .. }: &'static Former) -> Result<Option<T>> {
        let tag = self.ahead.peek(1).and_then(|mut peek| peek.take());
        if tag.is_some_and(|[tag]| lies_beyond(tag, field.id.wrapping_sub(self.cursor.id())))
            || self.reader.lacks(self.cursor(), field.id)
        {
            return Ok(None);
        }
        let cursor = self.cursor();
        let Present(value) = or_return!(in_place(|place| self.reader.any_field(cursor, field, Present::absent, place)));
        if self.reader.pending_id == 0 {
            self.reader.pending_id = cursor.at(field.id, true).to_pending();
        }
        self.ahead = Ahead::new(&[]);
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        // Reading the object's end tag here lets the caller build the value last, directly in its destination.
        let tag = if self.begun as usize == self.sections { END } else { END_SECTION };
        if self.ahead.next_is(tag) {
            self.reader.input.advance(self.ahead.passed() as usize + 1);
        } else {
            or_return!(self.reader.end_after_unknown(self.cursor(), tag));
        }
        if let Some(unknown) = unknown {
            self.reader.state.hand_over(self.preserved_mark, unknown);
        }
        Ok(())
    }
}

impl<'de> OrleansReader<'de> {
    /// Reads a field whose type has no fast path. Inlined, since it is usually just a call to that type's decoder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nested_field<'p, T: Decode<'de>>(
        &mut self,
        cursor: FieldCursor,
        field: &'static Field,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        self.input.advance(cursor.passed());
        let start = self.input.mark();
        let slot = if self.pending_id == 0 { self.plain_slot::<T>(field.id.wrapping_sub(cursor.id())) } else { None };
        let filled = match slot {
            Some(slot) => T::decode_in_place(self, slot, place),
            None => self.read_slowly(Wanted::Field(cursor, field.id), Self::erase(place, absent)),
        };
        Ok(or_return!(filled, |error| self.input.with_offset_and_field(start, field.name, error)))
    }

    /// Whether the next header shows that the field with this id is absent.
    #[inline(never)]
    fn lacks(&self, cursor: FieldCursor, id: u32) -> bool {
        let mut input = self.input;
        input.advance(cursor.passed());
        match step(&mut input) {
            Ok(Step::Field(header)) => {
                header.id_after(cursor.or_pending(self.pending_id).id()).is_ok_and(|next| next > id)
            }
            Ok(Step::End | Step::EndSection) => true,
            Err(_) => false,
        }
    }

    /// Reads a field that the fast path declined.
    #[inline(never)]
    fn any_field<'p, T: Decode<'de>>(
        &mut self,
        cursor: FieldCursor,
        field: &'static Field,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        self.input.advance(cursor.passed());
        let (start, cursor) = (self.input.mark(), cursor.or_pending(core::mem::take(&mut self.pending_id)));
        let delta = field.id.wrapping_sub(cursor.id());
        let filled = match self.plain_slot::<T>(delta) {
            Some(slot) => T::decode_in_place(self, slot, place),
            None if self.input.peek().is_some_and(|tag| lies_beyond(tag, delta)) => {
                self.pending_id = cursor.to_pending();
                place.take(absent(&mut self.state))
            }
            None => self.read_slowly(Wanted::Field(cursor, field.id), Self::erase(place, absent)),
        };
        Ok(or_return!(filled, |error| self.input.with_offset_and_field(start, field.name, error)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn control(&mut self, tag: u8) -> Result<()> {
        if self.input.peek() != Some(tag) {
            return Err(self.wrong_control());
        }
        self.input.advance(1);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_object(&mut self) -> Result<()> {
        self.control(END)
    }

    #[cold]
    #[inline(never)]
    fn wrong_control(&self) -> Error {
        match step(&mut { self.input }) {
            Ok(Step::End) => error!(SectionMismatch, "the data has fewer sections than the type"),
            Ok(Step::EndSection) => error!(SectionMismatch, "the data has more sections than the type"),
            Ok(Step::Field(_)) => error!(TypeMismatch, "a field stands where the object should end"),
            Err(error) => error,
        }
        .at(self.input.position())
    }
}

/// Marks the calling branch as unlikely.
#[cold]
#[inline(always)]
fn cold_path() {}

/// Whether a tag alone shows that the field with this delta is absent.
#[inline]
pub(super) fn lies_beyond(tag: u8, delta: u32) -> bool {
    let own = tag & EXTENDED;
    tag == END || (tag < END && own < EXTENDED && u32::from(own) > delta)
}
