//! Values as their types ask for them.

use alloc::{borrow::Cow, boxed::Box};
use core::any::Any;

use super::{Fit, ReadDialect, TableReader, length};
use crate::{
    Decode, Sealed,
    codec::{Collect, CollectMap, DecodeFields, DecodeVariants, ReadState, Reader},
    dynamic::{PointerKind, Registered},
    error::{Error, ErrorKind, Result, error},
    format::table::{EntryPoints, Table},
    scalar::{Kind, Number, Scalar, ticks},
    shape::{Enum, Form, Record, Style, TypeTag},
    unknown::Raw,
};

impl<D: ReadDialect> TableReader<'_, D> {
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
        self.preserve_table()
    }

    fn value(&mut self, _: Fit) -> Result<Option<Raw>> {
        Err(Error::unsupported(D::NAME, "a Value"))
    }

    fn dynamic(&mut self, fit: Fit, codec: &Registered, holder: PointerKind) -> Result<Box<dyn Any>> {
        (codec.entry::<EntryPoints<D>>(D::NAME)?.decode)(self, fit, holder)
    }

    fn identify(&mut self, fit: Fit) -> Result<(Option<u64>, Fit)> {
        Ok((None, fit))
    }

    fn object<T: Decode<'de>>(&mut self, fit: Fit) -> Result<T> {
        T::decode(self, fit)
    }
}
