//! Values that do not simply come next under a plain tag: after unknown fields, absent, null, typed
//! or behind a reference. Only one small function here is generic.

use super::{super::wire::*, OrleansReader, Slot, field_cursor::FieldCursor};
use crate::{
    buffer::{Filled, Place},
    codec::{AbsentFn, Decode, Reader},
    error::{Result, error, or_return},
    format::common::replay::ResumePoint,
    shape::Shape,
    unknown::UnknownField,
};

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// The field with this id, seen from this spot.
    Field(FieldCursor, u32),
    /// The item with this delta.
    Item(u32),
}

/// Where the search for a value has led.
struct Found {
    start: usize,
    /// `None` if it is absent, or a null that its type cannot hold.
    slot: Option<Slot>,
    resume_point: Option<ResumePoint>,
    /// What the reader's `astray` becomes once the value is read.
    astray: u64,
}

impl<'de> OrleansReader<'de> {
    #[cold]
    #[inline(never)]
    pub(super) fn unusual<'p, T: Decode<'de>>(
        &mut self,
        wanted: Wanted,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        let found = or_return!(self.find(wanted, T::SHAPE));
        let read = place.fill_and_check(
            self,
            |reader, place| match found.slot {
                Some(slot) => T::decode_in_place(reader, slot, place),
                None => place.take(absent(&mut reader.state)),
            },
            |reader| reader.go_on(&found),
        );
        Ok(or_return!(read, |error| error.at(found.start)).0)
    }

    fn find(&mut self, wanted: Wanted, shape: &'static Shape) -> Result<Found> {
        let (start, slot, astray) = match wanted {
            Wanted::Item(delta) => (self.input.position(), Some(self.item_slot(delta)?), 0),
            Wanted::Field(spot, id) => {
                let mut spot = spot.unless(core::mem::take(&mut self.astray));
                let (start, slot) = self.seek(&mut spot, Some(id))?;
                (start, slot, if slot.is_some() { 0 } else { spot.astray() })
            }
        };
        let mut found = Found { start, slot, resume_point: None, astray };
        if let Some(slot) = slot.filter(|slot| slot.wire() == REFERENCE) {
            let followed = self.follow(slot, shape).map_err(|error| error.at(start))?;
            (found.slot, found.resume_point) =
                followed.map_or((None, None), |(slot, resume_point)| (Some(slot), resume_point));
        }
        Ok(found)
    }

    fn go_on(&mut self, found: &Found) -> Result<()> {
        self.astray = found.astray;
        self.come_back(found.resume_point)
    }

    /// Ends a section whose end does not come next.
    #[cold]
    #[inline(never)]
    pub(super) fn end_after_unknown(&mut self, spot: FieldCursor, tag: u8) -> Result<()> {
        self.input.advance(spot.passed());
        let mut spot = spot.unless(core::mem::take(&mut self.astray));
        self.seek(&mut spot, None)?;
        self.control(tag)
    }

    /// Passes over unknown fields, up to the `wanted` one or the end of the section. Returns where
    /// that field is or would be, and its slot if it is there.
    #[inline]
    fn seek(&mut self, spot: &mut FieldCursor, wanted: Option<u32>) -> Result<(usize, Option<Slot>)> {
        loop {
            let (start, mut ahead) = (self.input.position(), self.input);
            let Step::Field(header) = step(&mut ahead)? else { return Ok((start, None)) };
            let id = header.id_after(spot.id())?;
            if wanted.is_some_and(|wanted| id > wanted) {
                return Ok((start, None));
            }
            if spot.has_taken(id) {
                return Err(error!(TypeMismatch, "field {id} is repeated, as in a collection").at(start));
            }
            (self.input, *spot) = (ahead, spot.at(id, wanted == Some(id)));
            let slot = Slot::of(header);
            if wanted == Some(id) {
                return Ok((start, Some(slot)));
            }
            if let Some(section) = spot.preserved_as() {
                self.capture(slot).and_then(|raw| self.state.keep(UnknownField { section, id, raw }))
            } else {
                self.skip(slot)
            }
            .map_err(|error| error.at(start))?;
        }
    }
}
