//! Reads records without keys, enums and nullable values.

use super::{
    BinaryRecords, HAS_FIELDS,
    nullable::{self, Presence},
    table::{self, BothTables, Lookup},
};
use crate::{
    Decode, Sealed, UnknownFields,
    buffer::Input,
    codec::{Absent, AbsentFn, DecodeFields, DecodeVariants, FieldSource, ReadState, missing, other_variant},
    error::Result,
    format::table::{Fit, ReadDialect, Table, TableReader, is_number},
    shape::{Describe, Enum, Field, Record, Section},
};

type Reader<'de> = TableReader<'de, BinaryRecords>;

/// Reads a variant's id, and sets `table` if it has fields. Its locals stay out of the recursive frame.
#[cfg_attr(not(debug_assertions), inline(always))]
fn variant_header<'de>(
    reader: &mut Reader<'de>,
    variants: &Enum,
    table: &mut Option<Table<BothTables<'de>>>,
) -> Result<u32> {
    let word: u32 = reader.input.scalar()?;
    // A small negative C# enum value also has the top bit set, but no record follows it.
    let may_be_negative = || word as i32 >= i32::MIN / 2 && variants.index_of(word - HAS_FIELDS).is_none();
    let has_fields = word >= HAS_FIELDS && (table::starts_keyed(&reader.input) || !may_be_negative());
    if !has_fields {
        return Ok(word);
    }
    *table = Some(Table::open(reader.input)?);
    Ok(word - HAS_FIELDS)
}

impl ReadDialect for BinaryRecords {
    type Rows<'de> = BothTables<'de>;
    type FieldFinder<'de> = Lookup<'de>;

    const MAY_REPEAT_IDS: bool = true;

    #[inline]
    fn positional<'de, T: DecodeFields<'de>>(reader: &mut Reader<'de>, record: &'static Record) -> Result<T> {
        if !reader.presence()? {
            return Err(missing());
        }
        let start = reader.input.position();
        T::decode_fields(&mut Unkeyed { reader, record, start, numbers: None }, None)
    }

    #[inline]
    fn variant<'de, T: DecodeVariants<'de>>(reader: &mut Reader<'de>, variants: &'static Enum) -> Result<T> {
        let start = reader.input.position();
        let mut table = None;
        let id = variant_header(reader, variants, &mut table)?;
        match (variants.index_of(id), &table) {
            (Some(index), None) => T::decode_variant(index, &mut Absent(&mut reader.state)),
            (Some(index), Some(table)) => {
                reader.keyed(*table, &variants.variants[index].record, |fields| T::decode_variant(index, fields))
            }
            (None, _) => other_variant(variants, (id as i32).into(), |keep| {
                reader.pass(start, table.map_or(reader.input.position(), |table| table.end), keep)
            }),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_some<T: Describe>(reader: &mut Reader<'_>, fit: Fit) -> Result<bool> {
        match const { Presence::of(T::SHAPE) } {
            Presence::Added if fit == Fit::Fills && nullable::is_plain::<T>(reader.input.rest()) => Ok(true),
            Presence::Added => reader.presence(),
            _ => Ok(!nullable::take_null::<T>(&mut reader.input, fit)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_null<T: Describe>(input: &mut Input<'_>, fit: Fit) -> bool {
        nullable::take_null::<T>(input, fit)
    }

    fn take_null_table(input: &mut Input<'_>) -> bool {
        table::take_null(input)
    }
}

/// Reads a `positional` record. Its numbers come first on the wire but fields are asked for in declared order,
/// so numbers and other fields each get a cursor.
struct Unkeyed<'a, 'de> {
    reader: &'a mut Reader<'de>,
    record: &'static Record,
    start: usize,
    /// The cursor over the numbers, once the reader's own has moved on to the other fields.
    numbers: Option<Input<'de>>,
}

/// The bytes that a record's numbers take.
#[inline]
fn numbers_len(record: &Record) -> usize {
    let shapes = record.sections.iter().flat_map(|section| section.fields).map(|field| (field.shape)());
    let own = shapes.filter(|shape| is_number(shape)).filter_map(|shape| shape.innermost().scalar());
    own.map(|kind| kind.width()).sum::<usize>() + record.base.map_or(0, numbers_len)
}

impl Sealed for Unkeyed<'_, '_> {}

impl<'de> FieldSource<'de> for Unkeyed<'_, 'de> {
    const OMITS: bool = false;

    fn state(&mut self) -> &mut ReadState {
        &mut self.reader.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, _: bool) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, _: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        let input = &mut self.reader.input;
        match (const { is_number(T::SHAPE) }, &mut self.numbers) {
            (true, Some(numbers)) => {
                let others = core::mem::replace(input, *numbers);
                let value = self.reader.unslotted(absent);
                *numbers = core::mem::replace(&mut self.reader.input, others);
                return value;
            }
            (false, None) => {
                self.numbers = Some(*input);
                input.take((self.start + numbers_len(self.record)).saturating_sub(input.position()))?;
            }
            _ => {}
        }
        self.reader.unslotted(absent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, _: Option<&mut UnknownFields>) -> Result<()> {
        Ok(())
    }
}
