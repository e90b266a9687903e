//! The part of reading that differs between the two formats.

#[cfg(feature = "calltable")]
use alloc::borrow::Cow;

use super::{Fit, TableReader};
use crate::{
    buffer::Input,
    codec::{DecodeFields, DecodeVariants},
    error::Result,
    format::table::{Dialect, Row, Rows, Table},
    shape::{Describe, Enum, Record, Section},
};

pub(in crate::format) trait ReadDialect: Dialect {
    /// A cursor over its table.
    type Rows<'de>: Rows<'de>;
    /// Its way to find fields in a table.
    type FieldFinder<'de>: FieldFinder<Self::Rows<'de>>;

    /// Whether a table that has passed its checks may still repeat an id.
    const MAY_REPEAT_IDS: bool;

    /// Reads a `positional` struct.
    fn positional<'de, T: DecodeFields<'de>>(reader: &mut TableReader<'de, Self>, record: &'static Record)
    -> Result<T>;

    /// Reads an enum that is not `positional`.
    fn variant<'de, T: DecodeVariants<'de>>(reader: &mut TableReader<'de, Self>, variants: &'static Enum) -> Result<T>;

    /// Reads the start of an `Option<T>`, and says whether a `T` follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_some<T: Describe>(reader: &mut TableReader<'_, Self>, _fit: Fit) -> Result<bool> {
        reader.presence()
    }

    /// For a `T` that is not nullable: consumes a null in its place and returns `true`, or moves to the `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_null<T: Describe>(_input: &mut Input<'_>, _fit: Fit) -> bool {
        false
    }

    /// Consumes a null record that has a table.
    fn take_null_table(_input: &mut Input<'_>) -> bool {
        false
    }

    /// Reads the digits of a big integer.
    #[cfg(feature = "calltable")]
    fn big_integer<'de>(reader: &mut TableReader<'de, Self>, fit: Fit) -> Result<Cow<'de, [u8]>> {
        crate::codec::Reader::bytes(reader, fit)
    }
}

/// Finds the fields of one section in its table. They are asked for by ascending id.
pub(in crate::format) trait FieldFinder<R> {
    /// Whether it can also go back to a lower id.
    const ANY_ORDER: bool = false;

    fn new(table: &Table<R>, section: &'static Section, has_base: bool) -> Self;

    fn find(&mut self, id: u32, is_number: bool) -> Option<Row>;
}
