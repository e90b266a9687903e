//! Writes envelopes, with preserved unknown fields merged in by index.

use super::{Calltable, ROW_WIDTH, VARIANT_INDEX, variant_index_taken};
use crate::{
    Encode,
    buffer::Output,
    codec::EncodeFields,
    error::Result,
    format::table::{FieldCount, TableBuilder, TableWriter, Visit, WriteDialect, visit_section},
    shape::{Field, Section},
    unknown::UnknownField,
};

type Writer<'o> = TableWriter<'o, Calltable>;

/// The width of the length between the rows and the values.
const GAP: usize = 4;

impl WriteDialect for Calltable {
    const SORTS: bool = true;
    const ROW_WIDTH: usize = ROW_WIDTH;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_table(out: &mut Output<'_>, _: &'static Section, has_base: bool, rows: usize) -> Result<TableBuilder> {
        out.put_scalar(rows as u32)?;
        TableBuilder::reserve::<Self>(out, rows, GAP, has_base)
    }

    /// An offset that does not fit makes the length too large, which `end_table` refuses.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill_row(out: &mut Output<'_>, at: usize, id: u32, offset: usize, _: usize) -> Result<()> {
        out.patch(at, &(u64::from(id) | (offset as u64) << 16).to_le_bytes()[..ROW_WIDTH]);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_table(out: &mut Output<'_>, table: &TableBuilder) -> Result<()> {
        let len = Writer::check_width("an envelope of length", out.position() - table.values, GAP)?;
        out.patch(table.values - GAP, &len.to_le_bytes()[..GAP]);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section<T: EncodeFields + ?Sized>(writer: &mut Writer<'_>, value: &T, index: u32) -> Result<()> {
        envelope(writer, value, index, None)
    }

    #[inline]
    fn positional<T: EncodeFields + ?Sized>(writer: &mut Writer<'_>, value: &T) -> Result<()> {
        writer.bare::<true, true, T>(value)
    }

    #[inline]
    fn variant<T: EncodeFields + ?Sized>(
        writer: &mut Writer<'_>,
        id: u32,
        last_section: Option<u32>,
        value: &T,
    ) -> Result<()> {
        let id = Writer::check_variant_id(id, 1)?;
        envelope(writer, value, last_section.unwrap_or(0), Some(id as u8))
    }

    fn big_integer(writer: &mut Writer<'_>, digits: &[u8]) -> Result<()> {
        writer.out.put_headed(Writer::check_width("a big integer of length", digits.len(), 1)?, 1, digits)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn envelope<T: EncodeFields + ?Sized>(
    writer: &mut Writer<'_>,
    value: &T,
    index: u32,
    variant: Option<u8>,
) -> Result<()> {
    let count = FieldCount::of(value, index)?;
    let preserved_count = count.preserved_count();
    let rows = usize::from(variant.is_some()) + count.fields + preserved_count + usize::from(index > 0);
    let mut table = Calltable::begin_table(&mut writer.out, count.section, index > 0, rows)?;
    if let Some(id) = variant {
        let first_known = count.section.fields.first().map(|field| field.id);
        if first_known == Some(VARIANT_INDEX)
            || count.preserved().next().is_some_and(|preserved| preserved.id == VARIANT_INDEX)
        {
            return Err(variant_index_taken());
        }
        table.field(writer, VARIANT_INDEX, &id)?;
    }
    let mut merge =
        visit_section(value, index, Merge { writer, table, preserved: count.preserved(), preserved_count })?;
    merge.preserved_before(None)?;
    let Merge { writer, mut table, .. } = merge;
    table.base(writer, value, index)?;
    table.finish(writer)
}

/// Writes known and preserved fields by ascending index.
struct Merge<'a, 'o, K> {
    writer: &'a mut Writer<'o>,
    table: TableBuilder,
    preserved: K,
    /// The number of preserved fields still to write, which is a constant 0 for most types.
    preserved_count: usize,
}

impl<'v, K: Iterator<Item = &'v UnknownField> + Clone> Merge<'_, '_, K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn preserved_before(&mut self, known: Option<u32>) -> Result<()> {
        while self.preserved_count > 0 {
            let mut ahead = self.preserved.clone();
            let Some(field) = ahead.next().filter(|field| known.is_none_or(|known| field.id < known)) else { break };
            self.table.preserved(self.writer, field)?;
            (self.preserved, self.preserved_count) = (ahead, self.preserved_count - 1);
        }
        Ok(())
    }
}

impl<'v, K: Iterator<Item = &'v UnknownField> + Clone> Visit<'v> for Merge<'_, '_, K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.preserved_before(Some(field.id))?;
        self.table.field(self.writer, field.id, value)
    }
}
