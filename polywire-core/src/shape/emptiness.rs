//! Whether a type has an empty value, for a writer, which cannot ask `Decode`.

use super::{Absence, Form, Other, Record, SeqKind, Shape};

/// No real type nests deeper without an `Option` or a collection in between.
const DEPTH: u32 = 256;

impl Shape {
    /// False if the type certainly has no empty value. A conversion or a `validate` may still
    /// refuse the one that its shape allows.
    pub(crate) fn may_be_empty(&'static self) -> bool {
        self.may_be_empty_within(DEPTH)
    }

    fn may_be_empty_within(&'static self, depth: u32) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return false };
        match self.innermost().form {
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
