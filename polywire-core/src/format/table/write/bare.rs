//! Fields that follow each other with no table.

use super::{TableWriter, WriteDialect};
use crate::{
    Encode, Sealed, UnknownFields,
    codec::{EncodeFields, FieldSink},
    error::{Error, Result},
    format::table::is_number,
    shape::{Field, Section},
};

struct Bare<'a, 'o, D, const NUMBERS: bool, const OTHERS: bool>(&'a mut TableWriter<'o, D>);

impl<D: WriteDialect> TableWriter<'_, D> {
    /// Writes the fields that are numbers or bools, the other fields, or both.
    #[inline]
    pub fn bare<const NUMBERS: bool, const OTHERS: bool, T: EncodeFields + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.encode_fields(&mut Bare::<D, NUMBERS, OTHERS>(self), None)
    }
}

impl<D, const NUMBERS: bool, const OTHERS: bool> Sealed for Bare<'_, '_, D, NUMBERS, OTHERS> {}

impl<'v, D: WriteDialect, const NUMBERS: bool, const OTHERS: bool> FieldSink<'v> for Bare<'_, '_, D, NUMBERS, OTHERS> {
    const OMITS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        if unknown.is_none_or(UnknownFields::is_empty) {
            Ok(())
        } else {
            Err(Error::unsupported(D::NAME, "unknown fields in a positional type"))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, value: &T) -> Result<()> {
        if const { if is_number(T::SHAPE) { NUMBERS } else { OTHERS } } { value.encode(self.0, ()) } else { Ok(()) }
    }
}
