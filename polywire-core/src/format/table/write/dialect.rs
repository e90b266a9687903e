//! The part of writing that differs between the two formats.

use super::{TableBuilder, TableWriter};
use crate::{
    buffer::Output,
    codec::EncodeFields,
    error::Result,
    format::table::Dialect,
    shape::{Describe, Section},
};

pub(in crate::format) trait WriteDialect: Dialect {
    /// Whether hash maps and sets are always sorted.
    const SORTS: bool;
    /// The bytes of one row.
    const ROW_WIDTH: usize;

    /// Writes the header of a record with `rows` rows, which are those of `section` and its base.
    fn begin_table(
        out: &mut Output<'_>,
        section: &'static Section,
        has_base: bool,
        rows: usize,
    ) -> Result<TableBuilder>;

    /// Fills in the row at `at`; `offset` counts from the first value.
    fn fill_row(out: &mut Output<'_>, at: usize, id: u32, offset: usize, size: usize) -> Result<()>;

    /// Ends a record, all of whose rows are filled in.
    fn end_table(_out: &mut Output<'_>, _frame: &TableBuilder) -> Result<()> {
        Ok(())
    }

    /// Writes the section at `index` as a record, with the earlier ones by [`TableBuilder::base`].
    fn section<T: EncodeFields + ?Sized>(writer: &mut TableWriter<'_, Self>, value: &T, index: u32) -> Result<()>;

    /// Writes a `positional` struct.
    fn positional<T: EncodeFields + ?Sized>(writer: &mut TableWriter<'_, Self>, value: &T) -> Result<()>;

    /// Writes a variant of an enum that is not `positional`. A unit variant has no last section.
    fn variant<T: EncodeFields + ?Sized>(
        writer: &mut TableWriter<'_, Self>,
        id: u32,
        last_section: Option<u32>,
        value: &T,
    ) -> Result<()>;

    /// Writes the start of an `Option<T>`, which is all of a `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence<T: Describe + ?Sized>(writer: &mut TableWriter<'_, Self>, is_some: bool) -> Result<()> {
        writer.out.byte(is_some.into())
    }

    /// Writes the digits of a big integer.
    #[cfg(feature = "calltable")]
    fn big_integer(writer: &mut TableWriter<'_, Self>, digits: &[u8]) -> Result<()> {
        crate::Encode::encode(digits, writer, ())
    }
}
