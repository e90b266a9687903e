//! What a size tells about a value, and a type about its size.

use super::Dialect;
use crate::{
    scalar::{Family, Kind},
    shape::{Describe, Form, Plain, SeqKind, Shape, Style},
};

/// Whether it is a number or a bool, behind any pointers.
pub(in crate::formats) const fn is_number(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Scalar(kind)
        if matches!(kind.family(), Family::Unsigned | Family::Signed | Family::Float | Family::Alone(Kind::Bool)))
}

/// The bytes that a scalar takes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::formats) const fn width<D: Dialect>(kind: Kind) -> usize {
    if D::SPAN_IN_TICKS && matches!(kind, Kind::Span) { 8 } else { kind.width() }
}

/// The kind that takes `size` bytes and converts to `wanted`.
#[inline]
pub(in crate::formats) fn kind_of_size<D: Dialect>(wanted: Kind, size: usize) -> Option<Kind> {
    if width::<D>(wanted) == size {
        return Some(wanted);
    }
    Kind::ALL.into_iter().find(|&kind| kind.converts_to(wanted) && width::<D>(kind) == size)
}

/// The proof that a run of `T`s in memory is its encoding.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn block_of<D: Dialect, T: Describe>() -> Option<Plain<T>> {
    T::PLAIN.filter(|_| const { T::SHAPE.scalar().is_some() } || D::BARE && is_bare(T::SHAPE))
}

/// Whether a plain type has no table anywhere inside.
fn is_bare(shape: &'static Shape) -> bool {
    match shape.resolved().form {
        Form::Scalar(_) => true,
        Form::Seq(SeqKind::Array(_), item) => is_bare(item()),
        Form::Record(record) if record.style != Style::Keyed => {
            record.sections.iter().flat_map(|section| section.fields).all(|field| is_bare((field.shape)()))
        }
        _ => false,
    }
}
