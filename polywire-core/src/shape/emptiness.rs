//! Whether a type has an empty value, for a writer or a schema, which cannot ask `Decode`.

use super::{Absence, Caveat, Form, Other, Record, SeqKind, Shape, Style};

/// No real type nests deeper without an `Option` or a collection in between.
const DEPTH: u32 = 256;

impl Shape {
    /// False if the type certainly has no empty value. The conversion or `validate` of a generic type or a base may
    /// still refuse the one that its shape allows.
    pub(crate) fn may_be_empty(&'static self) -> bool {
        self.may_be_empty_within(DEPTH)
    }

    /// Whether its `Default` is certainly its empty value. A user's type may have any.
    pub(crate) fn defaults_to_empty(&'static self) -> bool {
        self.defaults_to_empty_within(DEPTH)
    }

    fn defaults_to_empty_within(&'static self, depth: u32) -> bool {
        let inside = |inner: &'static Self| depth > 0 && inner.defaults_to_empty_within(depth - 1);
        match self.form {
            Form::Same(inner) => matches!(self.caveat, Caveat::Weak) || self.is_pointer && inside(inner),
            Form::Cell(inner) | Form::Shared { pointee: inner, .. } => inside(inner),
            Form::Seq(SeqKind::Array(1..), item) => inside(item()),
            Form::Record(Record { style: Style::Tuple, sections, .. }) => {
                sections.iter().flat_map(|section| section.fields).all(|field| inside((field.shape)()))
            }
            Form::Record(_) | Form::Enum(_) | Form::Polymorphic(_) | Form::Dynamic { .. } => false,
            Form::Unit
            | Form::Scalar(_)
            | Form::Str
            | Form::Option(_)
            | Form::Seq(..)
            | Form::Map(..)
            | Form::Value => true,
        }
    }

    fn may_be_empty_within(&'static self, depth: u32) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return false };
        if let Caveat::Checked(Some(has_empty)) | Caveat::Adapted(has_empty) = self.caveat {
            return has_empty();
        }
        match self.form {
            Form::Same(inner) | Form::Cell(inner) | Form::Shared { pointee: inner, .. } => {
                inner.may_be_empty_within(depth)
            }
            Form::Record(record) => record.may_be_empty_within(depth),
            Form::Seq(SeqKind::Array(1..), item) => item().may_be_empty_within(depth),
            // An `other` variant can be the default without having an index.
            Form::Enum(variants) => variants.default.is_some() || variants.other != Other::Refuses,
            Form::Polymorphic(cases) => {
                cases.default.is_some_and(|index| (cases.cases[index].shape)().may_be_empty_within(depth))
            }
            Form::Dynamic { .. } => false,
            _ => true,
        }
    }
}

impl Record {
    fn may_be_empty_within(&self, depth: u32) -> bool {
        self.base.is_none_or(|base| base.may_be_empty_within(depth))
            && self.sections.iter().flat_map(|section| section.fields).all(|field| match field.absence {
                Absence::Empty => field.omit_none || (field.shape)().may_be_empty_within(depth),
                Absence::Required => false,
                Absence::Default => true,
            })
    }
}
