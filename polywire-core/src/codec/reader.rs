use alloc::{borrow::Cow, boxed::Box};
use core::any::Any;

use super::{
    Collect, CollectMap, Comparer, Decode, ReadState,
    detached::Copying,
    large::{boxed, check_stack, is_large},
};
use crate::{
    Sealed, UnknownFields,
    buffer::{Filled, Place, overwrite},
    dynamic::{PointerKind, Registered},
    error::{Error, ErrorKind, Result, error, or_return},
    scalar::Scalar,
    shape::{Enum, Field, Former, Other, Polymorphic, Record, Section, Shape, TypeTag},
    unknown::Raw,
};

/// The reading half of a format. Each method that takes a slot consumes the one value in it.
///
/// Callers count nesting, charge for strings and add fields to an error's path. A format adds
/// offsets, and before it hands a slot to [`Decode::decode`] it follows references and turns
/// null into [`Decode::absent`] for a type that is not nullable.
pub trait Reader<'de>: Sealed + Sized {
    /// What the format knows of the value that comes next, such as its header or its size.
    type Slot: Copy;
    /// A shared object that has been identified but not read.
    type Object: Copy;

    /// The format's name, for errors.
    const NAME: &'static str;
    /// As [`Writer::LABELS`](super::Writer::LABELS).
    const LABELS: bool = false;
    /// False for a reader that copies every string and block, even where the input holds it whole.
    const BORROWS: bool = true;
    /// Whether it must be told that a value is compact. One that follows the writer's schema need not.
    const COMPACTS: bool = false;

    /// The state that all formats have.
    fn state(&mut self) -> &mut ReadState;

    /// Reads a value without letting it borrow from the input.
    fn detached<T: Decode<'static>>(&mut self, slot: Self::Slot) -> Result<T> {
        T::decode(&mut Copying::new(self), slot)
    }

    /// Reads a value of a `compact` type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact<'p, T: Decode<'de>>(&mut self, slot: Self::Slot, place: Place<'p, T>) -> Result<Filled<'p>> {
        T::decode_in_place(self, slot, place)
    }

    /// Reads `()`.
    fn unit(&mut self, slot: Self::Slot) -> Result<()>;

    /// Reads a scalar, converting it under the evolution rules.
    fn scalar<N: Scalar>(&mut self, slot: Self::Slot) -> Result<N>;

    /// Reads a string, borrowed if the input holds it as UTF-8.
    fn str(&mut self, slot: Self::Slot) -> Result<Cow<'de, str>>;

    /// Reads a sequence of bytes, borrowed if the input holds it as one block.
    fn bytes(&mut self, slot: Self::Slot) -> Result<Cow<'de, [u8]>>;

    /// Reads what [`Writer::big_integer`](super::Writer::big_integer) wrote.
    #[cfg(feature = "calltable")]
    fn big_integer(&mut self, slot: Self::Slot) -> Result<Cow<'de, [u8]>> {
        self.bytes(slot)
    }

    /// Reads null or a `T`, which is never nullable.
    fn option<T: Decode<'de>>(&mut self, slot: Self::Slot) -> Result<Option<T>>;

    /// Reads a sequence. Build it with `CollectionBuilder` or `from_block`, which apply the memory limit.
    fn seq<C: Collect<'de>>(&mut self, slot: Self::Slot) -> Result<C>;

    /// Reads a map. Build it with `MapBuilder`, which applies the memory limit.
    fn map<C: CollectMap<'de>>(&mut self, slot: Self::Slot) -> Result<C>;

    /// The .NET comparer of the set or map in the slot, without consuming it.
    fn comparer(&mut self, _slot: Self::Slot, _collection: &'static Shape) -> Result<Comparer> {
        Ok(Comparer::DEFAULT)
    }

    /// Reads a struct or tuple.
    fn record<T: DecodeFields<'de>>(&mut self, slot: Self::Slot, record: &'static Record) -> Result<T>;

    /// Reads an enum.
    fn variant<T: DecodeVariants<'de>>(&mut self, slot: Self::Slot, variants: &'static Enum) -> Result<T>;

    /// The type of the value in the slot, which stays unread.
    fn type_tag(&mut self, _slot: Self::Slot) -> Result<TypeTag<'de>> {
        Ok(TypeTag::Untyped)
    }

    /// Reads a value that [`Writer::typed`](super::Writer::typed) wrote.
    fn typed<T: Decode<'de>>(&mut self, slot: Self::Slot) -> Result<T> {
        T::decode(self, slot)
    }

    /// Reads a `polymorphic` enum.
    fn case<T: DecodeCases<'de>>(&mut self, slot: Self::Slot, cases: &'static Polymorphic) -> Result<T> {
        case_by_tag(self, slot, cases)
    }

    /// Reads the payload of the case that [`Reader::case`] has picked.
    #[inline]
    fn payload<T: Decode<'de>>(&mut self, slot: Self::Slot) -> Result<T> {
        T::decode(self, slot)
    }

    /// Reads a `dyn` value by calling this format's `EntryPoints` for the registered type.
    fn dynamic(&mut self, _slot: Self::Slot, _codec: &Registered, _holder: PointerKind) -> Result<Box<dyn Any>> {
        Err(Error::unsupported(Self::NAME, "polymorphic values"))
    }

    /// Skips a value of any type.
    fn skip(&mut self, _slot: Self::Slot) -> Result<()> {
        Err(Error::unsupported(Self::NAME, "a value of unknown type"))
    }

    /// Preserves a value of any type, so that it can be written back.
    fn capture(&mut self, _slot: Self::Slot) -> Result<Raw> {
        Err(Error::unsupported(Self::NAME, "a Value"))
    }

    /// Reads a [`Value`](crate::Value); `None` is its null.
    fn value(&mut self, slot: Self::Slot) -> Result<Option<Raw>> {
        self.capture(slot).map(Some)
    }

    /// Begins to read the target of a shared pointer. Every pointer to one object gives the same key, and
    /// `None` means that the object has no identity. Lookups are fastest if keys ascend.
    fn identify(&mut self, slot: Self::Slot) -> Result<(Option<u64>, Self::Object)>;

    /// Reads an object that was identified.
    fn object<T: Decode<'de>>(&mut self, object: Self::Object) -> Result<T>;

    /// Skips an identified object that has already been read as a `T`.
    fn pass_object<T: Decode<'de>>(&mut self, _object: Self::Object) -> Result<()> {
        Ok(())
    }
}

