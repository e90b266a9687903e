//! The beginning of a value, in terms that both formats share.

use alloc::{borrow::Cow, string::String};

use crate::{
    buffer::Input,
    error::{Error, Result, error},
    scalar::Number,
    unknown::Raw,
};

/// Everything of a value but the values inside it.
#[derive(Clone, Copy)]
pub(crate) struct Head<'de> {
    pub start: usize,
    pub token: Token<'de>,
    /// The number by which references may name it.
    pub defines: Option<u32>,
    /// Where its type is given.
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
    /// Where their types are given.
    pub types_at: Option<usize>,
}

/// The keys of a record's fields, as far as they have been read.
#[derive(Clone, Copy)]
pub(crate) struct Keys {
    /// Where the format describes the record; `None` if fields go by position alone.
    pub at: Option<usize>,
    pub read: u32,
    /// Their number, in a format that gives it.
    pub count: u32,
    /// Where the record begins, if references may lead to it.
    pub owner: Option<usize>,
}

/// Where an unknown field was, packed into its [`Raw::detail`].
#[derive(Clone, Copy)]
pub(crate) struct Provenance {
    /// Its place among the fields, for a format that cannot work that out from the key.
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

/// The wider ones are big-endian.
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
    pub(crate) const fn new(at: Option<usize>, count: u32) -> Self {
        Self { at, read: 0, count, owner: None }
    }
}

impl<'de> Text<'de> {
    #[inline(always)]
    pub(crate) fn take(input: &mut Input<'de>, encoding: Encoding, len: usize) -> Result<Self> {
        Ok(Self { encoding, at: input.position(), bytes: input.take(len)? })
    }

    /// `message` is any cursor over the message that holds it.
    #[inline]
    pub(crate) fn decode(self, message: &Input<'de>) -> Result<Cow<'de, str>> {
        if self.encoding == Encoding::Utf8 || self.encoding == Encoding::Ascii && self.bytes.is_ascii() {
            message.moved_to(self.at).utf8(self.bytes.len()).map(Cow::Borrowed)
        } else {
            self.transcode().map(Cow::Owned)
        }
    }

    #[cold]
    fn transcode(self) -> Result<String> {
        let (text, name) = match (self.encoding, self.bytes.as_chunks(), self.bytes.as_chunks()) {
            (Encoding::Utf16, (units, rest), _) => {
                let letters = char::decode_utf16(units.iter().map(|&unit| u16::from_be_bytes(unit)));
                (letters.map(Result::ok).collect::<Option<String>>().filter(|_| rest.is_empty()), "UTF-16")
            }
            (Encoding::Utf32, _, (units, rest)) => {
                let letters = units.iter().map(|&unit| char::from_u32(u32::from_be_bytes(unit)));
                (letters.collect::<Option<String>>().filter(|_| rest.is_empty()), "UTF-32")
            }
            _ => (None, "ASCII"),
        };
        text.ok_or_else(|| error!(InvalidValue, "invalid {name}").at(self.at))
    }
}
