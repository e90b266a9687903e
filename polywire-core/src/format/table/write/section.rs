//! Visitors over one section of a record. Once inlined, a visit compiles to just the fields that it uses.

use crate::{
    Encode, Sealed, UnknownFields,
    codec::{EncodeFields, FieldSink},
    error::Result,
    shape::{Field, Section},
    unknown::UnknownField,
};

/// Takes the fields of one section that are not left out, by ascending id.
pub(in crate::format) trait Visit<'v> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, _section: &'static Section, _preserved: &'v [UnknownField]) {}

    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()>;
}

/// Visits the section at `index`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::format) fn visit_section<'v, T: EncodeFields + ?Sized, V: Visit<'v>>(
    value: &'v T,
    index: u32,
    visitor: V,
) -> Result<V> {
    let mut sink = OneSection { visitor, wanted: index, begun: 0 };
    value.encode_fields(&mut sink, None)?;
    Ok(sink.visitor)
}

struct OneSection<V> {
    visitor: V,
    wanted: u32,
    begun: u32,
}

impl<V> Sealed for OneSection<V> {}

impl<'v, V: Visit<'v>> FieldSink<'v> for OneSection<V> {
    const OMITS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, section: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        if self.begun == self.wanted {
            self.visitor.begin(section, unknown.map_or(&[], |all| UnknownFields::section(Some(all), self.wanted)));
        }
        self.begun += 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        if self.begun == self.wanted + 1 { self.visitor.field(field, value) } else { Ok(()) }
    }
}

/// Counts what a section will write, so that its table can be sized first.
#[derive(Clone, Copy)]
pub(in crate::format) struct FieldCount<'v> {
    pub section: &'static Section,
    /// The number of fields that are not left out.
    pub fields: usize,
    /// Whether their ids ascend in declared order.
    pub in_declared_order: bool,
    last_declared: u32,
    preserved: &'v [UnknownField],
}

impl<'v> FieldCount<'v> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<T: EncodeFields + ?Sized>(value: &'v T, index: u32) -> Result<Self> {
        let section = &const { Section::new(&[]) };
        visit_section(
            value,
            index,
            Self { section, fields: 0, in_declared_order: true, last_declared: 0, preserved: &[] },
        )
    }

    /// The preserved fields to write back, by ascending id. A known field replaces one with its id.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn preserved(self) -> impl Iterator<Item = &'v UnknownField> + Clone {
        self.preserved.iter().filter(move |field| !self.section.declares(field.id))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn preserved_count(self) -> usize {
        if self.preserved.is_empty() { 0 } else { self.preserved().count() }
    }
}

impl<'v> Visit<'v> for FieldCount<'v> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, section: &'static Section, preserved: &'v [UnknownField]) {
        (self.section, self.preserved) = (section, preserved);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, _: &T) -> Result<()> {
        self.fields += 1;
        self.in_declared_order &= field.declared >= self.last_declared;
        self.last_declared = field.declared;
        Ok(())
    }
}
