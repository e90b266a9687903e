//! The reader. While it reads a field, its input ends where the field's slot does.

mod bare;
mod collection;
mod dialect;
mod keyed;
mod typed;
mod values;

use alloc::vec::Vec;
use core::marker::PhantomData;

pub(in crate::format) use self::dialect::{FieldFinder, ReadDialect};
use super::{Dialect, Row, inspect};
use crate::{
    Decode,
    buffer::{Filled, Input, Place, in_place},
    codec::{AbsentFn, Options, ReadState, reuse::Loan},
    error::{Error, ErrorKind, Result, error},
    format::Extent,
    scalar::{Kind, Number},
    unknown::{FormatVtable, Raw},
};

/// Whether the size of the next value is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Fit {
    /// It takes the rest of its slot.
    Fills,
    /// Other values may follow it.
    Open,
}

pub(in crate::format) struct TableReader<'de, D> {
    pub input: Input<'de>,
    pub message: &'de [u8],
    pub state: ReadState,
    dialect: PhantomData<D>,
}

#[inline]
pub(in crate::format) fn read<'de, 'p, D: ReadDialect, T: Decode<'de>>(
    options: &Options,
    message: &'de [u8],
    extent: Extent,
    loan: Loan<'_, T>,
    place: Place<'p, T>,
) -> Result<(Filled<'p>, usize)> {
    let mut reader = TableReader::<D>::new(options, message);
    loan.grant(&mut reader.state);
    place.fill_and_check(
        &mut reader,
        |reader, place| reader.unslotted_into(T::absent, place),
        |reader| extent.finish(reader.input.position(), message, &mut reader.state),
    )
}

/// Reads the field that a path of ids leads to through nested tables, and nothing else.
pub(in crate::format) fn read_field<'de, D: ReadDialect, T: Decode<'de>>(
    options: &Options,
    message: &'de [u8],
    path: impl Iterator<Item = u32> + Clone,
) -> Result<Option<T>> {
    let mut reader = TableReader::<D>::new(options, message);
    let mut read = || {
        let Some(row) = reader.follow(path.clone())? else { return Ok(None) };
        let value = reader.slotted(row, T::absent)?;
        Extent::Prefix.finish(row.end, message, &mut reader.state)?;
        Ok(Some(value))
    };
    read().map_err(|error: Error| {
        let ids: Vec<u32> = path.collect();
        ids.iter().rev().fold(error.at(0), |error, id| error.in_field(&alloc::format!("{id}")))
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn length<D: Dialect>(input: &mut Input<'_>) -> Result<usize> {
    unsigned(input, D::LAYOUT.length_width).map(|len| len as usize)
}

/// Reads a number of at most 4 bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn unsigned(input: &mut Input<'_>, width: usize) -> Result<u32> {
    Ok(Number::from_le_bytes(Kind::U32, input.take(width)?).bits as u32)
}

impl<'de, D: ReadDialect> TableReader<'de, D> {
    const VTABLE: &'static FormatVtable = &FormatVtable {
        name: D::NAME,
        write: |raw, _, bytes| {
            bytes.extend_from_slice(&raw.source.bytes);
            Ok(())
        },
        inspect: inspect::<D>,
    };

    #[inline]
    pub(super) fn new(options: &Options, message: &'de [u8]) -> Self {
        let state = ReadState::new(options, message.len());
        Self { input: Input::new(message), message, state, dialect: PhantomData }
    }

    /// Reads a value. A null that `T` cannot hold counts as an absent field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn or_absent<'p, T: Decode<'de>>(
        &mut self,
        fit: Fit,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        if !T::NULLABLE && D::take_null::<T>(&mut self.input, fit) {
            return place.take(absent(&mut self.state));
        }
        T::decode_in_place(self, fit, place)
    }

    /// Reads a value that has no slot of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unslotted<T: Decode<'de>>(&mut self, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.unslotted_into(absent, place))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unslotted_into<'p, T: Decode<'de>>(&mut self, absent: AbsentFn<T>, place: Place<'p, T>) -> Result<Filled<'p>> {
        let start = self.input;
        self.or_absent(Fit::Open, absent, place).map_err(|error| error.at(start.position()))
    }

    /// Reads the value that fills the slot of `row`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slotted<T: Decode<'de>>(&mut self, row: Row, absent: AbsentFn<T>) -> Result<T> {
        self.in_slot(row, |reader| in_place(|place| reader.or_absent(Fit::Fills, absent, place)))
    }

    /// Reads a value that must fill the slot of `row`. The caller puts the input back afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn in_slot<T>(&mut self, row: Row, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.input = row.slot(self.message);
        let value = read(self).map_err(|error| slot_error(error, row.start, row.end))?;
        if self.input.remaining() != 0 {
            self.check_padding(row.start, row.end)?;
        }
        Ok(value)
    }

    #[cold]
    #[inline(never)]
    fn check_padding(&self, start: usize, end: usize) -> Result<()> {
        let taken = self.input.position() - start;
        if !D::LAYOUT.empty_slots && taken == 0 && self.input.rest() == [0] {
            return Ok(());
        }
        Err(error!(TypeMismatch, "the value takes {taken} of the {} bytes in its slot", end - start).at(start))
    }

    /// Reads the byte that says whether a value follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn presence(&mut self) -> Result<bool> {
        match self.input.byte()? {
            byte @ 2.. => Err(no_presence(byte, self.input.position() - 1)),
            byte => Ok(byte == 1),
        }
    }

    /// Moves past a value that lies between `start` and `end`, and returns it if it is to be preserved.
    pub fn pass(&mut self, start: usize, end: usize, keep: bool) -> Result<Option<Raw>> {
        self.input = self.input.moved_to(end);
        keep.then(|| self.copy(start, end)).transpose()
    }

    /// Preserves a value. These formats have no references, so its own bytes are enough.
    fn copy(&mut self, start: usize, end: usize) -> Result<Raw> {
        let source = self.state.copy_input(Self::VTABLE, &self.message[start..end], ())?;
        Ok(Raw { source, at: 0, detail: 0 })
    }
}

/// Locates an error in a slot. Running off the slot's end means a wrong type rather than truncated input, since
/// the table was checked against the input's length.
#[cold]
#[inline(never)]
fn slot_error(error: Error, start: usize, end: usize) -> Error {
    if error.kind() != ErrorKind::UnexpectedEnd {
        return error.at(start);
    }
    error!(TypeMismatch, "the value needs more than the {} bytes in its slot", end - start)
        .at(start)
        .in_root(error.path())
}

#[cold]
#[inline(never)]
fn no_presence(byte: u8, at: usize) -> Error {
    error!(InvalidValue, "expected 0 or 1 for whether a value follows, found {byte}").at(at)
}
