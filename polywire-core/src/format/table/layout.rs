//! The sizes and conventions in which the two formats differ.

use crate::{
    scalar::{Category, Kind},
    shape::Style,
};

#[derive(Clone, Copy)]
pub(in crate::format) struct TableLayout {
    /// The highest id. It holds the earlier sections of a record, or a polymorphic value.
    pub last_id: u32,
    /// The width of the length before a string or collection.
    pub length_width: usize,
    /// The width of the variant id in a `positional` enum.
    pub variant_width: usize,
    /// The bit that says that a table follows a variant's id; `None` if the id is in the table.
    pub has_fields_bit: Option<u32>,
    /// Whether arrays and `positional` records have no header. If not, an array has a length, and a record has
    /// a presence byte and puts its numbers before its other fields.
    pub bare: bool,
    /// Whether a slot may be empty. If not, a value of no bytes is padded with a zero.
    pub empty_slots: bool,
    /// Whether a duration is written as .NET ticks of 100 ns.
    pub span_in_ticks: bool,
}

impl TableLayout {
    /// Whether BinaryRecords puts a field of this kind in the group that it writes first.
    pub const fn is_number(kind: Kind) -> bool {
        matches!(kind.category(), Category::Unsigned | Category::Signed | Category::Float | Category::Alone(Kind::Bool))
    }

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

    /// The width of the variant id in a `Result` or a `positional` enum.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn id_width(self, style: Style) -> usize {
        if matches!(style, Style::Tuple) { 1 } else { self.variant_width }
    }
}
