//! The slow path, for a value that follows unknown fields, is absent or null, names its type, or is a
//! reference. Nothing here is generic, which keeps the code for each type small.

use super::{super::wire::*, OrleansReader, Slot, field_cursor::FieldCursor, fields::lies_beyond};
use crate::{
    buffer::Filled,
    codec::{Reader, erased::AnyPlace},
    error::{Result, error, or_return},
    format::common::replay::ResumePoint,
    shape::Shape,
    unknown::UnknownField,
};

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// The field with this id, searching from this cursor.
    Field(FieldCursor, u32),
    /// The item with this delta.
    Item(u32),
}

/// The result of searching for a value.
struct Found {
    start: usize,
    /// `None` if it is absent, or a null that its type cannot hold.
    slot: Option<Slot>,
    resume_point: Option<ResumePoint>,
    /// What the reader's `pending_id` becomes once the value is read.
    pending_id: u64,
}

impl<'de> OrleansReader<'de> {
    #[cold]
    #[inline(never)]
    pub(super) fn read_slowly<'p>(&mut self, wanted: Wanted, place: AnyPlace<'_, 'p, Self>) -> Result<Filled<'p>> {
        let found = or_return!(self.find(wanted, place.shape()));
        let read = place.fill_and_check(
            self,
            |reader, place| match found.slot {
                Some(slot) => place.decode(reader, slot),
                None => place.absent(&mut reader.state),
            },
            |reader| reader.resume(&found),
        );
        Ok(or_return!(read, |error| error.at(found.start)).0)
    }

    fn find(&mut self, wanted: Wanted, shape: &'static Shape) -> Result<Found> {
        let (start, slot, pending_id) = match wanted {
            Wanted::Item(delta) => (self.input.position(), Some(self.item_slot(delta)?), 0),
            Wanted::Field(cursor, id) => {
                let mut cursor = cursor.or_pending(core::mem::take(&mut self.pending_id));
                let (start, slot) = self.seek(&mut cursor, Some(id))?;
                (start, slot, if slot.is_some() { 0 } else { cursor.to_pending() })
            }
        };
        let mut found = Found { start, slot, resume_point: None, pending_id };
        if let Some(slot) = slot.filter(|slot| slot.wire() == REFERENCE) {
            let followed = self.follow(slot, shape).map_err(|error| error.at(start))?;
            (found.slot, found.resume_point) =
                followed.map_or((None, None), |(slot, resume_point)| (Some(slot), resume_point));
        }
        Ok(found)
    }

    fn resume(&mut self, found: &Found) -> Result<()> {
        self.pending_id = found.pending_id;
        self.resume_after_reference(found.resume_point)
    }

    /// Skips or preserves the fields that are left in a section, and reads its end tag.
    #[cold]
    #[inline(never)]
    pub(super) fn end_after_unknown(&mut self, cursor: FieldCursor, tag: u8) -> Result<()> {
        self.input.advance(cursor.passed());
        let mut cursor = cursor.or_pending(core::mem::take(&mut self.pending_id));
        self.seek(&mut cursor, None)?;
        self.control(tag)
    }

    /// Skips or preserves unknown fields, up to the `wanted` one or the end of the section. Returns where
    /// that field is or would be, and its slot if it is there.
    #[inline]
    fn seek(&mut self, cursor: &mut FieldCursor, wanted: Option<u32>) -> Result<(usize, Option<Slot>)> {
        loop {
            let (start, mut ahead) = (self.input.position(), self.input);
            // As on the fast path, so that a later field's damaged header is that field's error on both.
            if wanted.zip(ahead.peek()).is_some_and(|(id, tag)| lies_beyond(tag, id.wrapping_sub(cursor.id()))) {
                return Ok((start, None));
            }
            let Step::Field(header) = step(&mut ahead)? else { return Ok((start, None)) };
            let id = header.id_after(cursor.id())?;
            if wanted.is_some_and(|wanted| id > wanted) {
                return Ok((start, None));
            }
            if cursor.has_taken(id) {
                if id == type_value::NUMBER_ID && type_value::is_correction(header) {
                    self.input = ahead;
                    self.skip(Slot::of(header))?;
                    continue;
                }
                return Err(error!(TypeMismatch, "field {id} is repeated, as in a collection").at(start));
            }
            (self.input, *cursor) = (ahead, cursor.at(id, wanted == Some(id)));
            let slot = Slot::of(header);
            if wanted == Some(id) {
                return Ok((start, Some(slot)));
            }
            if let Some(section) = cursor.preserved_as() {
                self.capture(slot).and_then(|raw| self.state.keep(UnknownField { section, id, raw }))
            } else {
                self.skip(slot)
            }
            .map_err(|error| error.at(start))?;
        }
    }
}
