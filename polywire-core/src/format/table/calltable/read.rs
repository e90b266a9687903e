//! Reads envelopes. Rows and requested fields both ascend by id, so one forward cursor finds them all.

use alloc::borrow::Cow;

use super::{Calltable, ROW_WIDTH, VARIANT_INDEX, variant_index_taken};
use crate::{
    buffer::Input,
    codec::{Absent, DecodeFields, DecodeVariants, other_variant},
    error::{Error, ErrorKind, Result},
    format::table::{FieldFinder, Fit, ReadDialect, Row, Rows, Table, TableReader, truncated},
    shape::{Enum, Record, Section},
};

#[derive(Clone, Copy)]
pub(in crate::format) struct Envelope<'de> {
    /// A whole number of rows.
    rows: &'de [u8],
    /// Where the values begin and end.
    values: usize,
    end: usize,
}

impl Envelope<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_of(&self, &[_, _, offset @ ..]: &[u8; ROW_WIDTH]) -> usize {
        self.values.saturating_add(u32::from_le_bytes(offset) as usize)
    }

    /// An error located at the row that `next` returned last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn malformed(&self, message: &'static str) -> Error {
        Error::fixed(ErrorKind::Malformed, message).at(self.values - 4 - self.rows.len() - ROW_WIDTH)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn index_of(&[low, high, ..]: &[u8; ROW_WIDTH]) -> u32 {
    u16::from_le_bytes([low, high]).into()
}

impl Iterator for Envelope<'_> {
    type Item = Row;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Row> {
        let (row, rest) = self.rows.split_first_chunk()?;
        self.rows = rest;
        let end = rest.first_chunk().map_or(self.end, |next| self.start_of(next));
        Some(Row { id: index_of(row), start: self.start_of(row), end })
    }
}

impl<'de> Rows<'de> for Envelope<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_header(input: Input<'de>) -> Result<Self> {
        let header = || {
            let (count, rest) = input.rest().split_first_chunk()?;
            let (rows, rest) = rest.split_at_checked((u32::from_le_bytes(*count) as usize).checked_mul(ROW_WIDTH)?)?;
            Some((rows, u32::from_le_bytes(*rest.first_chunk()?) as usize))
        };
        let Some((rows, len)) = header() else { return Err(truncated(input.all())) };
        let values = input.position() + rows.len() + 8;
        if rows.is_empty() && len != 0 {
            return Err(Error::fixed(ErrorKind::Malformed, "an envelope without fields has values").at(values - 4));
        }
        Ok(Self { rows, values, end: values.saturating_add(len) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(&self, row: Row, previous: Option<Row>) -> Result<()> {
        match previous {
            None if row.start != self.values => Err(self.malformed("the first offset of an envelope is not 0")),
            Some(previous) if row.id <= previous.id => Err(self.malformed("the indexes of an envelope do not ascend")),
            _ if row.end <= row.start || row.end > self.end => {
                Err(self.malformed("the offsets of an envelope do not ascend within its values"))
            }
            _ => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&self) -> Result<usize> {
        Ok(self.end)
    }
}

impl<'de> FieldFinder<Self> for Envelope<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(table: &Table<Self>, _: &'static Section, _: bool) -> Self {
        table.rows
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&mut self, id: u32, _: bool) -> Option<Row> {
        if index_of(self.rows.first_chunk()?) != id {
            self.rows = from_index(self.rows, id);
            self.rows.first_chunk().filter(|row| index_of(row) == id)?;
        }
        self.next()
    }
}

/// Skips the rows before `id`.
#[inline(never)]
fn from_index(mut rows: &[u8], id: u32) -> &[u8] {
    while let Some((_, rest)) = rows.split_first_chunk().filter(|(row, _)| index_of(row) < id) {
        rows = rest;
    }
    rows
}

impl ReadDialect for Calltable {
    type Rows<'de> = Envelope<'de>;
    type FieldFinder<'de> = Envelope<'de>;

    const MAY_REPEAT_IDS: bool = false;

    #[inline]
    fn positional<'de, T: DecodeFields<'de>>(reader: &mut TableReader<'de, Self>, _: &'static Record) -> Result<T> {
        reader.bare()
    }

    #[inline]
    fn variant<'de, T: DecodeVariants<'de>>(reader: &mut TableReader<'de, Self>, variants: &'static Enum) -> Result<T> {
        let mut table = Table::<Envelope>::open(reader.input)?;
        let id = match table.rows.next().map(|row| (row.id, row.slot(reader.message).rest())) {
            Some((VARIANT_INDEX, &[id])) => id,
            _ => return Err(Error::fixed(ErrorKind::TypeMismatch, "expected an enum, with one byte under index 0")),
        };
        table.len -= 1;
        let Some(index) = variants.index_of(id.into()) else {
            return other_variant(variants, id.into(), |keep| reader.pass(table.start, table.end, keep));
        };
        let record = &variants.variants[index].record;
        let own_fields = record.sections.last().map(|section| section.fields);
        if matches!(own_fields, Some([first, ..]) if first.id == VARIANT_INDEX) {
            return Err(variant_index_taken());
        }
        // The writer had a unit variant here, so there is no base table to look for: every field is absent.
        if table.len == 0 && (record.base.is_some() || record.sections.len() > 1) {
            reader.pass(table.start, table.end, false)?;
            return T::decode_variant(index, &mut Absent(&mut reader.state));
        }
        reader.keyed(table, record, |fields| T::decode_variant(index, fields))
    }

    fn big_integer<'de>(reader: &mut TableReader<'de, Self>, _: Fit) -> Result<Cow<'de, [u8]>> {
        let len = reader.input.byte()?;
        reader.input.take(len.into()).map(Cow::Borrowed)
    }
}
