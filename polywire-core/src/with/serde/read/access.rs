//! Hands the items of arrays and maps, and the variants of enums, to serde.

use serde_core::de::{self, Deserialize, DeserializeSeed, IgnoredAny, Visitor};

use super::{CborReader, Failure, Outcome};
use crate::error::error;

/// serde allocates a collection of up to this many bytes at once, and lets a larger one grow by doubling.
const PREALLOCATED: usize = 1 << 20;
/// The entries in one node of a `BTreeMap`, which is the least that it allocates.
const TREE_NODE: usize = 11;

/// An array or a map.
pub(super) struct Items<'r, 'a, 'de> {
    reader: &'r mut CborReader<'a, 'de>,
    len: usize,
    /// The items, or the keys and values, read so far.
    read: usize,
    is_map: bool,
    /// The size for which each item or key, and each value, has been charged.
    paid: [usize; 2],
    /// The last key, if it is text, for the path of an error.
    key: Option<&'de str>,
}

impl<'r, 'a, 'de> Items<'r, 'a, 'de> {
    pub fn open(reader: &'r mut CborReader<'a, 'de>, is_map: bool, is_inline: bool) -> Outcome<Self> {
        let paid = [if is_inline { usize::MAX } else { 0 }; 2];
        Ok(Self { len: reader.length(is_map)?, reader, read: 0, is_map, paid, key: None })
    }

    /// The items or entries that are still to begin.
    fn left(&self) -> usize {
        self.len - if self.is_map { self.read.div_ceil(2) } else { self.read }
    }

    /// Refuses a value that left items unread.
    pub fn finish<T>(&self, value: Outcome<T>) -> Outcome<T> {
        if value.is_ok() && (self.left() > 0 || self.is_map && self.read & 1 == 1) {
            return Err(error!(TypeMismatch, "the type reads only some of the {} items", self.len).into());
        }
        value
    }

    /// Charges for the whole collection as soon as the size of its items is known.
    fn pay(&mut self, part: usize, size: usize) -> Outcome<()> {
        let unpaid = size.saturating_sub(self.paid[part]);
        if unpaid == 0 {
            return Ok(());
        }
        self.paid[part] = size;
        // serde's own buffer keeps a map in a vector.
        let room = if self.is_map && self.reader.buffering.is_none() {
            self.len.saturating_mul(2).max(TREE_NODE)
        } else if self.len.saturating_mul(size) > PREALLOCATED {
            self.len.saturating_mul(2)
        } else {
            self.len
        };
        self.reader.charge(room.saturating_mul(unpaid))
    }

    /// `part` is 1 for the value of a map's entry, and otherwise 0.
    fn next<T: DeserializeSeed<'de>>(&mut self, part: usize, seed: T) -> Outcome<T::Value> {
        self.pay(part, size_of::<T::Value>())?;
        self.reader.largest = self.reader.largest.max(size_of::<T::Value>());
        self.read += 1;
        seed.deserialize(&mut *self.reader).map_err(|failure| self.locate(part, failure))
    }

    #[cold]
    fn locate(&self, part: usize, failure: Failure) -> Failure {
        match self.key.filter(|_| part == 1) {
            Some(name) => failure.in_field(name),
            None => failure.in_item(self.len - self.left() - 1),
        }
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_, 'de> {
    type Error = Failure;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Outcome<Option<T::Value>> {
        if self.left() == 0 { Ok(None) } else { self.next(0, seed).map(Some) }
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left())
    }
}

impl<'de> de::MapAccess<'de> for Items<'_, '_, 'de> {
    type Error = Failure;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Outcome<Option<K::Value>> {
        if self.read & 1 == 1 {
            self.next_value::<IgnoredAny>()?;
        }
        if self.left() == 0 {
            return Ok(None);
        }
        self.key = self.reader.peek_name();
        self.next(0, seed).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Outcome<V::Value> {
        if self.read & 1 == 0 {
            return Err(error!(InvalidValue, "`Deserialize` asked for a map's value before its key").into());
        }
        self.next(1, seed)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left())
    }
}

impl<'de> CborReader<'_, 'de> {
    /// The next item, if it is text that is short enough for the path of an error.
    fn peek_name(&mut self) -> Option<&'de str> {
        let is_text = self.input.datatype().is_ok_and(|next| next == minicbor::data::Type::String);
        is_text.then(|| self.input.probe().str().ok()).flatten().filter(|name| name.len() <= 64)
    }
}

/// A variant's name and, if it has any, its content.
pub(super) struct Variant<'r, 'a, 'de> {
    reader: &'r mut CborReader<'a, 'de>,
    name: &'de str,
    has_content: bool,
}

impl<'r, 'a, 'de> Variant<'r, 'a, 'de> {
    pub fn new(reader: &'r mut CborReader<'a, 'de>, has_content: bool) -> Self {
        Self { name: reader.peek_name().unwrap_or_default(), reader, has_content }
    }

    fn content<T>(self, read: impl FnOnce(&mut CborReader<'a, 'de>) -> Outcome<T>) -> Outcome<T> {
        if !self.has_content {
            return Err(error!(TypeMismatch, "expected fields, found the unit variant `{}`", self.name).into());
        }
        read(self.reader).map_err(|failure| failure.in_field(self.name))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_, 'de> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Outcome<(V::Value, Self)> {
        Ok((seed.deserialize(&mut *self.reader)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_, 'de> {
    type Error = Failure;

    /// `#[serde(other)]` asks this of any variant, so content is skipped.
    fn unit_variant(self) -> Outcome<()> {
        if self.has_content { IgnoredAny::deserialize(self.reader).map(drop) } else { Ok(()) }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Outcome<T::Value> {
        self.content(|reader| seed.deserialize(reader))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Outcome<V::Value> {
        self.content(|reader| reader.visit_any(true, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &'static [&'static str], visitor: V) -> Outcome<V::Value> {
        self.content(|reader| reader.visit_any(true, visitor))
    }
}
