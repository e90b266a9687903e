//! The fields of objects, and enums.

use super::{super::wire::*, OrleansReader, Slot, mismatch};
use crate::{
    Decode, Sealed, UnknownFields,
    codec::{Absent, AbsentFn, DecodeVariants, FieldSource, Reader, other_variant},
    error::{Error, Result, error, or_return},
    shape::{Enum, Field, Record, Section, Style},
    untyped::UnknownField,
};

/// A cursor over one object. While the data has exactly the type's fields, all of it but `astray`
/// folds to constants. Cold calls get copies, so that it stays out of memory.
pub(super) struct Fields<'a, 'de> {
    reader: &'a mut OrleansReader<'de>,
    /// Where the cursor stands if it is not astray.
    place: Place,
    /// 0, or the spot where it stands instead with [`ASTRAY`] set, which matches no tag.
    astray: u64,
    /// The number of sections begun.
    begun: u32,
    sections: usize,
    kept_mark: usize,
}

/// Two words, so that it is passed in registers.
#[derive(Clone, Copy)]
struct Place {
    /// The id that the next delta counts from in the high half, over [`ASTRAY`] and [`TAKEN`].
    spot: u64,
    /// The section to keep unknown fields under, or [`DROP`].
    keep: u32,
}

const ASTRAY: u64 = 1 << 8;
/// The type has read the field with that id.
const TAKEN: u64 = 1 << 9;
const DROP: u32 = u32::MAX;

impl Place {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(self, id: u32, taken: bool) -> Self {
        Self { spot: u64::from(id) << 32 | if taken { TAKEN } else { 0 }, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn id(self) -> u32 {
        (self.spot >> 32) as u32
    }

    fn unless(self, astray: u64) -> Self {
        if astray == 0 { self } else { Self { spot: astray, ..self } }
    }
}

impl<'a, 'de> Fields<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(reader: &'a mut OrleansReader<'de>, record: &Record) -> Self {
        let place = Place { spot: 0, keep: DROP };
        Self { reader, place, astray: 0, begun: 0, sections: record.section_count(), kept_mark: 0 }
    }
}

impl Sealed for Fields<'_, '_> {}

impl<'de> FieldSource<'de> for Fields<'_, 'de> {
    const OMITS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, keep: bool) -> Result<()> {
        (self.place, self.astray) = (Place { spot: 0, keep: if keep { self.begun } else { DROP } }, 0);
        self.begun += 1;
        if keep {
            self.kept_mark = self.reader.state.kept_mark();
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        let (start, place) = (self.reader.input.mark(), self.place);
        self.place = place.at(field.id, true);
        // The arms meet as a `T`. As a `Result`, they would share the cold call's memory.
        let value = if let Some(slot) = self.reader.usual_slot::<T>(field.id.wrapping_sub(place.id()), self.astray) {
            or_return!(T::decode(self.reader, slot), |error| self.reader.input.blame(start, error))
        } else {
            let mut astray = self.astray;
            let value = or_return!(self.reader.unusual_field(place, &mut astray, field.id, absent));
            self.astray = astray;
            value
        };
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        // The object ends here, so that its value is built last, where it is to stay.
        let tag = if self.begun as usize == self.sections { END } else { END_SECTION };
        if self.reader.input.peek() == Some(tag) {
            self.reader.input.advance(1);
        } else {
            self.reader.end_after_unknown(self.place, self.astray, tag)?;
        }
        if let Some(unknown) = unknown {
            self.reader.state.hand_over(self.kept_mark, unknown);
        }
        Ok(())
    }
}

impl<'de> OrleansReader<'de> {
    #[cold]
    #[inline(never)]
    fn unusual_field<T: Decode<'de>>(
        &mut self,
        place: Place,
        astray: &mut u64,
        id: u32,
        absent: AbsentFn<T>,
    ) -> Result<T> {
        let (start, slot) = or_return!(self.find_field(place, astray, id));
        match match slot {
            Some(slot) => self.any_value(slot, absent),
            None => absent(&mut self.state.budget),
        } {
            Ok(value) => Ok(value),
            Err(error) => Err(error.at(start)),
        }
    }

    #[inline(never)]
    fn find_field(&mut self, place: Place, astray: &mut u64, id: u32) -> Result<(usize, Option<Slot>)> {
        let mut place = place.unless(*astray);
        let (start, slot) = self.seek(&mut place, Some(id))?;
        *astray = if slot.is_some() { 0 } else { place.spot | ASTRAY };
        Ok((start, slot))
    }

