//! Finds a record's unknown fields before any of it is written.

use alloc::vec::Vec;

use crate::{
    Encode, Sealed, UnknownFields,
    codec::{EncodeFields, FieldSink},
    error::Result,
    shape::{Field, Section},
    unknown::UnknownField,
};

/// The unknown fields of every section.
pub(crate) fn unknown_fields<T: EncodeFields + ?Sized>(value: &T) -> Result<Vec<&UnknownField>> {
    let mut unknown = Unknown { fields: Vec::new(), section: 0 };
    value.encode_fields(&mut unknown, None).map(|()| unknown.fields)
}

struct Unknown<'v> {
    fields: Vec<&'v UnknownField>,
    section: u32,
}

impl Sealed for Unknown<'_> {}

impl<'v> FieldSink<'v> for Unknown<'v> {
    const OMITS: bool = false;

    fn section(&mut self, _: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        self.fields.extend(UnknownFields::section(unknown, self.section));
        self.section += 1;
        Ok(())
    }

    #[inline]
    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, _: &T) -> Result<()> {
        Ok(())
    }
}
