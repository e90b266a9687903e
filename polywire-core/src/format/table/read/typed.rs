//! Polymorphic values: a table of a type and a value, or a plain record for the declared type.

use super::{Fit, ReadDialect, TableReader};
use crate::{
    Decode,
    error::{Result, error},
    format::table::{Table, stands_untyped},
    shape::{Form, TypeTag},
    unknown::Raw,
};

impl<'de, D: ReadDialect> TableReader<'de, D> {
    /// The table that comes next, which stays unread.
    fn peek_table(&self) -> Result<Table<D::Rows<'de>>> {
        Table::open(self.input)
    }

    pub(super) fn peek_type(&self) -> Result<TypeTag<'de>> {
        Ok(self.peek_table()?.typed::<D>(self.message)?.map_or(TypeTag::Untyped, |(tag, _)| tag))
    }

    pub(super) fn read_payload<T: Decode<'de>>(&mut self, fit: Fit) -> Result<T> {
        let table = self.peek_table()?;
        match table.typed::<D>(self.message)? {
            Some((_, row)) => {
                let after = self.input.moved_to(table.end);
                let payload = self.in_slot(row, |reader| T::decode(reader, Fit::Fills));
                self.input = after;
                payload
            }
            // Decoding a `Value` gives its own, clearer error.
            None if stands_untyped::<D>(T::SHAPE) || matches!(T::SHAPE.innermost().form, Form::Value) => {
                T::decode(self, fit)
            }
            None => Err(error!(TypeMismatch, "expected a polymorphic `{}`, found a record", T::SHAPE.name)),
        }
    }

    /// Moves past a value of an unknown type, and returns it.
    pub(super) fn preserve_table(&mut self) -> Result<Raw> {
        let start = self.input.position();
        self.skip_table()?;
        self.copy(start, self.input.position())
    }

    pub(super) fn skip_table(&mut self) -> Result<()> {
        self.peek_table().map(|table| self.input = self.input.moved_to(table.end))
    }
}