    /// Passes over unknown fields, up to the `wanted` one or the end of the section. Returns where
    /// that field is or would be, and its slot if it is there.
    #[inline]
    fn seek(&mut self, place: &mut Place, wanted: Option<u32>) -> Result<(usize, Option<Slot>)> {
        loop {
            let (start, mut ahead) = (self.input.position(), self.input);
            let Step::Field(header) = step(&mut ahead)? else { return Ok((start, None)) };
            let id = header.id_after(place.id())?;
            if wanted.is_some_and(|wanted| id > wanted) {
                return Ok((start, None));
            }
            if place.spot & TAKEN != 0 && id == place.id() {
                return Err(error!(TypeMismatch, "field {id} is repeated, as in a collection").at(start));
            }
            (self.input, *place) = (ahead, place.at(id, wanted == Some(id)));
            let slot = Slot::of(header);
            if wanted == Some(id) {
                return Ok((start, Some(slot)));
            }
            if place.keep != DROP {
                self.capture(slot).and_then(|raw| self.state.keep(UnknownField { section: place.keep, id, raw }))
            } else {
                self.skip(slot)
            }
            .map_err(|error| error.at(start))?;
        }
    }

    #[cold]
    #[inline(never)]
    fn end_after_unknown(&mut self, place: Place, astray: u64, tag: u8) -> Result<()> {
        self.seek(&mut place.unless(astray), None)?;
        self.control(tag)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn control(&mut self, tag: u8) -> Result<()> {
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_variant<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &'static Enum) -> Result<T> {
        // A unit variant with a small id is one byte.
        if slot.wire() == VARINT
            && variants.style != Style::Tuple
            && let Some(index) =
                self.input.peek().filter(|id| id & 3 == 1).and_then(|id| variants.index_of((id >> 2).into()))
        {
            self.input.advance(1);
            return T::decode_variant(index, &mut Absent(&mut self.state.budget));
        }
        Ok(or_return!(self.read_any_variant(slot, variants)))
    }

    #[inline]
    fn read_any_variant<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &'static Enum) -> Result<T> {
        if variants.style == Style::Tuple {
            return self.read_result(slot, variants);
        }
        let start = self.input;
        let bare = slot.wire() != OBJECT;
        let id: i32 = if bare { self.wide_variant_id(slot) } else { self.variant_id() }?;
        let Some(index) = variants.index_of(id as u32) else {
            self.input = start;
            return other_variant(variants, id.into(), |keep| {
                if keep { self.capture(slot).map(Some) } else { self.skip(slot).map(|()| None) }
            });
        };
        if bare {
            return T::decode_variant(index, &mut Absent(&mut self.state.budget));
        }
        if variants.variants[index].is_unit() {
            self.input = start;
            self.skip(slot)?;
            return T::decode_variant(index, &mut Absent(&mut self.state.budget));
        }
        T::decode_variant(index, &mut Fields::new(self, &variants.variants[index].record))
    }

    /// Reads the section before a variant's fields, which holds its id.
    #[inline]
    fn variant_id(&mut self) -> Result<i32> {
        if let Some([VARINT, id, END_SECTION]) = self.input.peek_array().filter(|[_, id, _]| id & 3 == 1) {
            self.input.advance(3);
            return Ok(i32::from(id >> 2));
        }
        self.long_variant_id()
    }

    #[inline(never)]
    fn wide_variant_id(&mut self, slot: Slot) -> Result<i32> {
        self.scalar(slot)
    }

    #[inline(never)]
    fn long_variant_id(&mut self) -> Result<i32> {
        let no_enum = || mismatch("an enum", OBJECT);
        let Step::Field(header @ Header { delta: 0, .. }) = step(&mut self.input)? else { return Err(no_enum()) };
        let id = self.wide_variant_id(Slot::of(header))?;
        if self.input.byte()? == END_SECTION { Ok(id) } else { Err(no_enum()) }
    }

    /// `{1: ok}` or `{2: error}`.
    #[inline]
    fn read_result<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &Enum) -> Result<T> {
        self.expect(slot, OBJECT, "a Result")?;
        let index = match step(&mut { self.input })? {
            Step::Field(Header { delta: 1, .. }) => 1,
            Step::Field(Header { delta: 2, .. }) => 0,
            _ => return Err(mismatch("a Result", OBJECT)),
        };
        T::decode_variant(index, &mut Fields::new(self, &variants.variants[index].record))
    }
}
