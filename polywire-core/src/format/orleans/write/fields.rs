//! The fields of one object, with preserved unknown fields merged in by id.

use super::{
    super::wire::{fast_path::size_and_depth, *},
    OrleansWriter, Slot,
    fast_path::write_fast,
};
use crate::{
    Encode, Sealed, UnknownFields,
    buffer::{Batch, Scratch},
    codec::{EncodeFields, FieldSink},
    error::{Result, or_return},
    shape::{Field, Section},
    unknown::UnknownField,
};

pub(super) struct Fields<'a, 'o, 'v> {
    batch: Batch<'a, OrleansWriter<'o>>,
    /// The id that the next delta counts from.
    id: u32,
    /// The number of sections begun.
    begun: u32,
    /// The unknown fields of this section that are still to be written.
    unknown: &'v [UnknownField],
    replaces_original: bool,
}

impl<'v> Fields<'_, '_, 'v> {
    /// Writes the sections of an object that has been opened, and its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write<T: EncodeFields + ?Sized>(writer: &mut OrleansWriter<'_>, value: &'v T) -> Result<()> {
        let mut scratch = Scratch::new();
        let mut fields =
            Fields { batch: Batch::new(writer, &mut scratch), id: 0, begun: 0, unknown: &[], replaces_original: false };
        or_return!(value.encode_fields(&mut fields, None));
        or_return!(fields.end_section(END));
        if fields.replaces_original {
            fields.batch.writer()?.end_original();
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, tag: u8) -> Result<()> {
        self.unknown_before(None)?;
        self.batch.close_with(tag)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unknown_before(&mut self, known: Option<u32>) -> Result<()> {
        if !self.unknown.is_empty() {
            (self.id, self.unknown) = self.batch.writer()?.write_unknown(self.id, self.unknown, known)?;
        }
        Ok(())
    }
}

impl OrleansWriter<'_> {
    /// Writes the unknown fields with ids below `known`, and drops one with that very id. Returns the last
    /// id written and the fields that are left.
    #[inline(never)]
    fn write_unknown<'v>(
        &mut self,
        mut id: u32,
        mut unknown: &'v [UnknownField],
        known: Option<u32>,
    ) -> Result<(u32, &'v [UnknownField])> {
        while let Some((field, rest)) =
            unknown.split_first().filter(|(field, _)| known.is_none_or(|known| field.id <= known))
        {
            if Some(field.id) != known {
                self.write_unknown_field(field.id.wrapping_sub(id), &field.raw)?;
                id = field.id;
            }
            unknown = rest;
        }
        Ok((id, unknown))
    }
}

impl Sealed for Fields<'_, '_, '_> {}

impl<'v> FieldSink<'v> for Fields<'_, '_, 'v> {
    const OMITS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        if self.begun > 0 {
            self.end_section(END_SECTION)?;
        }
        if let Some(preserved) = unknown.filter(|preserved| self.begun == 0 && !preserved.is_empty()) {
            self.replaces_original = self.batch.writer()?.begin_original(preserved)?;
        }
        if unknown.is_some() {
            self.unknown = UnknownFields::section(unknown, self.begun);
        }
        (self.id, self.begun) = (0, self.begun + 1);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        or_return!(self.unknown_before(Some(field.id)));
        let delta = field.id.wrapping_sub(core::mem::replace(&mut self.id, field.id));
        if const { size_and_depth(T::SIZE_BOUND).is_some() } {
            write_fast(&mut self.batch, delta, value)
        } else {
            value.encode(or_return!(self.batch.writer()), Slot::new(delta))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn omit(&mut self, field: &'static Field) -> Result<()> {
        self.unknown_before(Some(field.id))
    }
}
