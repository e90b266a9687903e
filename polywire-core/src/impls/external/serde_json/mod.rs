//! serde_json's `Value`, `Number` and `Map`. The first two are `positional` enums with the same ids, and
//! `docs/formats/serde.md` lists those.

mod number;

use alloc::{string::String, vec::Vec};

use serde_json::{Map, Number, Value};

use self::number::Exact;
use crate::{
    Decode, Encode, UnknownFields,
    codec::{
        DecodeVariants, EncodeFields, FieldSink, FieldSource, MapLayout, ReadState, Reader, Writer,
        derived::{self, Variants},
    },
    error::Result,
    impls::standard::{Entries, Mapping, decode_map, encode_entries, map_shape},
    shape::{Describe, Enum, Field, Form, Other, Record, Section, Shape, Style, Variant},
};

type Object = Map<String, Value>;

// Each constant is both a variant's id and its index in the list of variants. The numbers come first, so that
// `Number`, which has only those four, can use the same constants.
const UNSIGNED: usize = 0;
const NEGATIVE: usize = 1;
const FLOAT: usize = 2;
const DIGITS: usize = 3;
const NULL: usize = 4;
const BOOL: usize = 5;
const STRING: usize = 6;
const ARRAY: usize = 7;
const OBJECT: usize = 8;

macro_rules! variant {
    ($id:ident $name:literal $($type:ty)?) => {
        Variant {
            id: $id as u32,
            name: $name,
            wire_name: $name,
            record: Record::new(Style::Positional, &[$(Section::new(&[Field::new::<$type>(1, 0, "")]))?]),
        }
    };
}

const VARIANTS: &[Variant] = &[
    variant!(UNSIGNED "Unsigned" u64),
    variant!(NEGATIVE "Negative" i64),
    variant!(FLOAT "Float" f64),
    variant!(DIGITS "Digits" String),
    variant!(NULL "Null"),
    variant!(BOOL "Bool" bool),
    variant!(STRING "String" String),
    variant!(ARRAY "Array" Vec<Value>),
    variant!(OBJECT "Object" Object),
];

const fn positional(variants: &'static [Variant], default: usize) -> Enum {
    Enum {
        style: Style::Positional,
        variants,
        default: Some(default),
        other: Other::Refuses,
        other_id: None,
        reserved: &[],
    }
}

/// The variant at an index, with its one field.
struct Tagged<'a, Owner, T: ?Sized>(usize, Option<&'a T>, core::marker::PhantomData<Owner>);

impl<Owner: Variants, T: ?Sized> Variants for Tagged<'_, Owner, T> {
    const ENUM: &'static Enum = Owner::ENUM;
}

impl<Owner, T: Encode + ?Sized> EncodeFields for Tagged<'_, Owner, T> {
    fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, _: Option<&'v UnknownFields>) -> Result<()> {
        let (Some(content), [section]) = (self.1, VARIANTS[self.0].record.sections) else { return Ok(()) };
        sink.section(section, None)?;
        sink.field(&section.fields[0], content)
    }
}

fn put<Owner: Variants, T: Encode + ?Sized, W: Writer>(
    index: usize,
    content: Option<&T>,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    derived::encode_variant(&Tagged::<Owner, T>(index, content, core::marker::PhantomData), index, writer, slot)
}

#[inline(never)]
fn put_number<Owner: Variants, W: Writer>(number: &Number, writer: &mut W, slot: W::Slot) -> Result<()> {
    match Exact::of(number) {
        Exact::Unsigned(value) => put::<Owner, _, W>(UNSIGNED, Some(&value), writer, slot),
        Exact::Negative(value) => put::<Owner, _, W>(NEGATIVE, Some(&value), writer, slot),
        Exact::Float(value) => put::<Owner, _, W>(FLOAT, Some(&value), writer, slot),
        Exact::Digits(text) => put::<Owner, _, W>(DIGITS, Some(&text), writer, slot),
    }
}

