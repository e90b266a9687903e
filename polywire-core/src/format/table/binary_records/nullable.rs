//! Presence bytes. A field may have changed between `T` and `Option<T>`, and only the size of its slot shows
//! which was written.

use super::{BinaryRecords, HAS_FIELDS, table};
use crate::{
    buffer::Input,
    format::table::{Dialect, Fit},
    shape::{Describe, Form, Record, Shape, Style},
};

/// Where the presence byte of an `Option` of some type stands.
#[derive(Clone, Copy)]
pub(super) enum Presence {
    /// After the table of the record, or of a polymorphic value, which has no `Record`.
    AfterTable(Option<&'static Record>),
    /// At the start of the record.
    Own,
    /// Before the value, which has none of its own.
    Added,
}

impl Presence {
    pub const fn of(shape: &'static Shape) -> Self {
        match shape.innermost().form {
            Form::Record(record @ Record { style: Style::Keyed, .. }) => Self::AfterTable(Some(record)),
            Form::Polymorphic(_) | Form::Dynamic { .. } => Self::AfterTable(None),
            Form::Record(Record { style: Style::Positional, .. }) => Self::Own,
            _ => Self::Added,
        }
    }
}

/// Consumes a null in the place of a `T` and returns `true`. Otherwise skips the presence byte, if an
/// `Option<T>` was written.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn take_null<T: Describe>(input: &mut Input<'_>, fit: Fit) -> bool {
    let (is_presence, byte) = match const { Presence::of(T::SHAPE) } {
        Presence::AfterTable(_) => return table::take_null(input),
        Presence::Own => (input.peek() == Some(0), input.peek()),
        Presence::Added => {
            let slot = input.rest();
            (fit == Fit::Fills && !may_be_plain::<T>(slot) && may_be_nullable::<T>(slot), input.peek())
        }
    };
    input.advance(is_presence.into());
    is_presence && byte == Some(0)
}

/// Whether the slot's size shows that it holds a `T` with no presence byte.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_plain<T: Describe>(slot: &[u8]) -> bool {
    !may_be_nullable::<T>(slot) && fills::<T>(slot) == Some(true)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn may_be_plain<T: Describe>(slot: &[u8]) -> bool {
    fills::<T>(slot).unwrap_or_else(|| slot != [0] || !const { has_count(T::SHAPE) })
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn may_be_nullable<T: Describe>(slot: &[u8]) -> bool {
    match slot {
        [0] => true,
        [1, value @ ..] => fills::<T>(value).unwrap_or(true),
        _ => false,
    }
}

const fn has_count(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Seq(..) | Form::Map(..))
}

/// Whether the bytes have the size of a `T`, if that shows without reading it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fills<T: Describe>(bytes: &[u8]) -> Option<bool> {
    let counted = |item_width: usize| match bytes {
        [low, high, items @ ..] => usize::from(u16::from_le_bytes([*low, *high])) * item_width == items.len(),
        _ => false,
    };
    match const { T::SHAPE.innermost().form } {
        Form::Scalar(kind) => Some(BinaryRecords::LAYOUT.kind_of_size(kind, bytes.len()).is_some()),
        Form::Str => Some(counted(1)),
        Form::Seq(_, item) => item().scalar().map(|kind| counted(BinaryRecords::LAYOUT.width(kind))),
        Form::Enum(variants) if variants.style == Style::Keyed => {
            Some(bytes.split_first_chunk().is_some_and(|(id, fields)| {
                fields.is_empty() || u32::from_le_bytes(*id) >= HAS_FIELDS && table::starts_keyed(&Input::new(fields))
            }))
        }
        _ => None,
    }
}
