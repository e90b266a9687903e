//! The reader. While it reads a field, its input ends where the field's slot does.

mod bare;
mod collection;
mod keyed;
mod typed;

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::{any::Any, marker::PhantomData};

use super::{Dialect, EntryPoints, Row, Rows, Table, inspect};
use crate::{
    Decode, Sealed,
    buffer::Input,
    codec::{AbsentFn, Collect, CollectMap, DecodeFields, DecodeVariants, Options, ReadState, Reader},
    error::{Error, ErrorKind, Result, error},
    formats::Extent,
    registry::{Holder, Registered},
    scalar::{Kind, Number, Scalar, ticks},
    shape::{Describe, Enum, Form, Record, Section, Style, TypeTag},
    untyped::{Origin, Raw},
};

/// How a format reads what it does not share with the other.
pub(in crate::formats) trait ReadDialect: Dialect {
    /// A cursor over its table.
    type Rows<'de>: Rows<'de>;
    /// Its way to find fields in a table.
    type Finder<'de>: Finder<Self::Rows<'de>>;

    /// Whether a table that has passed its checks may still repeat an id.
    const MAY_REPEAT_IDS: bool;

    /// Reads a `positional` struct.
    fn positional<'de, T: DecodeFields<'de>>(reader: &mut TableReader<'de, Self>, record: &'static Record)
    -> Result<T>;

    /// Reads an enum that is not `positional`.
    fn variant<'de, T: DecodeVariants<'de>>(reader: &mut TableReader<'de, Self>, variants: &'static Enum) -> Result<T>;

    /// Reads the start of an `Option<T>`, and says whether a `T` follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_some<T: Describe>(reader: &mut TableReader<'_, Self>, _fit: Fit) -> Result<bool> {
        reader.presence()
    }

    /// Consumes a null that stands for a `T`, which is not nullable; else moves up to the `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_null<T: Describe>(_input: &mut Input<'_>, _fit: Fit) -> bool {
        false
    }

    /// Consumes a null record that has a table.
    fn take_null_table(_input: &mut Input<'_>) -> bool {
        false
    }

    /// Reads the digits of a big integer.
    #[cfg(feature = "calltable")]
    fn big_integer<'de>(reader: &mut TableReader<'de, Self>, fit: Fit) -> Result<Cow<'de, [u8]>> {
        reader.bytes(fit)
    }
}

/// Finds the fields of one section in its table. They are asked for by ascending id.
pub(in crate::formats) trait Finder<R> {
    fn new(table: &Table<R>, section: &'static Section, has_base: bool) -> Self;

    fn find(&mut self, id: u32, is_number: bool) -> Option<Row>;
}

/// Whether the size of the next value is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Fit {
    /// It takes the rest of its slot.
    Fills,
    /// Other values may follow it.
    Open,
}

pub(in crate::formats) struct TableReader<'de, D> {
    pub input: Input<'de>,
    pub message: &'de [u8],
    pub state: ReadState,
    dialect: PhantomData<D>,
}

#[inline]
pub(in crate::formats) fn read<'de, D: ReadDialect, T: Decode<'de>>(
    options: &Options,
    message: &'de [u8],
    extent: Extent,
) -> Result<(T, usize)> {
    let mut reader = TableReader::<D>::new(options, message);
    let value = reader.item()?;
    Ok((value, extent.finish(reader.input.position(), message, &mut reader.state)?))
}

