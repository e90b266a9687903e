//! Strings and C strings.

use alloc::{borrow::Cow, ffi::CString, string::String, vec::Vec};
use core::{ffi::CStr, fmt};

use super::{surrogate::unsized_view, surrogate_codec};
use crate::{
    Decode, Encode,
    buffer::{heap, overwrite},
    codec::{Flat, ReadState, Reader, Writer, cannot_be_owned},
    error::{Result, error},
    limits::Budget,
    shape::{Describe, Form, Shape, builtin_label},
};

impl Describe for str {
    const SHAPE: &'static Shape =
        &Shape::new::<Self>("String", Form::Str).with_label(builtin_label(Some(2), &["string", "System.String"], &[]));
}

impl Describe for String {
    const SHAPE: &'static Shape = &Shape { identity: typeid::ConstTypeId::of::<Self>(), ..*str::SHAPE };
}

macro_rules! encode_text {
    ($($type:ty),*) => {$(
        impl Encode for $type {
            const FLAT: Option<Flat> = Some(Flat::Text);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn flat_bytes(&self) -> Option<&[u8]> {
                Some(self.as_bytes())
            }

            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                if W::REFERENCES && writer.state().interning { writer.interned_str(slot, self) } else { writer.str(slot, self) }
            }

            #[inline]
            fn is_empty_value(&self) -> bool {
                self.is_empty()
            }

            #[inline]
            fn as_shared_text(&self) -> Option<&str> {
                Some(self)
            }
        }
    )*};
}

encode_text!(str, String);

impl<'de> Decode<'de> for String {
    const TEXT: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, budget: &mut Budget) -> Option<Self> {
        let text = text?;
        budget.affords(text.len()).then(|| heap::to_owned(text))
    }

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let text = reader.str(slot)?;
        reader.state().budget.charge(text.len())?;
        Ok(match text {
            Cow::Borrowed(text) => heap::to_owned(text),
            Cow::Owned(text) => text,
        })
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self::new())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text_over(old: &mut Self, text: Option<&'de str>, budget: &mut Budget) -> Option<()> {
        let text = text?;
        budget.affords(text.len()).then(|| overwrite::text(old, text))
    }

    #[inline]
    fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
        let text = reader.str(slot)?;
        reader.state().budget.charge(text.len()).map(|()| overwrite::text(old, &text))
    }

    fn absent_over(old: &mut Self, _: &mut ReadState) -> Result<()> {
        old.clear();
        Ok(())
    }
}

impl<'de: 'a, 'a> Decode<'de> for &'a str {
    const TEXT: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, _: &mut Budget) -> Option<Self> {
        text
    }

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        match reader.str(slot)? {
            Cow::Borrowed(text) => Ok(text),
            Cow::Owned(_) if !R::BORROWS => Err(cannot_be_owned("&str")),
            Cow::Owned(_) => Err(error!(
                TypeMismatch,
                "the text is not UTF-8, so `&str` cannot borrow it; use `Cow<str>` or `String`"
            )),
        }
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok("")
    }
}

impl<'de: 'a, 'a> Decode<'de> for Cow<'a, str> {
    const TEXT: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, _: &mut Budget) -> Option<Self> {
        text.map(Cow::Borrowed)
    }

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let text = reader.str(slot)?;
        if let Cow::Owned(text) = &text {
            reader.state().budget.charge(text.len())?;
        }
        Ok(text)
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Cow::Borrowed(""))
    }
}

impl Describe for fmt::Arguments<'_> {
    const SHAPE: &'static Shape = &Shape::same::<Self>(String::SHAPE);
}

impl Encode for fmt::Arguments<'_> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let mut text = String::new();
        fmt::write(&mut text, *self).map_err(|_| error!(InvalidValue, "an argument failed to format itself"))?;
        text.encode(writer, slot)
    }
}

surrogate_codec! {
    [] CString as "CString", Vec<u8>, caveat = CHECKED, |text| text.as_bytes(), |bytes| CString::new(bytes)
        .map_err(|cause| error!(InvalidValue, "a C string cannot hold the NUL at byte {}", cause.nul_position()));
}

unsized_view! {
    CStr, CString, |text| text.to_bytes();
}
