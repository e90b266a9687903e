//! What the shape of a type tells about its bytes.

use super::{Dialect, TableLayout};
use crate::{
    buffer::Pod,
    shape::{Describe, Form, SeqKind, Shape, Style},
};

/// Whether it is a number or a bool, behind any pointers.
pub(in crate::format) const fn is_number(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Scalar(kind) if TableLayout::is_number(kind))
}

/// `Some` if a slice of `T` is encoded exactly as it lies in memory, so that one copy moves it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn block_of<D: Dialect, T: Describe>() -> Option<Pod<T>> {
    T::FIXED_POD.filter(|_| const { T::SHAPE.scalar().is_some() } || D::LAYOUT.bare && is_bare(T::SHAPE))
}

/// Whether a POD type is written with no table at any level.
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
