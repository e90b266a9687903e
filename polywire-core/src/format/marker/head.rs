//! The beginning of a value, in terms that both formats share.

use alloc::{borrow::Cow, string::String};

use crate::{
    buffer::{Input, is_any_ascii},
    error::{Error, Result, error},
    scalar::Number,
    unknown::Raw,
};

/// A parsed value, apart from the values nested in it.
#[derive(Clone, Copy)]
pub(crate) struct Head<'de> {
    pub start: usize,
    pub token: Token<'de>,
    /// The number by which references may name it.
    pub defines: Option<u32>,
    /// The offset of its type, if it has one.
    pub type_at: Option<usize>,
    /// The variant whose fields a record holds.
    pub variant: Option<u32>,
    /// Whether a terminator follows the value.
    pub enclosed: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Token<'de> {
    Null,
    /// A field that is left out, by this marker.
    Omitted(u8),
    /// A number and its bytes, marker included.
    Number(Number, &'de [u8]),
    Text(Text<'de>),
    Bytes(&'de [u8]),
    List(Items),
    Map(Items),
    Record(Keys),
    Reference {
        number: u32,
        target: usize,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Items {
    /// Items of a list, or entries of a map.
    pub len: usize,
    /// The offset of their types, if the collection has any.
    pub types_at: Option<usize>,
}

/// An iterator's state over the keys of a record's fields.
#[derive(Clone, Copy)]
pub(crate) struct Keys {
    /// The offset of the record's hash list or type identifier; `None` if fields go by position alone.
    pub at: Option<usize>,
    pub read: usize,
    /// The number of keys, in AcBinary. Hyperion ends a record with a marker instead.
    pub count: usize,
    /// Where the record begins, if references may lead to it.
    pub owner: Option<usize>,
}

/// Where an unknown field was, packed into its [`Raw::detail`].
#[derive(Clone, Copy)]
pub(crate) struct Provenance {
    /// Its position among the record's fields, which AcBinary cannot work out from a hash.
    pub position: u32,
    /// As [`Keys::owner`].
    pub owner: Option<usize>,
}

impl Provenance {
    pub(crate) fn of(raw: &Raw) -> Self {
        Self { position: raw.detail as u32, owner: ((raw.detail >> 32) as usize).checked_sub(1) }
    }

    pub(super) fn pack(self) -> u64 {
        let owner = self.owner.and_then(|owner| u32::try_from(owner + 1).ok()).unwrap_or(0);
        u64::from(owner) << 32 | u64::from(self.position)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Text<'de> {
    pub encoding: Encoding,
    pub bytes: &'de [u8],
    pub at: usize,
}

/// UTF-16 and UTF-32 are big-endian.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Ascii,
    Utf8,
    Utf16,
    Utf32,
}

impl Head<'_> {
    pub(crate) fn at(start: usize) -> Self {
        Self { start, token: Token::Null, defines: None, type_at: None, variant: None, enclosed: false }
    }

    /// Whether values inside it follow the head.
    pub(super) fn has_body(&self) -> bool {
        matches!(self.token, Token::List(_) | Token::Map(_) | Token::Record(_))
    }

    /// The items of a list, or the keys and values of a map.
    pub(super) fn item_count(&self) -> usize {
        match self.token {
            Token::List(items) => items.len,
            Token::Map(entries) => entries.len.saturating_mul(2),
            _ => 0,
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn mismatch(&self, expected: &str) -> Error {
        let found = match self.token {
            Token::Null | Token::Omitted(_) => "null",
            Token::Number(number, _) => number.kind.name(),
            Token::Text(_) => "a string",
            Token::Bytes(_) => "bytes",
            Token::List(_) => "a list",
            Token::Map(_) => "a map",
            Token::Record(_) if self.variant.is_some() => "a variant",
            Token::Record(_) => "an object",
            Token::Reference { .. } => "a reference",
        };
        error!(TypeMismatch, "expected {expected}, found {found}").at(self.start)
    }
}

impl Keys {
    pub(crate) const fn new(at: Option<usize>, count: usize) -> Self {
        Self { at, read: 0, count, owner: None }
    }
}

impl<'de> Text<'de> {
    #[inline(always)]
    pub(crate) fn take(input: &mut Input<'de>, encoding: Encoding, len: usize) -> Result<Self> {
        Ok(Self { encoding, at: input.position(), bytes: input.take(len)? })
    }

    /// `message` is any cursor over the message that holds it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decode(self, message: &Input<'de>) -> Result<Cow<'de, str>> {
        if self.encoding == Encoding::Utf8 || self.encoding == Encoding::Ascii && is_any_ascii(self.bytes) {
            message.moved_to(self.at).utf8(self.bytes.len()).map(Cow::Borrowed)
        } else {
            self.transcode().map(Cow::Owned)
        }
    }

    #[cold]
    fn transcode(self) -> Result<String> {
        let (text, name): (Option<String>, _) = match self.encoding {
            Encoding::Utf16 => {
                let units = self.bytes.chunks_exact(2).map(|unit| u16::from_be_bytes([unit[0], unit[1]]));
                (
                    char::decode_utf16(units)
                        .map(Result::ok)
                        .collect::<Option<_>>()
                        .filter(|_| self.bytes.len() & 1 == 0),
                    "UTF-16",
                )
            }
            Encoding::Utf32 => {
                let letter = |unit: &[u8]| char::from_u32(u32::from_be_bytes(unit.try_into().ok()?));
                (self.bytes.chunks(4).map(letter).collect(), "UTF-32")
            }
            _ => (None, "ASCII"),
        };
        text.ok_or_else(|| error!(InvalidValue, "invalid {name}").at(self.at))
    }
}
