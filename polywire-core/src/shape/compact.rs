//! How far `#[schema(compact)]` reaches.

use alloc::{vec, vec::Vec};

use super::{Describe, Enum, Form, Record, Shape, Style};

/// [`Describe::HAS_INTEGERS`] without asking the parts of a `T`, which may be `T` itself.
pub(crate) const fn may_have_integers<T: Describe + ?Sized>() -> bool {
    if let Some(bound) = T::SIZE_BOUND { bound.growth > 0 } else { T::SHAPE.passes_compact() }
}

impl Shape {
    /// Whether it, or a type that it is encoded as, is marked `compact`.
    pub(crate) const fn stands_for_compact(&self) -> bool {
        self.is_compact || matches!(self.form, Form::Same(inner) | Form::Cell(inner) if inner.stands_for_compact())
    }

    /// Whether its owner's `compact` applies to it or to its parts. A struct or enum decides for itself, and an
    /// object behind a shared pointer may have other owners.
    const fn passes_compact(&'static self) -> bool {
        match self.resolved().form {
            Form::Scalar(kind) => kind.is_wide_integer(),
            Form::Option(_) | Form::Seq(..) | Form::Map(..) => true,
            Form::Record(Record { style, .. }) | Form::Enum(Enum { style, .. }) => matches!(style, Style::Tuple),
            _ => false,
        }
    }

    /// Whether its owner's `compact` reaches any integer in it.
    pub(crate) fn reaches_integer(&'static self) -> bool {
        let (mut pending, mut seen) = (vec![self], Vec::<&Self>::new());
        let fields = |record: &'static Record| {
            record.sections.iter().flat_map(|section| section.fields).map(|field| (field.shape)())
        };
        while let Some(shape) = pending.pop().map(Self::resolved) {
            if !shape.passes_compact() || seen.iter().any(|other| other.is(shape)) {
                continue;
            }
            seen.push(shape);
            match shape.form {
                Form::Option(inner) | Form::Seq(_, inner) => pending.push(inner()),
                Form::Map(key, value) => pending.extend([key(), value()]),
                Form::Record(record) => pending.extend(fields(record)),
                Form::Enum(set) => pending.extend(set.variants.iter().flat_map(|variant| fields(&variant.record))),
                _ => return true,
            }
        }
        false
    }
}
