//! Decodes a type that could borrow only from `'static` input, such as `Vec<Cow<'static, str>>`,
//! from input of any lifetime.
//!
//! [`Copying`] makes any reader a `Reader<'static>` by copying strings and bytes, so each `Cow`
//! comes out owned. A format calls back into the types that it reads, so each of those is passed to
//! it as a [`Detached`], which wraps the reader again.

use alloc::{borrow::Cow, boxed::Box};
use core::{any::Any, marker::PhantomData};

use super::{
    AbsentFn, Collect, CollectMap, Comparer, Decode, DecodeCases, DecodeFields, DecodeVariants, FastReader,
    FieldSource, ReadState, Reader, collect::takes_no_block, decode_compact,
};
/// A `T` that is decoded without borrowing from the input.
pub use crate::buffer::Transparent as Detached;
use crate::{
    Sealed, UnknownFields,
    buffer::{Filled, Place, Pod},
    dynamic::{PointerKind, Registered},
    error::{Error, Result, error},
    limits::Budget,
    scalar::{Number, Scalar},
    shape::{Describe, Enum, Field, Former, Polymorphic, Record, Section, SeqKind, Shape, SizeBound, TypeTag},
    unknown::Raw,
};

/// A reader or a field source over input that lives for `'de`, which lends none of that input.
pub(super) struct Copying<'r, 'de, R>(&'r mut R, PhantomData<&'de [u8]>);

impl<'r, R> Copying<'r, '_, R> {
    pub(super) fn new(inner: &'r mut R) -> Self {
        Self(inner, PhantomData)
    }
}

/// The source for a base that is decoded as owned.
pub fn copying<'de, S: FieldSource<'de>>(source: &mut S) -> impl FieldSource<'static> {
    Copying::<'_, 'de, S>::new(source)
}

impl<R> Sealed for Copying<'_, '_, R> {}

#[cold]
pub(crate) fn cannot_be_owned(reference: &str) -> Error {
    error!(
        TypeMismatch,
        "a `{reference}` is in a field that is decoded as owned; make it a `Cow`, or give the type `bound = \"'de: 'static\"`"
    )
}

fn unwrap<T>(Detached(value): Detached<T>) -> T {
    value
}

