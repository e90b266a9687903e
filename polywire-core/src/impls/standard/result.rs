//! `Result`, as an enum that formats may give a layout of its own.

use crate::{
    Decode, Encode, UnknownFields,
    codec::{
        DecodeVariants, EncodeFields, FieldSink, FieldSource, Reader, Writer,
        derived::{self, Variants},
    },
    error::Result,
    shape::{Describe, Enum, Field, Form, Other, Record, Section, Shape, Style, Variant, builtin_label, shape_of},
};

impl<T: Describe, E: Describe> Variants for Result<T, E> {
    const ENUM: &'static Enum = &Enum {
        style: Style::Tuple,
        variants: &[
            Variant {
                id: 0,
                name: "Err",
                wire_name: "Err",
                record: Record::new(Style::Tuple, &[Section::new(&[Field::new::<E>(2, 0, "")])]),
            },
            Variant {
                id: 1,
                name: "Ok",
                wire_name: "Ok",
                record: Record::new(Style::Tuple, &[Section::new(&[Field::new::<T>(1, 0, "")])]),
            },
        ],
        default: None,
        other: Other::Refuses,
        other_id: None,
        reserved: &[],
    };
}

impl<T: Describe, E: Describe> Describe for Result<T, E> {
    const SHAPE: &'static Shape = &Shape::new::<Self>("Result", Form::Enum(Self::ENUM)).with_label(builtin_label(
        None,
        &["Microsoft.FSharp.Core.FSharpResult`2,FSharp.Core"],
        &[shape_of::<T>, shape_of::<E>],
    ));
    const BORROWS: bool = T::BORROWS || E::BORROWS;
}

impl<T: Encode, E: Encode> EncodeFields for Result<T, E> {
    #[inline]
    fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, _: Option<&'v UnknownFields>) -> Result<()> {
        let section = &Self::ENUM.variants[usize::from(self.is_ok())].record.sections[0];
        sink.section(section, None)?;
        match self {
            Ok(value) => sink.field(&section.fields[0], value),
            Err(error) => sink.field(&section.fields[0], error),
        }
    }
}

impl<T: Encode, E: Encode> Encode for Result<T, E> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        derived::encode_variant(self, usize::from(self.is_ok()), writer, slot)
    }
}

impl<'de, T: Decode<'de>, E: Decode<'de>> DecodeVariants<'de> for Result<T, E> {
    #[inline]
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self> {
        let variant = &Self::ENUM.variants[index.min(1)];
        let section = &variant.record.sections[0];
        derived::in_variant::<false, _, _>(variant.name, source, |source| {
            source.section(section, false)?;
            let field = &section.fields[0];
            let value = if index == 0 { Err(derived::read(source, field)?) } else { Ok(derived::read(source, field)?) };
            source.end_section(None).map(|()| value)
        })
    }
}

impl<'de, T: Decode<'de>, E: Decode<'de>> Decode<'de> for Result<T, E> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        derived::decode_variant(reader, slot)
    }
}
