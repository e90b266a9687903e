//! Tuples and `positional` structs, which are lists of their fields.

use super::{Emit, MarkerReader, MarkerWriter, Slot};
use crate::{
    Decode, Encode, Sealed, UnknownFields,
    codec::{AbsentFn, FieldSink, FieldSource, ReadState},
    error::{Error, Result},
    shape::{Field, Record, Section},
};

/// Every field of a record, from the topmost base down.
pub(super) fn fields_of(record: &'static Record) -> impl Iterator<Item = &'static Field> {
    (0..record.section_count()).flat_map(|index| record.section(index).fields)
}

/// The number of [`fields_of`].
#[inline]
pub(super) fn count_fields(record: &'static Record) -> usize {
    record.sections.iter().map(|section| section.fields.len()).sum::<usize>() + record.base.map_or(0, count_fields)
}

/// Takes or gives fields one after the other.
pub(super) struct InOrder<'a, T>(pub &'a mut T);

impl<T> Sealed for InOrder<'_, T> {}

impl<'v, S: Emit> FieldSink<'v> for InOrder<'_, MarkerWriter<'_, S>> {
    const OMITS: bool = false;

    #[inline]
    fn section(&mut self, _: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        if unknown.is_some_and(|unknown| !unknown.is_empty()) {
            return Err(Error::unsupported(S::NAME, "UnknownFields in a positional type"));
        }
        Ok(())
    }

    #[inline]
    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, value: &T) -> Result<()> {
        value.encode(self.0, Slot::of(T::SHAPE))
    }
}

impl<'de, S: Emit> FieldSource<'de> for InOrder<'_, MarkerReader<'de, S>> {
    const OMITS: bool = false;

    fn state(&mut self) -> &mut ReadState {
        &mut self.0.state
    }

    #[inline]
    fn section(&mut self, _: &'static Section, _: bool) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn field<T: Decode<'de>>(&mut self, _: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        self.0.take_value(absent)
    }

    #[inline]
    fn end_section(&mut self, _: Option<&mut UnknownFields>) -> Result<()> {
        Ok(())
    }
}
