//! `Option`. A nullable content is wrapped in a record, so that `Some(None)` differs from `None`.

use crate::{
    Decode, Encode,
    codec::{
        FastReader, FastWriter, Flat, ReadState, Reader, Writer,
        derived::{Wrap, check_some},
        flat_unless_nullable,
        large::{OnHeap, is_large},
        only_if,
        reuse::{clear, fill_from_heap, some_over},
    },
    error::{Result, or_return},
    limits::Budget,
    scalar::Number,
    shape::{Describe, Form, Shape, SizeBound},
};

fn some_shape<T: Describe>() -> &'static Shape {
    if T::NULLABLE { Wrap::<T>::SHAPE } else { T::SHAPE }
}

impl<T: Describe> Describe for Option<T> {
    const SHAPE: &'static Shape = &Shape::new::<Self>("Option", Form::Option(some_shape::<T>));
    const BORROWS: bool = T::BORROWS;
    const HAS_INTEGERS: bool = T::HAS_INTEGERS;
    const SIZE_BOUND: Option<SizeBound> = if T::NULLABLE { None } else { SizeBound::optional(T::SIZE_BOUND) };
}

impl<T: Encode> Encode for Option<T> {
    const FLAT: Option<Flat> = flat_unless_nullable::<T>();
    const FAST_DEPTH: Option<u32> = if T::NULLABLE { None } else { T::FAST_DEPTH };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn flat_bytes(&self) -> Option<&[u8]> {
        self.as_ref()?.flat_bytes()
    }

    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        if T::NULLABLE {
            return only_if!(T::NULLABLE, write_wrapped::<T, W>, self, writer, slot);
        }
        let Some(value) = self else { return writer.none::<T>(slot) };
        or_return!(check_some(value));
        writer.some(slot, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_fast<W: FastWriter>(&self, writer: &mut W, step: u32) {
        writer.option(step, self);
    }

    #[inline]
    fn is_empty_value(&self) -> bool {
        self.is_none()
    }
}

#[inline]
fn write_wrapped<T: Encode, W: Writer>(option: &Option<T>, writer: &mut W, slot: W::Slot) -> Result<()> {
    match option {
        Some(value) => writer.some(slot, &Wrap(value)),
        None => writer.none::<Wrap<T>>(slot),
    }
}

#[inline]
fn read_wrapped<'de, T: Decode<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Option<T>> {
    Ok(reader.option(slot)?.map(|Wrap(value)| value))
}

#[inline]
fn read_large<'de, T: Decode<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Option<T>> {
    read_option(reader, slot).map(|option| option.map(|OnHeap(value)| *value))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_option<'de, T: Decode<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Option<T>> {
    if T::NULLABLE { only_if!(T::NULLABLE, read_wrapped::<T, R>, reader, slot) } else { reader.option(slot) }
}

impl<'de, T: Decode<'de>> Decode<'de> for Option<T> {
    const TEXT: bool = T::TEXT && !T::NULLABLE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, budget: &mut Budget) -> Option<Self> {
        if text.is_some() { T::from_text(text, budget).map(Some) } else { Some(None) }
    }

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        if const { is_large::<T>() } {
            only_if!(is_large::<T>(), read_large::<T, R>, reader, slot)
        } else {
            read_option(reader, slot)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        reader.option(step)
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(None)
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        T::from_number(number, state).map(Some)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text_over(old: &mut Self, text: Option<&'de str>, budget: &mut Budget) -> Option<()> {
        match old {
            Some(inner) if text.is_some() => T::text_over(inner, text, budget),
            _ => Self::from_text(text, budget).map(|new| *old = new),
        }
    }

    #[inline]
    fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
        if let Some(inner) = old {
            if some_over(inner, reader, slot)? { Ok(()) } else { clear(old, reader.state()) }
        } else if const { is_large::<T>() } {
            fill_from_heap(old, read_option(reader, slot)?, reader.state())
        } else {
            read_option(reader, slot).map(|new| *old = new)
        }
    }

    fn absent_over(old: &mut Self, state: &mut ReadState) -> Result<()> {
        clear(old, state)
    }
}
