//! The fields of objects.

use super::{
    super::wire::*,
    OrleansReader,
    fast_path::{has_fast_path, read_short},
    field_cursor::FieldCursor,
    unusual::Wanted,
};
use crate::{
    Sealed, UnknownFields,
    buffer::{Ahead, Filled, Place, in_place},
    codec::{AbsentFn, Decode, FieldSource},
    error::{Error, Result, error, or_return},
    shape::{Field, Record, Section},
};

/// A cursor over one object. Flat fields and short strings are read in line, with the cursor in
/// registers. The reader is astray after an absent field, when the data's last id is not the type's.
pub(super) struct Fields<'a, 'de> {
    reader: &'a mut OrleansReader<'de>,
    /// Empty while the reader is astray.
    ahead: Ahead<'de>,
    /// Where the cursor stands if the reader is not astray. It folds to constants.
    spot: FieldCursor,
    /// The number of sections begun.
    begun: u32,
    sections: usize,
    preserved_mark: usize,
}

impl<'a, 'de> Fields<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(reader: &'a mut OrleansReader<'de>, record: &Record) -> Self {
        let (ahead, spot) = (Ahead::new(&[]), FieldCursor::start(None));
        Self { reader, ahead, spot, begun: 0, sections: record.section_count(), preserved_mark: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spot(&self) -> FieldCursor {
        self.spot.after(self.ahead.passed())
    }
}

impl Sealed for Fields<'_, '_> {}

impl<'de> FieldSource<'de> for Fields<'_, 'de> {
    const OMITS: bool = true;
    const NAMES_FIELDS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, keep: bool) -> Result<()> {
        (self.spot, self.ahead) =
            (FieldCursor::start(keep.then_some(self.begun)), Ahead::new(self.reader.input.rest()));
        self.begun += 1;
        if keep {
            self.preserved_mark = self.reader.state.preserved_mark();
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        let spot = self.spot();
        self.spot = self.spot.at(field.id, true);
        if const { has_fast_path::<T>() } {
            match read_short(&mut self.ahead, &mut self.reader.state.budget, field.id.wrapping_sub(spot.id())) {
                Some(value) => return Ok(value),
                None => core::hint::cold_path(),
            }
        }
        let value = or_return!(in_place(|place| if const { has_fast_path::<T>() } {
            self.reader.any_field(spot, field, absent, place)
        } else {
            self.reader.nested_field(spot, field, absent, place)
        }));
        self.ahead = Ahead::new(if self.reader.astray == 0 { self.reader.input.rest() } else { &[] });
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        // The object ends here, so that its value is built last, where it is to stay.
        let tag = if self.begun as usize == self.sections { END } else { END_SECTION };
        if self.ahead.next_is(tag) {
            self.reader.input.advance(self.ahead.passed() as usize + 1);
        } else {
            or_return!(self.reader.end_after_unknown(self.spot(), tag));
        }
        if let Some(unknown) = unknown {
            self.reader.state.hand_over(self.preserved_mark, unknown);
        }
        Ok(())
    }
}

impl<'de> OrleansReader<'de> {
    /// A field that is mostly one more call, to the code of its type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nested_field<'p, T: Decode<'de>>(
        &mut self,
        spot: FieldCursor,
        field: &'static Field,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        self.input.advance(spot.passed());
        let start = self.input.mark();
        let slot = if self.astray == 0 { self.usual_slot::<T>(field.id.wrapping_sub(spot.id())) } else { None };
        let filled = match slot {
            Some(slot) => T::decode_in_place(self, slot, place),
            None => self.unusual(Wanted::Field(spot, field.id), absent, place),
        };
        Ok(or_return!(filled, |error| self.input.with_offset_and_field(start, field.name, error)))
    }

    #[inline(never)]
    fn any_field<'p, T: Decode<'de>>(
        &mut self,
        spot: FieldCursor,
        field: &'static Field,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        self.input.advance(spot.passed());
        let (start, spot) = (self.input.mark(), spot.unless(core::mem::take(&mut self.astray)));
        let delta = field.id.wrapping_sub(spot.id());
        let filled = match self.usual_slot::<T>(delta) {
            Some(slot) => T::decode_in_place(self, slot, place),
            None if self.input.peek().is_some_and(|tag| lies_beyond(tag, delta)) => {
                self.astray = spot.astray();
                place.take(absent(&mut self.state))
            }
            None => self.unusual(Wanted::Field(spot, field.id), absent, place),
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

/// Whether a tag alone shows that the field with this delta is absent.
#[inline]
fn lies_beyond(tag: u8, delta: u32) -> bool {
    let own = tag & EXTENDED;
    tag == END || (tag < END && own < EXTENDED && u32::from(own) > delta)
}
