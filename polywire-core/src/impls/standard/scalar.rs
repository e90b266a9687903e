//! Numbers, `bool`, `char` and `()`.

use core::marker::PhantomData;

use crate::{
    Decode, Encode,
    buffer::PodNumber,
    codec::{ReadState, Reader, Writer},
    error::Result,
    scalar::Scalar,
    shape::{Describe, Form, Shape, SizeBound, builtin_label},
};

/// Implements the codec traits for a [`Scalar`](crate::scalar::Scalar). Its empty value is all zero bits.
/// `prepare` may replace or refuse a value before it is written.
macro_rules! scalar_codec {
    ($($type:ty $(as $name:literal)? $(, pod = $pod:expr)? $(, size_bound = $size_bound:expr)? $(, flavor = $flavor:ident)? $(, prepare = $prepare:expr)?);* $(;)?) => {$(
        const _: () = {
            use $crate::{codec::{ReadState, Reader, Writer}, scalar::{Number, Scalar}, shape::{Describe, Form, Shape, scalar_label}};

            impl Describe for $type {
                const SHAPE: &'static Shape = &Shape::new::<Self>([$($name,)? stringify!($type)][0], Form::Scalar(<Self as Scalar>::KIND))
                    .with_label(scalar_label(<Self as Scalar>::KIND))
                    $(.with_flavor($crate::shape::Flavor::$flavor))?;
                $(const POD: Option<$crate::buffer::Pod<Self>> = $pod;)?
                $(const SIZE_BOUND: Option<$crate::shape::SizeBound> = $size_bound;)?
            }

            impl $crate::Encode for $type {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> $crate::Result<()> {
                    let value = *self;
                    $(let value = $prepare(value)?;)?
                    writer.scalar(slot, value)
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn encode_fast<W: $crate::codec::FastWriter>(&self, writer: &mut W, step: u32) {
                    writer.number(step, *self);
                }

                #[inline]
                fn is_empty_value(&self) -> bool {
                    Scalar::to_bits(*self) == 0
                }
            }

            impl<'de> $crate::Decode<'de> for $type {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> $crate::Result<Self> {
                    reader.scalar(slot)
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn decode_fast<R: $crate::codec::FastReader>(reader: &mut R, step: u32) -> Option<Self> {
                    reader.number(step)
                }

                #[inline]
                fn absent(_: &mut ReadState) -> $crate::Result<Self> {
                    <Self as Scalar>::from_bits(0)
                }

                fn from_number(number: Number, _: &mut ReadState) -> $crate::Result<Self> {
                    <Self as Scalar>::from_number(number)
                }
            }
        };
    )*};
}
pub(crate) use scalar_codec;

const fn size_bound<N: Scalar>() -> Option<SizeBound> {
    Some(SizeBound::number(N::KIND))
}

macro_rules! number_codec {
    ($($type:ty),*) => {scalar_codec!($($type, pod = <$type>::PROOF, size_bound = size_bound::<Self>();)*);};
}

number_codec!(u8, u16, u32, u64, i8, i16, i32, i64, f32, f64);
scalar_codec!(u128, pod = u128::PROOF; i128, pod = i128::PROOF; char);
scalar_codec!(usize, size_bound = size_bound::<Self>(); isize, size_bound = size_bound::<Self>(); bool, size_bound = size_bound::<Self>());

macro_rules! units {
    ($([$($generics:tt)*] $type:ty = $value:expr, $name:literal;)*) => {$(
        impl<$($generics)*> Describe for $type {
            const SHAPE: &'static Shape = &Shape::new::<Self>($name, Form::Unit).with_label(builtin_label(None, &["System.ValueTuple"], &[]));
        }

        impl<$($generics)*> Encode for $type {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                writer.unit(slot)
            }

            fn is_empty_value(&self) -> bool {
                true
            }
        }

        impl<'de, $($generics)*> Decode<'de> for $type {
            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                reader.unit(slot).map(|()| $value)
            }

            fn absent(_: &mut ReadState) -> Result<Self> {
                Ok($value)
            }
        }
    )*};
}

units! {
    [] () = (), "()";
    [T: ?Sized] PhantomData<T> = PhantomData, "PhantomData";
    [] core::ops::RangeFull = .., "RangeFull";
}
