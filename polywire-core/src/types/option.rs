//! `Option`, and the record that keeps a nested null apart from the outer one.

use crate::{
    Decode, Encode, UnknownFields,
    codec::{DecodeFields, EncodeFields, FieldSink, FieldSource, Reader, Writer},
    derived::{self, Fields},
    error::{Result, error},
    limits::Budget,
    scalar::Number,
    shape::{Describe, Field, Form, Record, Section, Shape, Style},
};

/// `{0: value}`, where the format has fields at all.
pub(crate) struct Wrap<T>(pub T);

impl<T: Describe> Fields for Wrap<T> {
    const RECORD: &'static Record = &Record::new(Style::Tuple, &[Section::new(&[Field::new::<T>(0, 0, "")])]);
}

impl<T: Encode> EncodeFields for Wrap<T> {
    fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, _: Option<&'v UnknownFields>) -> Result<()> {
        let section = &Self::RECORD.sections[0];
        sink.section(section, None)?;
        sink.field(&section.fields[0], &self.0)
    }
}

impl<'de, T: Decode<'de>> DecodeFields<'de> for Wrap<T> {
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, _: Option<&mut UnknownFields>) -> Result<Self> {
        let section = &Self::RECORD.sections[0];
        source.section(section, false)?;
        let value = source.field(&section.fields[0], derived::required)?;
        source.end_section(None).map(|()| Self(value))
    }
}

super::tuple::record_codec!([T] Wrap<T>, Shape::new::<Self>(T::SHAPE.name, Form::Record(Self::RECORD)));

fn some_shape<T: Describe>() -> &'static Shape {
    if T::NULLABLE { Wrap::<T>::SHAPE } else { T::SHAPE }
}

/// A `Value` reads .NET's null without a wrapper, which leaves `Some(null)` no spelling.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check_some<T: Encode>(value: &T) -> Result<()> {
    if const { matches!(T::SHAPE.resolved().form, Form::Value) } && value.is_empty_value() {
        return Err(error!(Unsupported, "`Some(Value::NULL)` would read back as `None`; a `Value` needs no `Option`"));
    }
    Ok(())
}

impl<T: Describe> Describe for Option<T> {
    const SHAPE: &'static Shape = &Shape::new::<Self>("Option", Form::Option(some_shape::<T>));
}

impl<T: Encode> Encode for Option<T> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        if T::NULLABLE {
            match self {
                Some(value) => writer.some(slot, &Wrap(value)),
                None => writer.none::<Wrap<T>>(slot),
            }
        } else {
            match self {
                Some(value) => check_some(value).and_then(|()| writer.some(slot, value)),
                None => writer.none::<T>(slot),
            }
        }
    }

    #[inline]
    fn is_empty_value(&self) -> bool {
        self.is_none()
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Option<T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        if T::NULLABLE { Ok(reader.option(slot)?.map(|Wrap(value)| value)) } else { reader.option(slot) }
    }

    #[inline]
    fn absent(_: &mut Budget) -> Result<Self> {
        Ok(None)
    }

    fn from_number(number: Number, budget: &mut Budget) -> Result<Self> {
        T::from_number(number, budget).map(Some)
    }
}
