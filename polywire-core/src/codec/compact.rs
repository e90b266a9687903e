//! `#[schema(compact)]`, on the types' side. A compact type offers its fields through a [`CompactFields`]. Packed
//! takes each as a [`Compact`], and every other format as it is.

use super::{
    AbsentFn, Collect, CollectMap, Decode, DecodeFields, DecodeVariants, Encode, EncodeFields, FastReader, FastWriter,
    FieldSink, FieldSource, Flat, ReadState, Reader, Writer, collect::takes_no_block,
};
use crate::{
    Sealed, UnknownFields,
    buffer::{Compact, Filled, Place, Pod, in_place},
    error::Result,
    limits::Budget,
    scalar::Number,
    shape::{Describe, Field, Former, Section, SeqKind, Shape, SizeBound},
};

/// [`Describe::POD`] for a field of a compact type.
pub const fn compact_pod<T: Describe>() -> Option<Pod<T>> {
    if T::HAS_INTEGERS { None } else { T::POD }
}

/// Reads the value that a compact type stands for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_compact<'de, T: Decode<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<T> {
    in_place(|place| reader.compact(slot, place))
}

impl<T: Describe + ?Sized> Describe for Compact<T> {
    const SHAPE: &'static Shape = &Shape { identity: typeid::ConstTypeId::of::<Self>(), is_compact: true, ..*T::SHAPE };
    const POD: Option<Pod<Self>> = if T::HAS_INTEGERS { None } else { Pod::compact(T::POD) };
    const SIZE_BOUND: Option<SizeBound> = SizeBound::compact(T::SIZE_BOUND);
    const BORROWS: bool = T::BORROWS;
}

impl<T: Encode + ?Sized> Encode for Compact<T> {
    const FLAT: Option<Flat> =
        if matches!(T::FLAT, Some(Flat::Items(2..))) && T::HAS_INTEGERS { None } else { T::FLAT };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn flat_bytes(&self) -> Option<&[u8]> {
        self.0.flat_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        writer.compact(slot, &self.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_fast<W: FastWriter>(&self, writer: &mut W, step: u32) {
        writer.compact(step, &self.0);
    }

    #[inline]
    fn is_empty_value(&self) -> bool {
        self.0.is_empty_value()
    }

    #[inline]
    fn referent_size(&self) -> usize {
        self.0.referent_size()
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Compact<T> {
    const TEXT: bool = T::TEXT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        in_place(|place| Self::decode_in_place(reader, slot, place))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_in_place<'p, R: Reader<'de>>(
        reader: &mut R,
        slot: R::Slot,
        place: Place<'p, Self>,
    ) -> Result<Filled<'p>> {
        reader.compact(slot, place.inner())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, budget: &mut Budget) -> Option<Self> {
        T::from_text(text, budget).map(Self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        reader.compact(step).map(Self)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        T::absent(state).map(Self)
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        T::from_number(number, state).map(Self)
    }
}

impl<'de, C: Collect<'de>> Collect<'de> for Compact<C> {
    type Item = Compact<C::Item>;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;
    const IN_PLACE: bool = C::IN_PLACE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity))
    }

    #[inline]
    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(C::begin(capacity, budget))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, item: Self::Item) -> Result<()> {
        self.0.push(item.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_with(&mut self, fill: impl for<'p> FnOnce(Place<'p, Self::Item>) -> Result<Filled<'p>>) -> Result<()> {
        self.0.push_with(|place| fill(place.compact()))
    }

    fn from_pod(bytes: &[u8], _: Pod<Self::Item>, budget: &mut Budget) -> Result<Self> {
        let pod = C::Item::POD.ok_or_else(takes_no_block)?;
        C::from_pod(bytes, pod, budget).map(Self)
    }
}

impl<'de, C: CollectMap<'de>> CollectMap<'de> for Compact<C> {
    type Key = Compact<C::Key>;
    type Value = Compact<C::Value>;

    const OVERHEAD: usize = C::OVERHEAD;

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity))
    }

    #[inline]
    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(C::begin(capacity, budget))
    }

    #[inline]
    fn insert(&mut self, key: Self::Key, value: Self::Value) -> bool {
        self.0.insert(key.0, value.0)
    }
}

impl<T: EncodeFields + ?Sized> EncodeFields for Compact<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, inherited: Option<&'v UnknownFields>) -> Result<()> {
        self.0.encode_fields(&mut CompactFields(sink), inherited)
    }
}

impl<'de, T: DecodeFields<'de>> DecodeFields<'de> for Compact<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, inherited: Option<&mut UnknownFields>) -> Result<Self> {
        T::decode_fields(&mut CompactFields(source), inherited).map(Self)
    }
}

impl<'de, T: DecodeVariants<'de>> DecodeVariants<'de> for Compact<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self> {
        T::decode_variant(index, &mut CompactFields(source)).map(Self)
    }
}

/// A sink or a source for the fields of a compact type.
pub struct CompactFields<'a, S>(pub &'a mut S);

impl<S> Sealed for CompactFields<'_, S> {}

impl<'v, S: FieldSink<'v>> FieldSink<'v> for CompactFields<'_, S> {
    const OMITS: bool = S::OMITS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, section: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        self.0.section(section, unknown)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        if const { T::HAS_INTEGERS } { self.0.compact_field(field, value) } else { self.0.field(field, value) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn omit(&mut self, field: &'static Field) -> Result<()> {
        self.0.omit(field)
    }
}

impl<'de, S: FieldSource<'de>> FieldSource<'de> for CompactFields<'_, S> {
    const OMITS: bool = S::OMITS;
    const NAMES_FIELDS: bool = S::NAMES_FIELDS;
    const FORMER_LAST: bool = S::FORMER_LAST;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut ReadState {
        self.0.state()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, section: &'static Section, keep: bool) -> Result<()> {
        self.0.section(section, keep)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        if const { T::HAS_INTEGERS } { self.0.compact_field(field, absent) } else { self.0.field(field, absent) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn former<T: Decode<'de>>(&mut self, former: &'static Former) -> Result<Option<T>> {
        self.0.former(former)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        self.0.end_section(unknown)
    }
}
