//! A record of one field. It separates two nulls, as in `Option<Option<T>>`, or two identities, as in
//! `Rc<Rc<T>>`.

use super::{Fields, record_codec, required};
use crate::{
    Decode, Encode, UnknownFields,
    codec::{DecodeFields, EncodeFields, FieldSink, FieldSource},
    error::Result,
    shape::{Describe, Field, Form, Record, Section, Shape, Style},
};

/// `{0: value}`; positional formats write just the value.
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
        let value = source.field(&section.fields[0], required)?;
        source.end_section(None).map(|()| Self(value))
    }
}

record_codec!([T] Wrap<T>, Shape::new::<Self>(T::SHAPE.name, Form::Record(Self::RECORD)));
