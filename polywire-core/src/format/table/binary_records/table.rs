//! Parses the one or two tables of a keyed record, and finds fields in them.

use super::{COUNT_AT, HASH_AT, ONE_TABLE, ROW_WIDTH, TWO_TABLES, version};
use crate::{
    buffer::Input,
    error::{Error, ErrorKind, Result, error},
    format::table::{FieldFinder, Row, Rows, Table, truncated},
    shape::Section,
};

/// A position in one table.
#[derive(Clone, Copy)]
struct Cursor<'de> {
    /// A whole number of rows.
    rows: &'de [u8],
    /// Where the value of the next row begins.
    value: usize,
}

impl<'de> Cursor<'de> {
    /// Reads a padded count and that many rows, and expects the values to follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(input: &mut Input<'de>) -> Option<Self> {
        // The C# library leaves the padding uninitialised, so it is not checked.
        let count = u64::from_le_bytes(input.peek_array()?) as u32 as usize;
        let rows = input.rest().get(8..)?.get(..count.checked_mul(ROW_WIDTH)?)?;
        input.advance(8 + count * ROW_WIDTH);
        Some(Self { rows, value: input.position() })
    }
}

impl Iterator for Cursor<'_> {
    type Item = Row;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Row> {
        let (row, rest) = self.rows.split_first_chunk()?;
        let (row, start) = (u64::from_le_bytes(*row), self.value);
        self.rows = rest;
        self.value = start.saturating_add((row >> 32) as usize);
        Some(Row { id: row as u32, start, end: self.value })
    }
}

/// Whether a keyed record's compatibility word comes next.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn starts_keyed(input: &Input<'_>) -> bool {
    matches!(input.peek_array().map(u32::from_le_bytes), Some(ONE_TABLE | TWO_TABLES))
}

/// Reads up to the presence byte of a keyed record.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_table<'de>(input: &mut Input<'de>) -> Option<Cursor<'de>> {
    input.peek_array::<COUNT_AT>()?;
    input.advance(COUNT_AT);
    Cursor::read(input)
}

/// Consumes a keyed record if it is null. Its sizes mean nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn take_null(input: &mut Input<'_>) -> bool {
    let mut ahead = *input;
    let is_null = input.peek_array() == Some(ONE_TABLE.to_le_bytes())
        && first_table(&mut ahead).is_some()
        && ahead.peek() == Some(0);
    if is_null {
        ahead.advance(1);
        *input = ahead;
    }
    is_null
}

/// The rows of the first table and then those of the second.
#[derive(Clone, Copy)]
pub(in crate::format) struct BothTables<'de> {
    cursor: Cursor<'de>,
    /// The input that holds the second table, until the iterator reaches that table.
    second: Option<&'de [u8]>,
    hash: &'de [u8; 16],
}

impl Iterator for BothTables<'_> {
    type Item = Row;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Row> {
        if self.cursor.rows.is_empty() {
            self.cursor = second_table(self.second?, self.cursor.value)?;
            self.second = None;
        }
        self.cursor.next()
    }
}

#[cold]
#[inline(never)]
fn second_table(input: &[u8], at: usize) -> Option<Cursor<'_>> {
    Cursor::read(&mut Input::new(input).moved_to(at))
}

impl<'de> Rows<'de> for BothTables<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_header(start: Input<'de>) -> Result<Self> {
        let mut input = start;
        let hash = start.rest().get(HASH_AT..).and_then(<[u8]>::first_chunk);
        match (starts_keyed(&start), hash, first_table(&mut input), input.peek()) {
            (true, Some(hash), Some(Cursor { rows, value }), Some(1)) => {
                let second = (start.peek() == Some(TWO_TABLES as u8)).then(|| start.all());
                Ok(Self { cursor: Cursor { rows, value: value + 1 }, second, hash })
            }
            _ => Err(bad_header(start.all(), start.position())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&self) -> Result<usize> {
        self.second.map_or(Ok(self.cursor.value), |input| Err(truncated(input)))
    }
}

#[cold]
#[inline(never)]
fn bad_header(input: &[u8], at: usize) -> Error {
    let mut input = Input::new(input).moved_to(at);
    if let Some(word) = input.peek_array().map(u32::from_le_bytes).filter(|_| !starts_keyed(&input)) {
        // Inside a message that has made sense so far, this is a value of another type.
        let kind = if input.position() == 0 { ErrorKind::Malformed } else { ErrorKind::TypeMismatch };
        let message = alloc::format!("a keyed record begins with the compatibility word 32 or 33, not {word}");
        return Error::new(kind, message).at(input.position());
    }
    match first_table(&mut input).and(input.peek()) {
        Some(byte) => {
            error!(InvalidValue, "expected 1 for a record that is present, found {byte}").at(input.position())
        }
        None => input.ended(),
    }
}

/// Finds fields with one cursor for the numbers, which come first, and one for the others.
pub(in crate::format) struct Lookup<'de> {
    all: BothTables<'de>,
    numbers: Cursor<'de>,
    others: Cursor<'de>,
    /// Whether the version hash is our own ("confident", in the library's terms), so that rows come in the
    /// order in which fields are asked for.
    is_confident: bool,
}

impl<'de> FieldFinder<BothTables<'de>> for Lookup<'de> {
    const ANY_ORDER: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(table: &Table<BothTables<'de>>, section: &'static Section, has_base: bool) -> Self {
        let all = table.rows;
        let is_confident = u128::from_le_bytes(*all.hash) == version::hash_of(section, has_base);
        Self { all, numbers: all.cursor, others: all.cursor, is_confident }
    }

    /// The hash ignores types, so even a confident reader compares the key and goes by the size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&mut self, id: u32, is_number: bool) -> Option<Row> {
        let cursor = if is_number { &mut self.numbers } else { &mut self.others };
        let mut ahead = *cursor;
        if self.is_confident {
            if let Some(row) = Iterator::find(&mut ahead, |row| row.id == id) {
                *cursor = ahead;
                return Some(row);
            }
        }
        let (row, after) = search(self.all, *cursor, id)?;
        *cursor = after;
        Some(row)
    }
}

/// Looks first after the last field that was found, and then through both tables.
#[inline(never)]
fn search<'de>(mut all: BothTables<'de>, mut cursor: Cursor<'de>, id: u32) -> Option<(Row, Cursor<'de>)> {
    match cursor.find(|row| row.id == id) {
        Some(row) => Some((row, cursor)),
        None => all.find(|row| row.id == id).map(|row| (row, all.cursor)),
    }
}