/// Reads the one field of the variant at `index`.
fn content<'de, T: Decode<'de>, S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<T> {
    let section = &VARIANTS[index].record.sections[0];
    derived::in_variant::<false, _, _>(VARIANTS[index].name, source, |source| {
        source.section(section, false)?;
        let value = derived::read(source, &section.fields[0])?;
        source.end_section(None).map(|()| value)
    })
}

impl Variants for Number {
    const ENUM: &'static Enum = &positional(VARIANTS.split_at(NULL).0, UNSIGNED);
}

impl Describe for Number {
    const SHAPE: &'static Shape = &Shape::new::<Self>("JsonNumber", Form::Enum(Self::ENUM));
}

impl Encode for Number {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        put_number::<Self, W>(self, writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        matches!(Exact::of(self), Exact::Unsigned(0))
    }
}

impl<'de> DecodeVariants<'de> for Number {
    #[inline(never)]
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self> {
        match index {
            UNSIGNED => Exact::Unsigned(content(index, source)?),
            NEGATIVE => Exact::Negative(content(index, source)?),
            FLOAT => Exact::Float(content(index, source)?),
            DIGITS => Exact::Digits(content(index, source)?),
            _ => return Err(derived::no_such_variant()),
        }
        .into_number()
    }
}

impl<'de> Decode<'de> for Number {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        derived::decode_variant(reader, slot)
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(0_u64.into())
    }
}

impl Variants for Value {
    const ENUM: &'static Enum = &positional(VARIANTS, NULL);
}

impl Describe for Value {
    const SHAPE: &'static Shape = &Shape::new::<Self>("JsonValue", Form::Enum(Self::ENUM));
}

impl Encode for Value {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        match self {
            Self::Null => put::<Self, bool, W>(NULL, None, writer, slot),
            Self::Bool(value) => put::<Self, _, W>(BOOL, Some(value), writer, slot),
            Self::Number(number) => put_number::<Self, W>(number, writer, slot),
            Self::String(text) => put::<Self, _, W>(STRING, Some(text), writer, slot),
            Self::Array(items) => put::<Self, _, W>(ARRAY, Some(items), writer, slot),
            Self::Object(entries) => put::<Self, _, W>(OBJECT, Some(entries), writer, slot),
        }
    }

    fn is_empty_value(&self) -> bool {
        self.is_null()
    }
}

impl<'de> DecodeVariants<'de> for Value {
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self> {
        match index {
            NULL => Ok(Self::Null),
            BOOL => content(index, source).map(Self::Bool),
            STRING => content(index, source).map(Self::String),
            ARRAY => content(index, source).map(Self::Array),
            OBJECT => content(index, source).map(Self::Object),
            _ => Number::decode_variant(index, source).map(Self::Number),
        }
    }
}

impl<'de> Decode<'de> for Value {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        derived::decode_variant(reader, slot)
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self::Null)
    }
}

/// It is a `BTreeMap`, or with serde_json's `preserve_order` an `IndexMap`. Either way its order is kept.
impl Mapping for Object {
    type Key = String;
    type Value = Value;

    const NAME: &'static str = "Map";
    const ORDERED: bool = true;
    /// Charged as for an `IndexMap`, since we cannot see whether `preserve_order` is on.
    const OVERHEAD: usize = 3 * size_of::<usize>();

    fn entries(&self) -> impl ExactSizeIterator<Item = (&String, &Value)> {
        self.iter()
    }

    fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity(capacity)
    }

    fn insert_new(&mut self, key: String, value: Value) -> bool {
        self.insert(key, value).is_none()
    }
}

impl Describe for Object {
    const SHAPE: &'static Shape = &map_shape::<Self, String, Value>(Self::NAME);
}

impl Encode for Object {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        encode_entries::<Self, _, _, W>(MapLayout::Bare, Self::ORDERED, self.iter(), writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        self.is_empty()
    }
}

impl<'de> Decode<'de> for Object {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        decode_map(reader, slot).map(|Entries(map)| map)
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self::new())
    }
}
