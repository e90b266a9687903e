//! Writes a message's fields by ascending id, after its base, with preserved unknown fields merged in.

use super::{emit::Writer, identifier, marker::*, type_ids::ANONYMOUS};
use crate::{
    Encode, Sealed, UnknownFields,
    codec::{EncodeFields, FieldSink},
    error::Result,
    format::marker::Slot,
    shape::{Field, Record, Section},
    unknown::UnknownField,
};

pub(super) struct Fields<'a, 'o, 'v> {
    writer: &'a mut Writer<'o>,
    record: &'static Record,
    /// The number of sections begun.
    begun: u32,
    /// The unknown fields of this section that are still to be written.
    unknown: &'v [UnknownField],
}

impl<'v> Fields<'_, '_, 'v> {
    /// Writes what follows a message's type, its end included.
    #[inline]
    pub(super) fn write<T: EncodeFields + ?Sized>(
        writer: &mut Writer<'_>,
        record: &'static Record,
        value: &'v T,
    ) -> Result<()> {
        for _ in 1..record.section_count() {
            writer.out.byte(BASE)?;
            identifier::put_number(&mut writer.out, ANONYMOUS, 0)?;
        }
        let mut fields = Fields { writer, record, begun: 0, unknown: &[] };
        value.encode_fields(&mut fields, None)?;
        fields.end_section()
    }

    #[inline]
    fn end_section(&mut self) -> Result<()> {
        self.unknown_before(None)?;
        self.writer.out.byte(END)
    }

    /// Writes the unknown fields that come before a known one, which replaces any with its id.
    #[inline]
    fn unknown_before(&mut self, known: Option<u32>) -> Result<()> {
        let is_due = |field: &UnknownField| known.is_none_or(|known| field.id <= known);
        while let Some((field, rest)) = self.unknown.split_first().filter(|(field, _)| is_due(field)) {
            self.unknown = rest;
            write_unknown(self.writer, self.record, self.index(), field)?;
        }
        Ok(())
    }

    /// The section that is being written.
    #[inline]
    fn index(&self) -> usize {
        self.begun.saturating_sub(1) as usize
    }
}

/// Not a method, since taking the address of `Fields` would keep it out of registers.
#[inline(never)]
fn write_unknown(writer: &mut Writer<'_>, record: &'static Record, section: usize, field: &UnknownField) -> Result<()> {
    if has_key(record.section(section), field.id) {
        return Ok(());
    }
    writer.directory_of(&field.raw)?;
    writer.out.byte(field_byte(field.id, record, section)?)?;
    writer.put_unknown(&field.raw)
}

impl Sealed for Fields<'_, '_, '_> {}

impl<'v> FieldSink<'v> for Fields<'_, '_, 'v> {
    const OMITS: bool = true;

    #[inline]
    fn section(&mut self, _: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        if self.begun > 0 {
            self.end_section()?;
        }
        if unknown.is_some() {
            self.unknown = UnknownFields::section(unknown, self.begun);
        }
        self.begun += 1;
        Ok(())
    }

    #[inline]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.unknown_before(Some(field.id))?;
        self.writer.out.byte(field_byte(field.id, self.record, self.index())?)?;
        value.encode(self.writer, Slot::of(T::SHAPE))
    }

    #[inline]
    fn omit(&mut self, field: &'static Field) -> Result<()> {
        field_byte(field.id, self.record, self.index())?;
        self.unknown_before(Some(field.id))
    }
}