/// Makes the value of an absent field.
pub type AbsentFn<T> = fn(&mut ReadState) -> Result<T>;

/// Generated code that asks a source for a record's fields, in the order of
/// [`EncodeFields`](super::EncodeFields).
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a base",
    note = "a base is a struct that derives `Polywire` without `transparent` or `via`"
)]
pub trait DecodeFields<'de>: Sized {
    /// `inherited` is a subtype's `UnknownFields`, for sections that have none of their own.
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, inherited: Option<&mut UnknownFields>) -> Result<Self>;

    /// [`Self::decode_fields`] for a large type. The derive overrides it to keep the fields off the stack.
    fn decode_fields_on_heap<S: FieldSource<'de>>(
        source: &mut S,
        inherited: Option<&mut UnknownFields>,
    ) -> Result<Box<Self>> {
        check_stack::<Self>(&source.state().budget.depth)?;
        boxed(|| Self::decode_fields(source, inherited))
    }

    /// [`Self::decode_fields`] over an old value.
    #[inline]
    fn decode_fields_over<S: FieldSource<'de>>(
        old: &mut Self,
        source: &mut S,
        inherited: Option<&mut UnknownFields>,
    ) -> Result<()> {
        if const { is_large::<Self>() } {
            Self::decode_fields_on_heap(source, inherited).map(|new| overwrite::value(old, new))
        } else {
            Self::decode_fields(source, inherited).map(|new| *old = new)
        }
    }
}

/// The variants of an enum.
pub trait DecodeVariants<'de>: Sized {
    /// Reads the variant at `index`. A unit variant asks the source for nothing.
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self>;

    /// Reads the variant at `index` over `old`, or returns `false` without reading.
    #[inline]
    fn decode_variant_over<S: FieldSource<'de>>(_old: &mut Self, _index: usize, _source: &mut S) -> Result<bool> {
        Ok(false)
    }

    /// Makes the `other` variant.
    fn other(_original: UnknownFields) -> Result<Self> {
        Err(no_other(ErrorKind::UnknownVariant))
    }
}