/// Copies borrowed bytes, and charges the copy to the memory limit; owned ones were charged when they were made.
/// Text needs no such function, since the type that reads it charges for it.
fn own_bytes(bytes: Cow<'_, [u8]>, state: &mut ReadState) -> Result<Cow<'static, [u8]>> {
    if let Cow::Borrowed(bytes) = bytes {
        state.budget.charge(bytes.len())?;
    }
    Ok(Cow::Owned(bytes.into_owned()))
}

impl<'de, R: Reader<'de>> Reader<'static> for Copying<'_, 'de, R> {
    type Slot = R::Slot;
    type Object = R::Object;

    const NAME: &'static str = R::NAME;
    const LABELS: bool = R::LABELS;
    const BORROWS: bool = false;
    const COMPACTS: bool = R::COMPACTS;

    /// This reader copies already. Wrapping it again would instantiate `Copying<Copying<...>>` without end for a
    /// recursive type.
    fn detached<T: Decode<'static>>(&mut self, slot: R::Slot) -> Result<T> {
        T::decode(self, slot)
    }

    fn state(&mut self) -> &mut ReadState {
        self.0.state()
    }

    fn compact<'p, T: Decode<'static>>(&mut self, slot: R::Slot, place: Place<'p, T>) -> Result<Filled<'p>> {
        place.take(decode_compact(self.0, slot).map(unwrap))
    }

    fn unit(&mut self, slot: R::Slot) -> Result<()> {
        self.0.unit(slot)
    }

    fn scalar<N: Scalar>(&mut self, slot: R::Slot) -> Result<N> {
        self.0.scalar(slot)
    }

    fn str(&mut self, slot: R::Slot) -> Result<Cow<'static, str>> {
        self.0.str(slot).map(|text| Cow::Owned(text.into_owned()))
    }

    fn bytes(&mut self, slot: R::Slot) -> Result<Cow<'static, [u8]>> {
        own_bytes(self.0.bytes(slot)?, self.0.state())
    }

    #[cfg(feature = "calltable")]
    fn big_integer(&mut self, slot: R::Slot) -> Result<Cow<'static, [u8]>> {
        own_bytes(self.0.big_integer(slot)?, self.0.state())
    }

    fn option<T: Decode<'static>>(&mut self, slot: R::Slot) -> Result<Option<T>> {
        self.0.option(slot).map(|value| value.map(unwrap))
    }

    fn seq<C: Collect<'static>>(&mut self, slot: R::Slot) -> Result<C> {
        self.0.seq(slot).map(unwrap)
    }

    fn map<C: CollectMap<'static>>(&mut self, slot: R::Slot) -> Result<C> {
        self.0.map(slot).map(unwrap)
    }

    fn comparer(&mut self, slot: R::Slot, collection: &'static Shape) -> Result<Comparer> {
        self.0.comparer(slot, collection)
    }

    fn record<T: DecodeFields<'static>>(&mut self, slot: R::Slot, record: &'static Record) -> Result<T> {
        self.0.record(slot, record).map(unwrap)
    }

    fn variant<T: DecodeVariants<'static>>(&mut self, slot: R::Slot, variants: &'static Enum) -> Result<T> {
        self.0.variant(slot, variants).map(unwrap)
    }

    fn type_tag(&mut self, slot: R::Slot) -> Result<TypeTag<'static>> {
        self.0.type_tag(slot).map(TypeTag::into_owned)
    }

    fn typed<T: Decode<'static>>(&mut self, slot: R::Slot) -> Result<T> {
        self.0.typed(slot).map(unwrap)
    }

    fn case<T: DecodeCases<'static>>(&mut self, slot: R::Slot, cases: &'static Polymorphic) -> Result<T> {
        self.0.case(slot, cases).map(unwrap)
    }

    fn payload<T: Decode<'static>>(&mut self, slot: R::Slot) -> Result<T> {
        self.0.payload(slot).map(unwrap)
    }

    fn dynamic(&mut self, slot: R::Slot, codec: &Registered, pointer: PointerKind) -> Result<Box<dyn Any>> {
        self.0.dynamic(slot, codec, pointer)
    }

    fn skip(&mut self, slot: R::Slot) -> Result<()> {
        self.0.skip(slot)
    }

    fn capture(&mut self, slot: R::Slot) -> Result<Raw> {
        self.0.capture(slot)
    }

    fn value(&mut self, slot: R::Slot) -> Result<Option<Raw>> {
        self.0.value(slot)
    }

    fn identify(&mut self, slot: R::Slot) -> Result<(Option<u64>, R::Object)> {
        self.0.identify(slot)
    }

    fn object<T: Decode<'static>>(&mut self, object: R::Object) -> Result<T> {
        self.0.object(object).map(unwrap)
    }

    fn pass_object<T: Decode<'static>>(&mut self, object: R::Object) -> Result<()> {
        self.0.pass_object::<Detached<T>>(object)
    }
}

impl<'de, S: FieldSource<'de>> FieldSource<'static> for Copying<'_, 'de, S> {
    const OMITS: bool = S::OMITS;
    const NAMES_FIELDS: bool = S::NAMES_FIELDS;
    const FORMER_LAST: bool = S::FORMER_LAST;

    fn state(&mut self) -> &mut ReadState {
        self.0.state()
    }

    fn section(&mut self, section: &'static Section, keep: bool) -> Result<()> {
        self.0.section(section, keep)
    }

    fn field<T: Decode<'static>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        self.0.field(field, |_| Ok(UnlessAbsent(None)))?.or_else(self, field, absent)
    }

    fn compact_field<T: Decode<'static>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        self.0.compact_field(field, |_| Ok(UnlessAbsent(None)))?.or_else(self, field, absent)
    }

    fn former<T: Decode<'static>>(&mut self, former: &'static Former) -> Result<Option<T>> {
        self.0.former(former).map(|value| value.map(unwrap))
    }

    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        self.0.end_section(unknown)
    }
}

