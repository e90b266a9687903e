//! The writer. It leaves room for a table, and fills in each row once the value is written.

mod bare;
mod frame;
mod section;

use core::{any::Any, marker::PhantomData};

pub(in crate::formats) use self::{
    frame::Frame,
    section::{Census, Visit, visit_section},
};
use super::{Dialect, EntryPoints, shapes::block_of, stands_untyped, type_kind};
use crate::{
    Encode, Sealed,
    buffer::{Output, Target},
    codec::{EncodeFields, MapLayout, Options, Seq, WriteState, Writer},
    error::{Error, Result},
    graph::Identity,
    registry::Registered,
    scalar::{Kind, Scalar, ticks},
    shape::{Describe, Enum, Field, Polymorphic, Record, Section, SeqKind, Shape, Style, TypeTag},
    untyped::Raw,
};

/// How a format writes what it does not share with the other.
pub(in crate::formats) trait WriteDialect: Dialect {
    /// Whether hash maps and sets are always sorted.
    const SORTS: bool;
    /// The bytes of one row.
    const ROW_WIDTH: usize;

    /// Writes the header of a record with `rows` rows, which are those of `section` and its base.
    fn begin_table(out: &mut Output<'_>, section: &'static Section, has_base: bool, rows: usize) -> Result<Frame>;

