//! The table of one record, as it is read.

use alloc::borrow::Cow;

use super::{Dialect, type_kind};
use crate::{
    buffer::Input,
    error::{Error, Result, error},
    shape::TypeTag,
};

/// An id and its slot, as positions in the message.
#[derive(Clone, Copy)]
pub(in crate::format) struct Row {
    pub id: u32,
    pub start: usize,
    pub end: usize,
}

impl Row {
    /// A cursor that sees only the slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slot(self, message: &[u8]) -> Input<'_> {
        Input::new(&message[..self.end.min(message.len())]).moved_to(self.start)
    }
}

/// [`Input::ended`] from a slice: passing the cursor by reference would keep it out of registers.
#[cold]
#[inline(never)]
pub(in crate::format) fn truncated(input: &[u8]) -> Error {
    Input::new(input).ended()
}

/// An iterator over the rows of a table, unvalidated. [`Table`] validates them.
pub(in crate::format) trait Rows<'de>: Copy + Iterator<Item = Row> {
    /// Reads the header of the record at the start of `input`.
    fn read_header(input: Input<'de>) -> Result<Self>;

    /// Checks the format's rules for the row that it has just given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(&self, _row: Row, _previous: Option<Row>) -> Result<()> {
        Ok(())
    }

    /// Where the record ends, once it has given every row.
    fn end(&self) -> Result<usize>;
}

/// A validated table: its rows obey the format's rules and its slots lie within the input.
#[derive(Clone, Copy)]
pub(in crate::format) struct Table<R> {
    pub rows: R,
    pub len: usize,
    /// The highest id of any row.
    pub highest: u32,
    pub start: usize,
    pub end: usize,
}

impl<'de, R: Rows<'de>> Table<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(input: Input<'de>) -> Result<Self> {
        Self::scan(input, R::read_header(input)?, |_| Ok(()))
    }

    /// Validates the rows in order, calling `visit` on each that passes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(input: Input<'de>, rows: R, mut visit: impl FnMut(Row) -> Result<()>) -> Result<Self> {
        let (mut cursor, mut previous, mut len, mut highest) = (rows, None, 0, 0);
        while let Some(row) = cursor.next() {
            cursor.check(row, previous)?;
            if row.end > input.all().len() {
                return Err(truncated(input.all()));
            }
            visit(row)?;
            (previous, len, highest) = (Some(row), len + 1, row.id.max(highest));
        }
        Ok(Self { rows, len, highest, start: input.position(), end: cursor.end()? })
    }

    /// The table of a record that fills a slot.
    pub fn filling(slot: Input<'de>) -> Result<Self> {
        let table = Self::open(slot)?;
        if table.end == slot.all().len() {
            Ok(table)
        } else {
            Err(error!(TypeMismatch, "the record ends before its slot does").at(table.end))
        }
    }

    /// The one row with this id.
    pub fn row(&self, id: u32) -> Result<Option<Row>> {
        let mut found = self.rows.filter(|row| row.id == id);
        let row = found.next();
        found.next().map_or(Ok(row), |again| Err(error!(Malformed, "field {id} is repeated").at(again.start)))
    }

    /// The type and the slot of a polymorphic value, if that is what the table holds.
    pub fn typed<D: Dialect>(&self, message: &'de [u8]) -> Result<Option<(TypeTag<'de>, Row)>> {
        if self.len != 2 || self.highest != D::LAST_ID {
            return Ok(None);
        }
        let (Some(label), Some(value)) = (self.row(D::TYPE_ID)?, self.row(D::LAST_ID)?) else { return Ok(None) };
        let mut input = label.slot(message);
        let tag = match *input.rest() {
            [type_kind::UNTYPED] => TypeTag::Untyped,
            [type_kind::ID, a, b, c, d] => TypeTag::Id(u32::from_le_bytes([a, b, c, d])),
            [type_kind::BUILTIN, a, b, c, d] => TypeTag::Builtin(u32::from_le_bytes([a, b, c, d])),
            [type_kind::NAME, ..] => {
                input.advance(1);
                TypeTag::Name(Cow::Borrowed(input.utf8(input.remaining())?))
            }
            _ => return Err(error!(Malformed, "the type of a polymorphic value is no id or name").at(label.start)),
        };
        Ok(Some((tag, value)))
    }
}
