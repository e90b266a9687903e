//! Tuples. As in .NET, their fields count from 1, and the eighth holds a tuple of the rest.

use alloc::boxed::Box;

use crate::{
    Decode, Encode, UnknownFields,
    buffer::Assembly,
    codec::{
        DecodeFields, EncodeFields, FieldSink, FieldSource,
        derived::{self, Fields, record_codec},
        large::guard_field,
        reuse::field_over,
    },
    error::Result,
    shape::{Describe, Field, Form, Record, Section, Shape, Style, builtin_label, shape_of},
};

macro_rules! tuples {
    ($($arity:literal: $($param:ident $index:tt)+ $(| $($rest:ident $rest_index:tt)+)?;)*) => {$(
        impl<$($param: Describe,)+ $($($rest: Describe,)+)?> Fields for ($($param,)+ $($($rest,)+)?) {
            const RECORD: &'static Record = &Record::new(Style::Tuple, &[Section::new(&[
                $(Field::new::<$param>($index + 1, $index, stringify!($index)),)+
                $(Field::new::<($($rest,)+)>(8, 7, "rest"))?
            ])]);
        }

        impl<$($param: Encode,)+ $($($rest: Encode,)+)?> EncodeFields for ($($param,)+ $($($rest,)+)?) {
            #[inline]
            fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, _: Option<&'v UnknownFields>) -> Result<()> {
                let section = &Self::RECORD.sections[0];
                sink.section(section, None)?;
                $(derived::write(sink, &section.fields[$index], &self.$index)?;)+
                $(derived::write(sink, &section.fields[7], &($(&self.$rest_index,)+))?;)?
                Ok(())
            }
        }

        impl<'de, $($param: Decode<'de>,)+ $($($rest: Decode<'de>,)+)?> DecodeFields<'de> for ($($param,)+ $($($rest,)+)?) {
            #[inline]
            #[allow(non_snake_case)]
            fn decode_fields<S: FieldSource<'de>>(source: &mut S, _: Option<&mut UnknownFields>) -> Result<Self> {
                let section = &Self::RECORD.sections[0];
                source.section(section, false)?;
                $(let $param = derived::read(source, &section.fields[$index])?;)+
                $(let ($($rest,)+) = derived::read(source, &section.fields[7])?;)?
                source.end_section(None)?;
                Ok(($($param,)+ $($($rest,)+)?))
            }

            #[inline]
            fn decode_fields_over<S: FieldSource<'de>>(old: &mut Self, source: &mut S, _: Option<&mut UnknownFields>) -> Result<()> {
                let section = &Self::RECORD.sections[0];
                source.section(section, false)?;
                $(field_over(&mut old.$index, source, &section.fields[$index])?;)+
                $(guard_field::<($($rest,)+), _, _>(source, |source| {
                    derived::read(source, &section.fields[7]).map(|new: ($($rest,)+)| ($(old.$rest_index,)+) = new)
                })?;)?
                source.end_section(None)
            }

            #[allow(non_snake_case, unsafe_code)]
            fn decode_fields_on_heap<S: FieldSource<'de>>(source: &mut S, _: Option<&mut UnknownFields>) -> Result<Box<Self>> {
                let section = &Self::RECORD.sections[0];
                source.section(section, false)?;
                $(let $param = $param::decode_field_on_heap(source, &section.fields[$index])?;)+
                $(let ($($rest,)+) = guard_field::<($($rest,)+), _, _>(source, |source| {
                    derived::read(source, &section.fields[7]).map(|($($rest,)+)| ($(Box::<$rest>::new($rest),)+))
                })?;)?
                source.end_section(None)?;
                let mut tuple = Assembly::<Self>::begin();
                // SAFETY: each offset is that of the field beside it, and the macro lists every field.
                unsafe {
                    $(tuple.set(core::mem::offset_of!(Self, $index), |tuple| &raw mut tuple.$index, $param);)+
                    $($(tuple.set(core::mem::offset_of!(Self, $rest_index), |tuple| &raw mut tuple.$rest_index, $rest);)+)?
                    Ok(tuple.finish(|_| ()))
                }
            }
        }

        record_codec!(
            [$($param),+ $($(, $rest)+)?] ($($param,)+ $($($rest,)+)?),
            Shape::new::<Self>("tuple", Form::Record(Self::RECORD)).with_label(builtin_label(
                None,
                &[concat!("System.ValueTuple`", $arity), concat!("System.Tuple`", $arity)],
                &[$(shape_of::<$param>,)+ $(shape_of::<($($rest,)+)>)?],
            ))
        );
    )*};
}

tuples! {
    1: A 0;
    2: A 0 B 1;
    3: A 0 B 1 C 2;
    4: A 0 B 1 C 2 D 3;
    5: A 0 B 1 C 2 D 3 E 4;
    6: A 0 B 1 C 2 D 3 E 4 F 5;
    7: A 0 B 1 C 2 D 3 E 4 F 5 G 6;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8 J 9;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8 J 9 K 10;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8 J 9 K 10 L 11;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8 J 9 K 10 L 11 M 12;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8 J 9 K 10 L 11 M 12 N 13;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8 J 9 K 10 L 11 M 12 N 13 O 14;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 | H 7 I 8 J 9 K 10 L 11 M 12 N 13 O 14 P 15;
}
