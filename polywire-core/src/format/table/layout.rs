//! The sizes in which the two formats differ. The `polywire` command takes slots apart by them too.

use crate::{
    scalar::{Category, Kind},
    shape::Style,
};

/// How a format with tables lays out the values in its slots.
#[derive(Clone, Copy)]
pub struct TableLayout {
    /// The highest id. It holds the earlier sections of a record, or a polymorphic value.
    pub last_id: u32,
    /// The bytes of the length before a string or collection.
    pub length_width: usize,
    /// The bytes of the id before a variant of a `positional` enum.
    pub variant_width: usize,
    /// The bit that says that a table follows a variant's id; `None` if the id is in the table.
    pub has_fields_bit: Option<u32>,
    /// Whether arrays and `positional` records are their items and nothing else. If not, an array
    /// has a length, and a record has a presence byte and its numbers first.
    pub bare: bool,
    /// Whether a slot may be empty. If not, a value of no bytes is padded with a zero.
    pub empty_slots: bool,
    /// Whether a span is .NET's ticks.
    pub span_in_ticks: bool,
}

impl TableLayout {
    /// The id that holds the type of a polymorphic value.
    pub const fn type_id(self) -> u32 {
        self.last_id - 1
    }

    /// Whether a scalar counts among the numbers, which may go before the other fields.
    pub const fn is_number(kind: Kind) -> bool {
        matches!(kind.family(), Category::Unsigned | Category::Signed | Category::Float | Category::Alone(Kind::Bool))
    }

    /// Whether a scalar is written as ticks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn in_ticks(self, kind: Kind) -> bool {
        self.span_in_ticks && matches!(kind, Kind::Span)
    }

    /// The bytes that a scalar takes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn width(self, kind: Kind) -> usize {
        if self.in_ticks(kind) { 8 } else { kind.width() }
    }

    /// The kind that takes `size` bytes and converts to `wanted`.
    #[inline]
    pub fn kind_of_size(self, wanted: Kind, size: usize) -> Option<Kind> {
        if self.width(wanted) == size {
            return Some(wanted);
        }
        Kind::ALL.into_iter().find(|&kind| kind.converts_to(wanted) && self.width(kind) == size)
    }

    /// The bytes of the id before a variant that has no table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn id_width(self, style: Style) -> usize {
        if matches!(style, Style::Tuple) { 1 } else { self.variant_width }
    }
}