    /// Fills in the row at `at`; `offset` counts from the first value.
    fn fill_row(out: &mut Output<'_>, at: usize, id: u32, offset: usize, size: usize) -> Result<()>;

    /// Ends a record, all of whose rows are filled in.
    fn end_table(_out: &mut Output<'_>, _frame: &Frame) -> Result<()> {
        Ok(())
    }

    /// Writes the section at `index` as a record, with the earlier ones by [`Frame::base`].
    fn section<T: EncodeFields + ?Sized>(writer: &mut TableWriter<'_, Self>, value: &T, index: u32) -> Result<()>;

    /// Writes a `positional` struct.
    fn positional<T: EncodeFields + ?Sized>(writer: &mut TableWriter<'_, Self>, value: &T) -> Result<()>;

    /// Writes a variant of an enum that is not `positional`. A unit variant has no last section.
    fn variant<T: EncodeFields + ?Sized>(
        writer: &mut TableWriter<'_, Self>,
        id: u32,
        last_section: Option<u32>,
        value: &T,
    ) -> Result<()>;

    /// Writes the start of an `Option<T>`, which is all of a `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence<T: Describe + ?Sized>(writer: &mut TableWriter<'_, Self>, is_some: bool) -> Result<()> {
        writer.out.byte(is_some.into())
    }

    /// Writes the digits of a big integer.
    #[cfg(feature = "calltable")]
    fn big_integer(writer: &mut TableWriter<'_, Self>, digits: &[u8]) -> Result<()> {
        digits.encode(writer, ())
    }
}

pub(in crate::formats) struct TableWriter<'o, D> {
    pub out: Output<'o>,
    state: WriteState,
    dialect: PhantomData<D>,
}

#[inline]
pub(in crate::formats) fn write<D: WriteDialect, T: Encode + ?Sized>(
    options: &Options,
    value: &T,
    target: Target<'_>,
) -> Result<usize> {
    let mut writer =
        TableWriter::<D> { out: Output::new(target), state: WriteState::new(options), dialect: PhantomData };
    value.encode(&mut writer, ())?;
    Ok(writer.out.finish())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn last_section(record: &Record) -> Option<u32> {
    (record.section_count() as u32).checked_sub(1)
}

#[cold]
#[inline(never)]
fn too_large(format: &str, what: &str, value: usize, most: u64) -> Error {
    Error::unsupported(format, format_args!("{what} {value}; the most is {most}"))
}

impl<D: WriteDialect> TableWriter<'_, D> {
    /// The row that holds the type of a polymorphic value. The value stands where a base would.
    const TYPED: &'static Section = &Section::new(&[Field::new::<[u8]>(D::TYPE_ID, 0, "")]);

    /// Refuses a number that does not fit `width` bytes, at most 4.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fitting(what: &'static str, value: usize, width: usize) -> Result<u64> {
        let most = (1 << (8 * width)) - 1;
        if value as u64 <= most { Ok(value as u64) } else { Err(too_large(D::NAME, what, value, most)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn length(&mut self, len: usize) -> Result<()> {
        self.out.put_first(Self::fitting("the length", len, D::LAYOUT.length_width)?, D::LAYOUT.length_width)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(&mut self, seq: Seq) -> Result<()> {
        if D::LAYOUT.bare && matches!(seq.kind, SeqKind::Array(_)) { Ok(()) } else { self.length(seq.len) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<T: Encode>(&mut self, index: usize, item: &T) -> Result<()> {
        item.encode(self, ()).map_err(|error| error.in_item(index))
    }

    /// Writes back bytes that this format's reader kept.
    fn kept(&mut self, raw: &Raw) -> Result<()> {
        raw.index_for::<()>(D::NAME)?;
        self.out.put(&raw.source.bytes)
    }

    /// Writes a table of a type and a value; with no `shape`, the type is left open.
    fn with_type<T: Encode + ?Sized>(&mut self, shape: Option<&'static Shape>, value: &T) -> Result<()> {
        let mut frame = D::begin_table(&mut self.out, Self::TYPED, true, 2)?;
        frame.row(self, D::TYPE_ID, |writer| writer.type_of(shape))?;
        frame.row(self, D::LAST_ID, |writer| value.encode(writer, ()))?;
        frame.finish(self)
    }

    fn type_of(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let Some(shape) = shape else { return self.out.byte(type_kind::UNTYPED) };
        match shape.id_tag() {
            Some(TypeTag::Id(id)) => self.out.put_headed(type_kind::ID.into(), 1, &id.to_le_bytes()),
            Some(TypeTag::Builtin(id)) => self.out.put_headed(type_kind::BUILTIN.into(), 1, &id.to_le_bytes()),
            _ => {
                let mut written = self.out.byte(type_kind::NAME);
                shape.spell(&mut |piece| {
                    if written.is_ok() {
                        written = self.out.put(piece.as_bytes());
                    }
                })?;
                written
            }
        }
    }
}

#[cold]
#[inline(never)]
fn no_ticks(format: &str, nanos: i128) -> Error {
    Error::unsupported(format, format_args!("a span of {nanos} ns, only 64 bits of whole ticks of 100 ns"))
}

impl<D> Sealed for TableWriter<'_, D> {}

impl<D: WriteDialect> Writer for TableWriter<'_, D> {
    type Slot = ();

    const NAME: &'static str = D::NAME;
    const SORTS: bool = D::SORTS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut WriteState {
        &mut self.state
    }

    #[inline]
    fn unit(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, (): (), value: N) -> Result<()> {
        if const { D::LAYOUT.in_ticks(N::KIND) } {
            let nanos = value.to_bits();
            let ticks = ticks::to_dotnet(Kind::Span, nanos).ok_or_else(|| no_ticks(D::NAME, nanos as i128))?;
            return self.out.put_scalar(ticks);
        }
        self.out.put_scalar(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn str(&mut self, (): (), value: &str) -> Result<()> {
        let len = Self::fitting("the length", value.len(), D::LAYOUT.length_width)?;
        self.out.put_headed(len, D::LAYOUT.length_width, value.as_bytes())
    }

    #[inline]
    #[cfg(feature = "calltable")]
    fn big_integer(&mut self, (): (), digits: &[u8]) -> Result<()> {
        D::big_integer(self, digits)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn none<T: Describe + ?Sized>(&mut self, (): ()) -> Result<()> {
        D::presence::<T>(self, false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn some<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        D::presence::<T>(self, true)?;
        value.encode(self, ())
    }

    #[inline]
    fn seq<T: Encode>(&mut self, (): (), seq: Seq, items: impl Iterator<Item = T>) -> Result<()> {
        self.count(seq)?;
        items.enumerate().try_for_each(|(index, item)| self.item(index, &item))
    }

    #[inline]
    fn runs<'a, T: Encode + 'a>(&mut self, (): (), seq: Seq, mut runs: impl Iterator<Item = &'a [T]>) -> Result<()> {
        self.count(seq)?;
        if let Some(plain) = block_of::<D, T>() {
            return runs.try_for_each(|run| self.out.put(plain.bytes(run)));
        }
        let mut index = 0;
        for run in runs {
            for item in run {
                self.item(index, item)?;
                index += 1;
            }
        }
        Ok(())
    }

    #[inline]
    fn map<K: Encode, V: Encode>(
        &mut self,
        (): (),
        _: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        self.length(len)?;
        entries.enumerate().try_for_each(|(index, (key, value))| {
            self.item(index, &key)?;
            self.item(index, &value)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: EncodeFields + ?Sized>(&mut self, (): (), record: &'static Record, value: &T) -> Result<()> {
        match record.style {
            Style::Keyed => D::section(self, value, last_section(record).unwrap_or(0)),
            Style::Positional => D::positional(self, value),
            Style::Tuple => self.bare::<true, true, T>(value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        (): (),
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let id = variants.id_of(index);
        if variants.style == Style::Keyed {
            return D::variant(self, id, last_section(&variants.variants[index].record), value);
        }
        let width = D::LAYOUT.id_width(variants.style);
        self.out.put_first(Self::fitting("the variant id", id as usize, width)?, width)?;
        self.bare::<true, true, T>(value)
    }

    fn unknown_variant(&mut self, (): (), _: &'static Enum, raw: &Raw) -> Result<()> {
        self.kept(raw)
    }

    fn typed<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        self.with_type(Some(T::SHAPE), value)
    }

    fn case<T: Encode + ?Sized>(&mut self, (): (), cases: &'static Polymorphic, index: usize, value: &T) -> Result<()> {
        let is_declared = cases.default == Some(index);
        if is_declared && stands_untyped::<D>(T::SHAPE) {
            return value.encode(self, ());
        }
        self.with_type((!is_declared).then_some(T::SHAPE), value)
    }

    fn unknown_case(&mut self, (): (), _: &'static Polymorphic, raw: &Raw) -> Result<()> {
        self.kept(raw)
    }

    fn dynamic(&mut self, (): (), codec: &Registered, value: &dyn Any, identity: Option<Identity<'_>>) -> Result<()> {
        (codec.entry::<EntryPoints<D>>(D::NAME)?.encode)(self, value, identity)
    }

    fn null_value(&mut self, (): ()) -> Result<()> {
        Err(Error::unsupported(D::NAME, "a Value"))
    }
}
