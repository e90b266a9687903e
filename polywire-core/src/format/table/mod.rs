//! What Calltable and BinaryRecords share: a record is a table of ids and the slots that it marks
//! out, and the values in the slots are little-endian and carry no types.
//!
//! One reader and one writer serve both. A format is a [`Dialect`] of them. Inlining is forced
//! only in optimised builds: in others it makes each level of nesting take kilobytes of stack.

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

pub use self::layout::TableLayout;
pub(super) use self::{
    inspect::inspect,
    read::{Finder, Fit, ReadDialect, TableReader, read, read_field},
    rows::{Row, Rows, Table, cut_short},
    shapes::is_number,
    write::{Census, Frame, TableWriter, Visit, WriteDialect, visit_section, write},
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
    const TYPE_ID: u32 = Self::LAYOUT.type_id();
}

/// Makes a [`Format`](super::Format) of a dialect that has a field `options`.
macro_rules! table_format {
    ($dialect:ident) => {
        const _: () = {
            use $crate::{
                Decode, Encode, Result,
                buffer::{Filled, Place, Target},
                codec::Options,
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
                    place: Place<'p, T>,
                ) -> Result<(Filled<'p>, usize)> {
                    table::read::<Self, T>(&self.options, input, extent, place)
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

/// Refuses a field or kept field with this id, if its section has no room for it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn check_id<D: Dialect>(id: u32, has_base: bool) -> Result<()> {
    if id > D::LAST_ID || has_base && id >= D::TYPE_ID { Err(no_room(D::NAME, id, has_base)) } else { Ok(()) }
}

#[cold]
fn no_room(format: &str, id: u32, has_base: bool) -> Error {
    Error::unsupported(format, format_args!("the field id {id}{}", if has_base { " beside a base" } else { "" }))
}

fn highest_id(section: &Section) -> u32 {
    section.fields.last().map_or(0, |field| field.id)
}

/// Whether a value can stand without a type where a polymorphic one may: it needs a table, and
/// one that cannot be taken for that of a typed value.
fn stands_untyped<D: Dialect>(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Record(record)
        if record.style == Style::Keyed && record.sections.last().is_some_and(|last| highest_id(last) < D::TYPE_ID))
}

entry_points!([D] TableWriter<'_, D>, (), TableReader<'_, D>, Fit, where D: ReadDialect + WriteDialect);
