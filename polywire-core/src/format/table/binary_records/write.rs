//! Writes records: numbers and bools first and then the rest, each group in declared order.

use super::{
    BinaryRecords, HAS_FIELDS, HASH_AT, ONE_TABLE, ROW_WIDTH, TWO_TABLES,
    nullable::Presence,
    version::{self, Hasher},
};
use crate::{
    Encode,
    buffer::Output,
    codec::EncodeFields,
    error::Result,
    format::table::{Dialect, FieldCount, TableBuilder, TableWriter, Visit, WriteDialect, is_number, visit_section},
    shape::{Describe, Field, Record, Section},
};

type Writer<'o> = TableWriter<'o, BinaryRecords>;

impl WriteDialect for BinaryRecords {
    const SORTS: bool = false;
    const ROW_WIDTH: usize = ROW_WIDTH;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_table(
        out: &mut Output<'_>,
        section: &'static Section,
        has_base: bool,
        rows: usize,
    ) -> Result<TableBuilder> {
        header(out, section, has_base, rows)?;
        let table = TableBuilder::reserve::<Self>(out, rows, 0, has_base)?;
        out.byte(1).map(|()| table)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill_row(out: &mut Output<'_>, at: usize, id: u32, _: usize, size: usize) -> Result<()> {
        out.patch(at, &(u64::from(id) | Writer::check_width("a field of size", size, 4)? << 32).to_le_bytes());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section<T: EncodeFields + ?Sized>(writer: &mut Writer<'_>, value: &T, index: u32) -> Result<()> {
        let (count, start, has_base) = (FieldCount::of(value, index)?, writer.out.position(), index > 0);
        let rows = count.fields + usize::from(has_base);
        let table = Self::begin_table(&mut writer.out, count.section, has_base, rows)?;
        if count.fields != count.section.fields.len() {
            rehash(&mut writer.out, start, value, index, count)?;
        }
        let Group { writer, table } = in_declared_order(value, index, count, Group::<true> { writer, table })?;
        let Group { writer, mut table } = in_declared_order(value, index, count, Group::<false> { writer, table })?;
        table.base(writer, value, index)?;
        table.finish(writer)?;
        if count.preserved_count() == 0 { Ok(()) } else { second_table(writer, start, count, has_base) }
    }

    #[inline]
    fn positional<T: EncodeFields + ?Sized>(writer: &mut Writer<'_>, value: &T) -> Result<()> {
        writer.out.byte(1)?;
        writer.bare::<true, false, T>(value)?;
        writer.bare::<false, true, T>(value)
    }

    #[inline]
    fn variant<T: EncodeFields + ?Sized>(
        writer: &mut Writer<'_>,
        id: u32,
        last_section: Option<u32>,
        value: &T,
    ) -> Result<()> {
        let Some(index) = last_section else { return writer.out.put_scalar(id) };
        writer.out.put_scalar(id | HAS_FIELDS)?;
        Self::section(writer, value, index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence<T: Describe + ?Sized>(writer: &mut Writer<'_>, is_some: bool) -> Result<()> {
        match (const { Presence::of(T::SHAPE) }, is_some) {
            (Presence::AfterTable(_) | Presence::Own, true) => Ok(()),
            (Presence::AfterTable(record), false) => null_record(&mut writer.out, record),
            _ => writer.out.byte(is_some.into()),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn header(out: &mut Output<'_>, section: &'static Section, has_base: bool, rows: usize) -> Result<()> {
    out.put_scalar(u64::from(ONE_TABLE))?;
    out.put_scalar(version::hash_of(section, has_base))?;
    out.put_scalar(rows as u64)
}

/// A null keyed record still has its header and keys. Its sizes are zeros.
#[inline(never)]
fn null_record(out: &mut Output<'_>, record: Option<&'static Record>) -> Result<()> {
    let section = record.and_then(|record| record.sections.last()).unwrap_or(&const { Section::new(&[]) });
    let has_base = record.is_some_and(|record| record.section_count() > 1);
    header(out, section, has_base, section.fields.len() + usize::from(has_base))?;
    let group =
        |numbers| version::in_declared_order(section).filter(move |field| is_number((field.shape)()) == numbers);
    let keys = group(true).chain(group(false)).map(|field| field.id);
    keys.chain(has_base.then_some(BinaryRecords::LAST_ID)).try_for_each(|key| out.put_scalar(u64::from(key)))?;
    out.byte(0)
}

/// Replaces the hash of a record that omits fields with that of the keys written. The C# library skips the
/// table when it knows the hash, and would misread the values.
#[inline(never)]
fn rehash<T: EncodeFields + ?Sized>(
    out: &mut Output<'_>,
    start: usize,
    value: &T,
    index: u32,
    count: FieldCount<'_>,
) -> Result<()> {
    let hash = in_declared_order(value, index, count, Hasher::new())?.finish(index > 0);
    out.patch(start + HASH_AT, &hash.to_le_bytes());
    Ok(())
}

impl Visit<'_> for Hasher {
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, _: &T) -> Result<()> {
        self.add(field.id);
        Ok(())
    }
}

#[inline(never)]
fn second_table(writer: &mut Writer<'_>, start: usize, count: FieldCount<'_>, has_base: bool) -> Result<()> {
    let rows = count.preserved_count();
    writer.out.patch(start, &TWO_TABLES.to_le_bytes());
    writer.out.put_scalar(rows as u64)?;
    let mut table = TableBuilder::reserve::<BinaryRecords>(&mut writer.out, rows, 0, has_base)?;
    count.preserved().try_for_each(|field| table.preserved(writer, field))
}

/// Visits a section's fields in declared order. They are offered by id, so this takes one pass if ids ascend in
/// declared order, as they usually do, and otherwise one pass for each field.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_declared_order<'v, T: EncodeFields + ?Sized, V: Visit<'v>>(
    value: &'v T,
    index: u32,
    count: FieldCount<'_>,
    mut visitor: V,
) -> Result<V> {
    let passes = if count.in_declared_order { 1 } else { count.section.fields.len() as u32 };
    for pass in 0..passes {
        let position = (!count.in_declared_order).then_some(pass);
        visitor = visit_section(value, index, Declared { position, visitor })?.visitor;
    }
    Ok(visitor)
}

/// Forwards only the field declared at `position`, or every field if that is `None`.
struct Declared<V> {
    position: Option<u32>,
    visitor: V,
}

impl<'v, V: Visit<'v>> Visit<'v> for Declared<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        if self.position.is_none_or(|position| position == field.declared) {
            self.visitor.field(field, value)
        } else {
            Ok(())
        }
    }
}

/// Writes the numbers and bools, or the other fields.
struct Group<'a, 'o, const NUMBERS: bool> {
    writer: &'a mut Writer<'o>,
    table: TableBuilder,
}

impl<const NUMBERS: bool> Visit<'_> for Group<'_, '_, NUMBERS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        if const { is_number(T::SHAPE) == NUMBERS } { self.table.field(self.writer, field.id, value) } else { Ok(()) }
    }
}