/// Reads the field that a path of ids leads to through nested tables, and nothing else.
pub(in crate::formats) fn read_field<'de, D: ReadDialect, T: Decode<'de>>(
    options: &Options,
    message: &'de [u8],
    path: impl Iterator<Item = u32> + Clone,
) -> Result<Option<T>> {
    let mut reader = TableReader::<D>::new(options, message);
    let mut read = || {
        let Some(row) = reader.follow(path.clone())? else { return Ok(None) };
        let value = reader.in_slot(row, |reader| reader.or_absent(Fit::Fills, T::absent))?;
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
fn unsigned(input: &mut Input<'_>, width: usize) -> Result<u32> {
    Ok(Number::from_le_bytes(Kind::U32, input.take(width)?).bits as u32)
}

impl<'de, D: ReadDialect> TableReader<'de, D> {
    const ORIGIN: &'static Origin =
        &Origin { name: D::NAME, standalone: |raw| Ok(raw.source.bytes.to_vec()), inspect: inspect::<D> };

    #[inline]
    fn new(options: &Options, message: &'de [u8]) -> Self {
        let state = ReadState::new(options, message.len());
        Self { input: Input::new(message), message, state, dialect: PhantomData }
    }

    /// Reads a value, or makes what `absent` does of a null that its type cannot hold.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn or_absent<T: Decode<'de>>(&mut self, fit: Fit, absent: AbsentFn<T>) -> Result<T> {
        if !T::NULLABLE && D::take_null::<T>(&mut self.input, fit) {
            return absent(&mut self.state.budget);
        }
        T::decode(self, fit)
    }

    /// Reads a value that has no slot of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unslotted<T: Decode<'de>>(&mut self, absent: AbsentFn<T>) -> Result<T> {
        let start = self.input;
        self.or_absent(Fit::Open, absent).map_err(|error| error.at(start.position()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<T: Decode<'de>>(&mut self) -> Result<T> {
        self.unslotted(T::absent)
    }

    /// Reads a value that must fill the slot of `row`. The caller puts the input back afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_slot<T>(&mut self, row: Row, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.input = row.slot(self.message);
        let value = read(self).map_err(|error| blame_slot(error, row.start, row.end))?;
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

    /// Moves past a value that lies between `start` and `end`, and returns it if it is to be kept.
    pub fn pass(&mut self, start: usize, end: usize, keep: bool) -> Result<Option<Raw>> {
        self.input = self.input.moved_to(end);
        keep.then(|| self.copy(start, end)).transpose()
    }

    /// Values refer to nothing outside themselves, so their own bytes are all that is kept.
    fn copy(&mut self, start: usize, end: usize) -> Result<Raw> {
        let source = self.state.copy_input(Self::ORIGIN, &self.message[start..end], ())?;
        Ok(Raw { source, at: 0, detail: 0 })
    }

    /// Reads a number whose slot shows that it was written with another width.
    #[cold]
    #[inline(never)]
    fn resized(&mut self, wanted: Kind) -> Result<Number> {
        let size = self.input.remaining();
        let kind = D::LAYOUT
            .kind_of_size(wanted, size)
            .ok_or_else(|| error!(TypeMismatch, "expected {}, found a slot of {size} bytes", wanted.name()))?;
        Ok(Number::from_le_bytes(kind, self.input.take(size)?))
    }
}

/// The table has shown that the input holds the slot, so it is not the input that is cut short.
#[cold]
#[inline(never)]
fn blame_slot(error: Error, start: usize, end: usize) -> Error {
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

impl<D> Sealed for TableReader<'_, D> {}

impl<'de, D: ReadDialect> Reader<'de> for TableReader<'de, D> {
    type Slot = Fit;
    type Object = Fit;

    const NAME: &'static str = D::NAME;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut ReadState {
        &mut self.state
    }

    #[inline]
    fn unit(&mut self, _: Fit) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, fit: Fit) -> Result<N> {
        if fit == Fit::Fills && self.input.remaining() != D::LAYOUT.width(N::KIND) {
            return N::from_number(self.resized(N::KIND)?);
        }
        if const { D::LAYOUT.in_ticks(N::KIND) } {
            return N::from_bits(ticks::from_dotnet(Kind::Span, self.input.scalar()?)?);
        }
        self.input.scalar()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn str(&mut self, _: Fit) -> Result<Cow<'de, str>> {
        let len = length::<D>(&mut self.input)?;
        self.input.utf8(len).map(Cow::Borrowed)
    }

    #[inline]
    fn bytes(&mut self, _: Fit) -> Result<Cow<'de, [u8]>> {
        let len = length::<D>(&mut self.input)?;
        self.input.take(len).map(Cow::Borrowed)
    }

    #[inline]
    #[cfg(feature = "calltable")]
    fn big_integer(&mut self, fit: Fit) -> Result<Cow<'de, [u8]>> {
        D::big_integer(self, fit)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<T: Decode<'de>>(&mut self, fit: Fit) -> Result<Option<T>> {
        let is_16_bits = const { matches!(T::SHAPE.innermost().form, Form::Scalar(kind) if kind.width() == 2) };
        if is_16_bits && fit == Fit::Fills && matches!(self.input.rest(), [1, _]) {
            return Err(Error::fixed(ErrorKind::TypeMismatch, "the slot may hold 16 bits or an `Option` of 8"));
        }
        if D::take_some::<T>(self, fit)? { T::decode(self, fit).map(Some) } else { Ok(None) }
    }

    #[inline]
    fn seq<C: Collect<'de>>(&mut self, _: Fit) -> Result<C> {
        self.read_seq()
    }

    #[inline]
    fn map<C: CollectMap<'de>>(&mut self, _: Fit) -> Result<C> {
        self.read_map()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: DecodeFields<'de>>(&mut self, _: Fit, record: &'static Record) -> Result<T> {
        match record.style {
            Style::Keyed => self.keyed(Table::open(self.input)?, record, |fields| T::decode_fields(fields, None)),
            Style::Positional => D::positional(self, record),
            Style::Tuple => self.bare(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: DecodeVariants<'de>>(&mut self, fit: Fit, variants: &'static Enum) -> Result<T> {
        if variants.style == Style::Keyed { D::variant(self, variants) } else { self.bare_variant(fit, variants) }
    }

    fn type_tag(&mut self, _: Fit) -> Result<TypeTag<'de>> {
        self.peek_type()
    }

    fn typed<T: Decode<'de>>(&mut self, fit: Fit) -> Result<T> {
        self.read_payload(fit)
    }

    fn payload<T: Decode<'de>>(&mut self, fit: Fit) -> Result<T> {
        self.read_payload(fit)
    }

    fn skip(&mut self, _: Fit) -> Result<()> {
        self.skip_table()
    }

    fn capture(&mut self, _: Fit) -> Result<Raw> {
        self.keep_table()
    }

    fn value(&mut self, _: Fit) -> Result<Option<Raw>> {
        Err(Error::unsupported(D::NAME, "a Value"))
    }

    fn dynamic(&mut self, fit: Fit, codec: &Registered, holder: Holder) -> Result<Box<dyn Any>> {
        (codec.entry::<EntryPoints<D>>(D::NAME)?.decode)(self, fit, holder)
    }

    fn identify(&mut self, fit: Fit) -> Result<(Option<u64>, Fit)> {
        Ok((None, fit))
    }

    fn object<T: Decode<'de>>(&mut self, fit: Fit) -> Result<T> {
        T::decode(self, fit)
    }
}
