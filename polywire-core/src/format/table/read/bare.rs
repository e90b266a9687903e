//! Fields that follow each other with no table.

use super::{Fit, ReadDialect, TableReader, unsigned};
use crate::{
    Decode, Sealed, UnknownFields,
    codec::{AbsentFn, DecodeFields, DecodeVariants, FieldSource, ReadState, other_variant},
    error::{Result, error},
    shape::{Enum, Field, Section},
};

struct Bare<'a, 'de, D>(&'a mut TableReader<'de, D>);

impl<D> Sealed for Bare<'_, '_, D> {}

impl<'de, D: ReadDialect> FieldSource<'de> for Bare<'_, 'de, D> {
    const OMITS: bool = false;

    fn state(&mut self) -> &mut ReadState {
        &mut self.0.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, _: bool) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, _: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        self.0.unslotted(absent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, _: Option<&mut UnknownFields>) -> Result<()> {
        Ok(())
    }
}

impl<'de, D: ReadDialect> TableReader<'de, D> {
    #[inline]
    pub fn bare<T: DecodeFields<'de>>(&mut self) -> Result<T> {
        T::decode_fields(&mut Bare(self), None)
    }

    /// Reads a `Result` or a `positional` enum: an id, and the fields.
    #[inline]
    pub(super) fn bare_variant<T: DecodeVariants<'de>>(&mut self, fit: Fit, variants: &'static Enum) -> Result<T> {
        let start = self.input.position();
        let id = unsigned(&mut self.input, D::LAYOUT.id_width(variants.style))?;
        match variants.index_of(id) {
            Some(index) => T::decode_variant(index, &mut Bare(self)),
            None => other_variant(variants, (id as i32).into(), |keep| match fit {
                Fit::Fills => self.pass(start, self.input.all().len(), keep),
                Fit::Open => Err(error!(UnknownVariant, "unknown variant {id}, which has no slot to show its size")),
            }),
        }
    }
}