/// A detached field. An `AbsentFn<T>` cannot be converted into one for another type, so the source
/// only reports the absence.
struct UnlessAbsent<T>(Option<T>);

impl<T> UnlessAbsent<T> {
    fn or_else<S: FieldSource<'static>>(self, source: &mut S, field: &Field, absent: AbsentFn<T>) -> Result<T> {
        let name = |error: Error| if S::NAMES_FIELDS { error.in_field(field.name) } else { error };
        self.0.map_or_else(|| absent(source.state()).map_err(name), Ok)
    }
}

impl<T: Describe> Describe for UnlessAbsent<T> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<'de, T: Decode<'static>> Decode<'de> for UnlessAbsent<T> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        reader.detached(slot).map(|value| Self(Some(value)))
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        T::absent(state).map(|value| Self(Some(value)))
    }
}

impl<T: Describe> Describe for Detached<T> {
    const SHAPE: &'static Shape = T::SHAPE;
    const POD: Option<Pod<Self>> = Pod::transparent(T::POD);
    const FIXED_POD: Option<Pod<Self>> = Pod::transparent(T::FIXED_POD);
    const HAS_INTEGERS: bool = T::HAS_INTEGERS;
    const SIZE_BOUND: Option<SizeBound> = T::SIZE_BOUND;
}

impl<'de, T: Decode<'static>> Decode<'de> for Detached<T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        reader.detached(slot).map(Self)
    }

    #[inline]
    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        T::decode_fast(reader, step).map(Self)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        T::absent(state).map(Self)
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        T::from_number(number, state).map(Self)
    }
}

impl<C: Collect<'static>> Collect<'_> for Detached<C> {
    type Item = Detached<C::Item>;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity))
    }

    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(C::begin(capacity, budget))
    }

    fn push(&mut self, item: Self::Item) -> Result<()> {
        self.0.push(item.0)
    }

    fn from_pod(bytes: &[u8], _: Pod<Self::Item>, budget: &mut Budget) -> Result<Self> {
        let pod = C::Item::FIXED_POD.ok_or_else(takes_no_block)?;
        C::from_pod(bytes, pod, budget).map(Self)
    }
}

impl<C: CollectMap<'static>> CollectMap<'_> for Detached<C> {
    type Key = Detached<C::Key>;
    type Value = Detached<C::Value>;

    const OVERHEAD: usize = C::OVERHEAD;

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity))
    }

    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(C::begin(capacity, budget))
    }

    fn insert(&mut self, key: Self::Key, value: Self::Value) -> bool {
        self.0.insert(key.0, value.0)
    }
}

impl<'de, T: DecodeFields<'static>> DecodeFields<'de> for Detached<T> {
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, inherited: Option<&mut UnknownFields>) -> Result<Self> {
        T::decode_fields(&mut Copying::new(source), inherited).map(Self)
    }
}

impl<'de, T: DecodeVariants<'static>> DecodeVariants<'de> for Detached<T> {
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self> {
        T::decode_variant(index, &mut Copying::new(source)).map(Self)
    }

    fn other(original: UnknownFields) -> Result<Self> {
        T::other(original).map(Self)
    }
}

impl<'de, T: DecodeCases<'static>> DecodeCases<'de> for Detached<T> {
    fn decode_case<R: Reader<'de>>(index: usize, reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode_case(index, &mut Copying::new(reader), slot).map(Self)
    }

    fn other(original: UnknownFields) -> Result<Self> {
        T::other(original).map(Self)
    }
}