/// The cases of a `polymorphic` enum.
pub trait DecodeCases<'de>: Sized {
    /// Reads the slot as the payload of the case at `index`.
    fn decode_case<R: Reader<'de>>(index: usize, reader: &mut R, slot: R::Slot) -> Result<Self>;

    /// Reads the case at `index` over `old`, or returns `false` without reading.
    #[inline]
    fn decode_case_over<R: Reader<'de>>(_old: &mut Self, _index: usize, _: &mut R, _: R::Slot) -> Result<bool> {
        Ok(false)
    }

    /// Makes the `other` variant.
    fn other(_original: UnknownFields) -> Result<Self> {
        Err(no_other(ErrorKind::UnknownType))
    }
}

/// Gives the fields of one record.
pub trait FieldSource<'de>: Sealed {
    /// Whether the format can leave a field out. Must equal its `FieldSink::OMITS`.
    const OMITS: bool;
    /// Whether [`Self::field`] adds the field's name to an error's path itself, which keeps that code out of
    /// the caller.
    const NAMES_FIELDS: bool = false;
    /// Whether [`Self::former`] is called after the section's other fields, and not in the order of ids.
    const FORMER_LAST: bool = false;

    /// The state of the decode.
    fn state(&mut self) -> &mut ReadState;

    /// Begins the next section; `keep` says whether its unknown fields are wanted.
    fn section(&mut self, section: &'static Section, keep: bool) -> Result<()>;

    /// Reads one field. Calls `absent` if the field is missing, or is null and `T` is not nullable.
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T>;

    /// Reads one field of a `compact` type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact_field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        self.field(field, absent)
    }

    /// [`Self::field`], with the field in the path of an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn named_field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        if Self::NAMES_FIELDS {
            return self.field(field, absent);
        }
        Ok(or_return!(self.field(field, absent), |error| error.in_field(field.name)))
    }

    /// Reads a field that `was` names, if the data has it. A source that reads only data of the
    /// current type keeps this default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn former<T: Decode<'de>>(&mut self, _former: &'static Former) -> Result<Option<T>> {
        Ok(None)
    }

    /// Ends the section, and hands over its unknown fields if they are wanted.
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()>;
}

/// A source in which every field is absent.
pub(crate) struct Absent<'a>(pub &'a mut ReadState);

impl Sealed for Absent<'_> {}

impl<'de> FieldSource<'de> for Absent<'_> {
    const OMITS: bool = true;
    const NAMES_FIELDS: bool = true;

    fn state(&mut self) -> &mut ReadState {
        self.0
    }

    #[inline]
    fn section(&mut self, _: &'static Section, _: bool) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        Ok(or_return!(absent(self.0), |error| error.in_field(field.name)))
    }

    #[inline]
    fn end_section(&mut self, _: Option<&mut UnknownFields>) -> Result<()> {
        Ok(())
    }
}

/// Reads a `polymorphic` enum by the type that the slot gives.
pub(crate) fn case_by_tag<'de, T: DecodeCases<'de>, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    cases: &'static Polymorphic,
) -> Result<T> {
    let tag = reader.type_tag(slot)?;
    match (cases.index_of(&tag), cases.other) {
        (Some(index), _) => T::decode_case(index, reader, slot),
        (None, Other::Refuses) => Err(unknown_type(&tag)),
        (None, Other::Drops) => reader.skip(slot).and_then(|()| T::other(UnknownFields::new())),
        (None, Other::Keeps) => T::other(UnknownFields::of_variant(None, reader.capture(slot)?)),
    }
}

/// Handles an unknown variant id. `consume` skips the value, and returns it if its argument is `true`.
#[cold]
pub(crate) fn other_variant<'de, T: DecodeVariants<'de>>(
    variants: &Enum,
    id: i64,
    consume: impl FnOnce(bool) -> Result<Option<Raw>>,
) -> Result<T> {
    if variants.other == Other::Refuses {
        return Err(error!(UnknownVariant, "unknown variant {id}"));
    }
    let preserved = consume(variants.other == Other::Keeps)?;
    T::other(preserved.map_or_else(UnknownFields::new, |raw| UnknownFields::of_variant(u32::try_from(id).ok(), raw)))
}

#[cold]
fn no_other(kind: ErrorKind) -> Error {
    Error::fixed(kind, "the enum has no `other` variant")
}

#[cold]
pub(crate) fn unknown_type(tag: &TypeTag<'_>) -> Error {
    error!(UnknownType, "the type {tag} is neither listed nor registered")
}
