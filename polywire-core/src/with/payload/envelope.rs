//! The record around a payload: `{0: the .NET type's name, 1: the bytes}`. The serializer's alias is
//! the record's type name, or field 2 in a format that writes no type names.

use alloc::{borrow::Cow, vec::Vec};
use core::marker::PhantomData;

use super::Serializer;
use crate::{
    Decode, Encode, UnknownFields,
    codec::{
        DecodeFields, EncodeFields, FieldSink, FieldSource, Reader, Writer,
        derived::{self, Fields},
    },
    error::{Result, error},
    shape::{Absence, Describe, Field, Form, Record, Section, Shape, Style, TypeTag},
};

/// The memory that a serializer is assumed to build from each byte, as a tree of JSON values does.
const COST_PER_BYTE: usize = 32;

/// The wire type of a payload.
pub struct Envelope<'a, S, T> {
    type_name: Cow<'a, str>,
    bytes: Cow<'a, [u8]>,
    alias: Option<Cow<'a, str>>,
    serializer: PhantomData<fn(S) -> T>,
}

impl<S, T> Envelope<'_, S, T> {
    pub(super) fn new(type_name: &'static str, bytes: Vec<u8>) -> Self {
        Self { type_name: type_name.into(), bytes: bytes.into(), alias: None, serializer: PhantomData }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

const RECORD: &Record = &Record::new(
    Style::Keyed,
    &[Section::new(&[
        Field::new::<str>(0, 0, "type"),
        Field { absence: Absence::Required, ..Field::new::<Vec<u8>>(1, 1, "payload") },
        Field { omit_none: true, ..Field::new::<Option<&str>>(2, 2, "serializer") },
    ])],
);

impl<S, T> Fields for Envelope<'_, S, T> {
    const RECORD: &'static Record = RECORD;
}

impl<S: Serializer<T>, T> Describe for Envelope<'_, S, T> {
    const SHAPE: &'static Shape =
        &Shape::new::<Self>("Payload", Form::Record(RECORD)).labelled(None, &const { [S::ALIAS] }, &[]);
}

/// An envelope with its alias, if the format needs that as a field.
struct Addressed<'e, 'a, S, T>(&'e Envelope<'a, S, T>, Option<&'static str>);

impl<S, T> Fields for Addressed<'_, '_, S, T> {
    const RECORD: &'static Record = RECORD;
}

impl<S: Serializer<T>, T> Describe for Addressed<'_, '_, S, T> {
    const SHAPE: &'static Shape = Envelope::<S, T>::SHAPE;
}

impl<S, T> EncodeFields for Addressed<'_, '_, S, T> {
    fn encode_fields<'v, K: FieldSink<'v>>(&'v self, sink: &mut K, _: Option<&'v UnknownFields>) -> Result<()> {
        let section = &RECORD.sections[0];
        sink.section(section, None)?;
        derived::write(sink, &section.fields[0], &self.0.type_name)?;
        derived::write(sink, &section.fields[1], &self.0.bytes)?;
        derived::write_some(sink, &section.fields[2], &self.1)
    }
}

impl<S: Serializer<T>, T> Encode for Addressed<'_, '_, S, T> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        // Interning would change the bytes that .NET expects.
        let interning = core::mem::replace(&mut writer.state().interning, false);
        derived::encode_record(self, writer, slot)?;
        writer.state().interning = interning;
        Ok(())
    }
}

impl<S: Serializer<T>, T> Encode for Envelope<'_, S, T> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        if let Some(meter) = writer.meter() {
            meter.charge(self.bytes.len().saturating_mul(COST_PER_BYTE));
        }
        writer.labelled(slot, &Addressed(self, (!W::LABELS).then_some(S::ALIAS)))
    }
}

impl<'de, S, T> DecodeFields<'de> for Envelope<'de, S, T> {
    fn decode_fields<K: FieldSource<'de>>(source: &mut K, _: Option<&mut UnknownFields>) -> Result<Self> {
        let section = &RECORD.sections[0];
        source.section(section, false)?;
        let type_name = derived::read(source, &section.fields[0])?;
        let bytes = derived::read_or(source, &section.fields[1], derived::required)?;
        let alias = derived::read_some(source, &section.fields[2])?;
        source.end_section(None).map(|()| Self { type_name, bytes, alias, serializer: PhantomData })
    }
}

impl<'de, S: Serializer<T>, T> Decode<'de> for Envelope<'de, S, T> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        if R::LABELS {
            expect_alias(S::ALIAS, &reader.type_tag(slot)?)?;
        }
        let mut envelope: Self = derived::decode_record(reader, slot)?;
        if !R::LABELS {
            expect_alias(S::ALIAS, &envelope.alias.take().map_or(TypeTag::Untyped, TypeTag::Name))?;
        }
        reader.state().budget.charge_each(envelope.bytes.len(), COST_PER_BYTE).map(|()| envelope)
    }
}

fn expect_alias(alias: &str, found: &TypeTag<'_>) -> Result<()> {
    match found {
        TypeTag::Name(name) if name == alias => Ok(()),
        TypeTag::Untyped => Err(error!(TypeMismatch, "expected a \"{alias}\" payload, found a value with no type")),
        _ => Err(error!(UnknownType, "expected a \"{alias}\" payload, found the type {found}")),
    }
}
