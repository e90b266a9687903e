//! The fields of a record with a table. Its earlier sections nest under the highest id.

use super::{FieldFinder, ReadDialect, TableReader, slot_error};
use crate::{
    Decode, Sealed, UnknownFields,
    buffer::Input,
    codec::{AbsentFn, FieldSource, ReadState, derived::Present},
    error::{Error, Result, error},
    format::{
        engine::trailing,
        table::{Row, Table, check_id, highest_id, is_number},
    },
    shape::{Field, Former, Record, Section},
    unknown::UnknownField,
};

type TableOf<'de, D> = Table<<D as ReadDialect>::Rows<'de>>;

pub(in crate::format) struct Keyed<'a, 'de, D: ReadDialect> {
    reader: &'a mut TableReader<'de, D>,
    /// The table of the last section.
    outermost: TableOf<'de, D>,
    sections: u32,
    begun: u32,
    current: Option<Current<'de, D>>,
}

/// The section that is being read.
struct Current<'de, D: ReadDialect> {
    section: &'static Section,
    table: TableOf<'de, D>,
    finder: D::FieldFinder<'de>,
    /// The number of rows read so far. Any others are unknown or repeated.
    used: usize,
}

impl<'de, D: ReadDialect> TableReader<'de, D> {
    /// Lets `read` take the fields of a table, and moves past the record.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keyed<T>(
        &mut self,
        table: TableOf<'de, D>,
        record: &'static Record,
        read: impl FnOnce(&mut Keyed<'_, 'de, D>) -> Result<T>,
    ) -> Result<T> {
        let after = self.input.moved_to(table.end);
        let sections = record.section_count() as u32;
        let value = read(&mut Keyed { reader: self, outermost: table, sections, begun: 0, current: None });
        self.input = after;
        value
    }

    /// The table of a section that lies `levels` below the outermost.
    #[cold]
    #[inline(never)]
    fn locate(
        &self,
        mut table: TableOf<'de, D>,
        levels: u32,
        section: &Section,
        has_base: bool,
    ) -> Result<TableOf<'de, D>> {
        let owns_last_id = !has_base && section.reads(D::LAST_ID);
        if (levels > 0 || !owns_last_id) && table.typed::<D>(self.message)?.is_some() {
            return Err(error!(TypeMismatch, "expected a record, found a polymorphic value").at(table.start));
        }
        for _ in 0..levels {
            let base = table.row(D::LAST_ID)?;
            let base = base.ok_or_else(|| section_mismatch("fewer", table.start))?;
            table = Table::filling(base.slot(self.message)).map_err(|error| slot_error(error, base.start, base.end))?;
        }
        if has_base {
            check_id::<D>(highest_id(section), true)?;
        } else if table.highest == D::LAST_ID && !owns_last_id {
            return Err(section_mismatch("more", table.start));
        }
        Ok(table)
    }

    /// Preserves the rows that the type did not read, if `owner` is given, and refuses a repeated id.
    #[cold]
    #[inline(never)]
    fn unused_rows(
        &mut self,
        (rows, start): (D::Rows<'de>, usize),
        (section, index): (&Section, u32),
        used: usize,
        owner: Option<&mut UnknownFields>,
    ) -> Result<()> {
        let (mark, mut known) = (self.state.preserved_mark(), 0);
        for row in rows {
            if section.reads(row.id) || index > 0 && row.id == D::LAST_ID {
                known += 1;
            } else if owner.is_some() {
                let raw = self.copy(row.start, row.end).map_err(|error| error.at(row.start))?;
                self.state.keep(UnknownField { section: index, id: row.id, raw })?;
            }
        }
        let mut repeats = known != used;
        if let Some(owner) = owner {
            self.state.hand_over(mark, owner);
            repeats |= UnknownFields::section(Some(owner), index).windows(2).any(|pair| pair[0].id == pair[1].id);
        }
        if repeats { Err(error!(Malformed, "the table repeats a field id").at(start)) } else { Ok(()) }
    }

    /// The slot that a path of ids leads to from the root, unless a field on the way is absent.
    pub(super) fn follow(&mut self, path: impl Iterator<Item = u32>) -> Result<Option<Row>> {
        let mut row = Row { id: 0, start: 0, end: self.message.len() };
        for (depth, id) in path.enumerate() {
            let mut slot: Input<'de> = row.slot(self.message);
            if D::take_null_table(&mut slot) {
                return Ok(None);
            }
            let table = if depth == 0 {
                TableOf::<D>::open(slot)?
            } else {
                Table::filling(slot).map_err(|error| slot_error(error, row.start, row.end))?
            };
            if table.end != row.end {
                return Err(trailing(table.end, row.end));
            }
            let Some(next) = table.row(id)? else { return Ok(None) };
            row = next;
        }
        Ok(Some(row))
    }
}

#[cold]
fn section_mismatch(how_many: &str, at: usize) -> Error {
    error!(SectionMismatch, "the data has {how_many} sections than the type").at(at)
}

impl<D: ReadDialect> Sealed for Keyed<'_, '_, D> {}

impl<'de, D: ReadDialect> FieldSource<'de> for Keyed<'_, 'de, D> {
    const OMITS: bool = true;
    const FORMER_LAST: bool = D::FieldFinder::ANY_ORDER;

    fn state(&mut self) -> &mut ReadState {
        &mut self.reader.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, section: &'static Section, _: bool) -> Result<()> {
        let has_base = self.begun > 0;
        self.begun += 1;
        let table = if self.sections == 1 && self.outermost.highest != D::LAST_ID {
            self.outermost
        } else {
            self.reader.locate(self.outermost, self.sections.saturating_sub(self.begun), section, has_base)?
        };
        let finder = D::FieldFinder::new(&table, section, has_base);
        self.current = Some(Current { section, table, finder, used: has_base.into() });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        if let Some(current) = &mut self.current {
            if let Some(row) = current.finder.find(field.id, const { is_number(T::SHAPE) }) {
                current.used += 1;
                return self.reader.slotted(row, absent);
            }
        }
        let start = self.outermost.start;
        absent(&mut self.reader.state).map_err(|error| error.at(start))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn former<T: Decode<'de>>(&mut self, former: &'static Former) -> Result<Option<T>> {
        // Current data has no row left over, which spares the search.
        if self.current.as_ref().is_some_and(|current| current.used == current.table.len) {
            return Ok(None);
        }
        self.named_field(&former.field, Present::absent).map(|Present(value)| value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, owner: Option<&mut UnknownFields>) -> Result<()> {
        match self.current {
            Some(Current { section, table, used, .. })
                if used != table.len && (owner.is_some() || D::MAY_REPEAT_IDS) =>
            {
                self.reader.unused_rows((table.rows, table.start), (section, self.begun - 1), used, owner)
            }
            _ => Ok(()),
        }
    }
}
