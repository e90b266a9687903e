//! The table of one record, as it is written.

use super::{TableWriter, WriteDialect};
use crate::{
    Encode,
    buffer::Output,
    codec::EncodeFields,
    error::{Error, ErrorKind, Result},
    format::table::check_id,
    unknown::UnknownField,
};

/// Room for a table, whose rows are filled in one by one.
pub(in crate::format) struct TableBuilder {
    next_row: usize,
    rows_end: usize,
    /// Where the first value goes.
    pub values: usize,
    has_base: bool,
}

impl TableBuilder {
    /// Leaves room for the rows and for `gap` more bytes before the values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reserve<D: WriteDialect>(out: &mut Output<'_>, rows: usize, gap: usize, has_base: bool) -> Result<Self> {
        let (start, len) = (out.position(), rows * D::ROW_WIDTH);
        out.put_zeros(len + gap)?;
        Ok(Self { next_row: start, rows_end: start + len, values: start + len + gap, has_base })
    }

    /// Lets `write` fill the next slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn row<'o, D: WriteDialect>(
        &mut self,
        writer: &mut TableWriter<'o, D>,
        id: u32,
        write: impl FnOnce(&mut TableWriter<'o, D>) -> Result<()>,
    ) -> Result<()> {
        let start = writer.out.position();
        write(writer)?;
        self.close_row::<D>(&mut writer.out, id, start)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_row<D: WriteDialect>(&mut self, out: &mut Output<'_>, id: u32, start: usize) -> Result<()> {
        if !D::LAYOUT.empty_slots && out.position() == start {
            out.byte(0)?;
        }
        let at = self.next_row;
        self.next_row += D::ROW_WIDTH;
        let size = out.position().wrapping_sub(start);
        D::fill_row(out, at, id, start.wrapping_sub(self.values), size)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<D: WriteDialect, T: Encode + ?Sized>(
        &mut self,
        writer: &mut TableWriter<'_, D>,
        id: u32,
        value: &T,
    ) -> Result<()> {
        check_id::<D>(id, self.has_base)?;
        let start = writer.out.position();
        value.encode(writer, ())?;
        self.close_row::<D>(&mut writer.out, id, start)
    }

    /// Writes back a field that was preserved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn preserved<D: WriteDialect>(&mut self, writer: &mut TableWriter<'_, D>, field: &UnknownField) -> Result<()> {
        self.row(writer, field.id, |writer| writer.preserved(&field.raw))?;
        check_id::<D>(field.id, self.has_base)
    }

    /// Writes the sections before the one at `index`, if there are any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn base<D: WriteDialect, T: EncodeFields + ?Sized>(
        &mut self,
        writer: &mut TableWriter<'_, D>,
        value: &T,
        index: u32,
    ) -> Result<()> {
        let Some(earlier) = index.checked_sub(1) else { return Ok(()) };
        self.row(writer, D::LAST_ID, |writer| earlier_section(writer, value, earlier))
    }

    /// Checks that every row was filled. Fields are counted in one pass and written in another, and a value
    /// with interior mutability can change in between.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check_full(&self) -> Result<()> {
        if self.next_row == self.rows_end {
            Ok(())
        } else {
            Err(Error::fixed(ErrorKind::InvalidValue, "the value changed while it was being encoded"))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<D: WriteDialect>(self, writer: &mut TableWriter<'_, D>) -> Result<()> {
        self.check_full()?;
        D::end_table(&mut writer.out, &self)
    }
}

/// Out of line: were this recursion inlined, a record with one section would not optimise to straight-line
/// code.
#[inline(never)]
fn earlier_section<D: WriteDialect, T: EncodeFields + ?Sized>(
    writer: &mut TableWriter<'_, D>,
    value: &T,
    index: u32,
) -> Result<()> {
    D::section(writer, value, index)
}
