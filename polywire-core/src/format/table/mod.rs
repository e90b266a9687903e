//! The code that Calltable and BinaryRecords share. A record is a table with one *row* for each field; a row
//! gives the field's id and marks out its *slot*, the bytes of its value. Values are little-endian and carry no
//! types.
//!
//! One reader and one writer serve both, and a [`Dialect`] supplies what differs. Inlining is forced only in
//! optimised builds: in debug builds it makes each level of nesting take kilobytes of stack.

#[cfg(feature = "binary-records")]
pub(crate) mod binary_records;
#[cfg(feature = "calltable")]
pub(crate) mod calltable;
mod inspect;
mod layout;
mod read;
mod rows;
mod shapes;
mod write;

pub use self::inspect::{SlotInspector, TableFormat};
pub(super) use self::{
    inspect::inspect,
    layout::TableLayout,
    read::{FieldFinder, Fit, ReadDialect, TableReader, read, read_field},
    rows::{Row, Rows, Table, truncated},
    shapes::is_number,
    write::{FieldCount, TableBuilder, TableWriter, Visit, WriteDialect, visit_section, write},
};
use crate::{
    dynamic::entry_points,
    error::{Error, Result},
    shape::{Form, Section, Shape, Style},
};

/// One of the two formats.
pub(super) trait Dialect: Sized + 'static {
    /// The format's name, for errors.
    const NAME: &'static str;
    const LAYOUT: TableLayout;
    const LAST_ID: u32 = Self::LAYOUT.last_id;
    /// The id that holds the type of a polymorphic value.
    const TYPE_ID: u32 = Self::LAST_ID - 1;
}

/// Makes a [`Format`](super::Format) of a dialect that has a field `options`.
macro_rules! table_format {
    ($dialect:ident) => {
        const _: () = {
            use $crate::{
                Decode, Encode, Result,
                buffer::{Filled, Place, Target},
                codec::{Options, reuse::Loan},
                format::{Engine, Extent, Format, table},
                inspect::Inspection,
            };

            impl Format for $dialect {}

            impl Engine for $dialect {
                fn options_mut(&mut self) -> &mut Options {
                    &mut self.options
                }

                #[inline]
                fn write<T: Encode + ?Sized>(&self, value: &T, target: Target<'_>) -> Result<usize> {
                    table::write::<Self, T>(&self.options, value, target)
                }

                #[inline]
                fn read<'de, 'p, T: Decode<'de>>(
                    &self,
                    input: &'de [u8],
                    extent: Extent,
                    loan: Loan<'_, T>,
                    place: Place<'p, T>,
                ) -> Result<(Filled<'p>, usize)> {
                    table::read::<Self, T>(&self.options, input, extent, loan, place)
                }

                fn walk(&self, input: &[u8]) -> Inspection {
                    table::inspect::<Self>(input, &self.options.limits)
                }
            }
        };
    };
}
pub(super) use table_format;

/// The first byte in the slot that holds a type. An id or a name follows.
mod type_kind {
    pub const UNTYPED: u8 = 0;
    pub const ID: u8 = 1;
    pub const BUILTIN: u8 = 2;
    pub const NAME: u8 = 3;
}

/// Refuses a field id that is too large. A section with a base cannot use the two highest ids.
#[cfg_attr(not(debug_assertions), inline(always))]
fn check_id<D: Dialect>(id: u32, has_base: bool) -> Result<()> {
    if id > D::LAST_ID || has_base && id >= D::TYPE_ID { Err(no_room(D::NAME, id, has_base)) } else { Ok(()) }
}

#[cold]
fn no_room(format: &str, id: u32, has_base: bool) -> Error {
    Error::id_too_large(format, "field", id, if has_base { " beside a base" } else { "" })
}

fn highest_id(section: &Section) -> u32 {
    section.fields.last().map_or(0, |field| field.id)
}

/// Whether a polymorphic field can hold this value with no type wrapper. It must be a keyed record that cannot
/// be mistaken for the wrapper, which uses the two highest ids.
fn stands_untyped<D: Dialect>(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Record(record)
        if record.style == Style::Keyed && record.sections.last().is_some_and(|last| highest_id(last) < D::TYPE_ID))
}

entry_points!([D] TableWriter<'_, D>, (), TableReader<'_, D>, Fit, where D: ReadDialect + WriteDialect);
