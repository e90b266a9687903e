//! Strings.

use alloc::{borrow::Cow, string::String};

use crate::{
    Decode, Encode,
    buffer::heap,
    codec::{ReadState, Reader, Writer},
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

#[cfg(feature = "std")]
super::surrogate::surrogate_codec! {
    [] std::path::PathBuf as "PathBuf", String,
        |path| path.to_str().ok_or_else(|| error!(InvalidValue, "the path {} is not UTF-8", path.display()))?,
        |text| Ok(text.into());
}
