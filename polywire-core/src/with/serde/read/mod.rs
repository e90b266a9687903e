//! A serde `Deserializer` that reads CBOR within the limits.
//!
//! What a `Deserialize` allocates cannot be seen, so it is estimated from the sizes of the types
//! that pass through: each string, each item of a collection, and each value that could be boxed.

mod access;
mod buffering;

use minicbor::{
    Decoder,
    data::{IanaTag, Type},
};
use serde_core::{
    de::{self, DeserializeOwned, Visitor},
    forward_to_deserialize_any,
};

use self::{
    access::{Items, Variant},
    buffering::Buffering,
};
use super::{
    SOME,
    failure::{Failure, Outcome},
};
use crate::{
    codec::missing,
    error::{Error, ErrorKind, Result, error},
    limits::Budget,
};

/// The name under which serde_json's `RawValue` writes a struct, but asks for a newtype.
const RAW_VALUE: &str = "$serde_json::private::RawValue";

/// Returns the value, and the most memory that was needed only for a while and so was not charged.
pub(super) fn read<T: DeserializeOwned>(payload: &[u8], budget: &mut Budget) -> Result<(T, usize)> {
    let mut reader = CborReader {
        input: Decoder::new(payload),
        budget,
        buffering: None,
        most_copies: 0,
        largest: size_of::<T>(),
        fatal: None,
    };
    let value = T::deserialize(&mut reader).map(|value| (value, reader.most_copies)).map_err(|failure| failure.0);
    match (value, reader.fatal.take()) {
        (Err(error), Some(fatal)) if error.kind() == fatal.kind() => Err(error),
        (_, Some(fatal)) => Err(fatal),
        (Ok(_), None) if reader.remaining() > 0 => {
            Err(error!(Malformed, "{} bytes follow the value in the serde payload", reader.remaining()))
        }
        (value, None) => value,
    }
}

/// The value of an absent field. As in serde's own derive, only an `Option` has one.
pub(super) fn absent<T: DeserializeOwned>() -> Result<T> {
    T::deserialize(Absent).map_err(|_| missing())
}

struct CborReader<'a, 'de> {
    input: Decoder<'de>,
    budget: &'a mut Budget,
    buffering: Option<Buffering>,
    most_copies: usize,
    /// The size of the largest type met so far, which stands in for those that serde builds out of our sight.
    largest: usize,
    /// The first error after which the input is not at the start of a value. A `Deserialize` that
    /// ignores errors would misread from there on, and one that rewords them would hide a limit.
    fatal: Option<Error>,
}

impl CborReader<'_, '_> {
    fn remaining(&self) -> usize {
        self.input.input().len() - self.input.position()
    }

    /// Notes an error as [`Self::fatal`].
    #[cold]
    #[inline(never)]
    fn fail(&mut self, failure: Failure) -> Failure {
        self.fatal.get_or_insert_with(|| Error::new(failure.0.kind(), failure.0.message()));
        failure
    }

    fn check<T>(&mut self, result: Result<T, impl Into<Failure>>) -> Outcome<T> {
        result.map_err(|error| self.fail(error.into()))
    }

    fn charge(&mut self, bytes: usize) -> Outcome<()> {
        let charged = self.budget.charge(bytes);
        self.check(charged)
    }

    fn peek(&mut self) -> Outcome<Type> {
        if let Some(fatal) = &self.fatal {
            return Err(Error::new(fatal.kind(), fatal.message()).into());
        }
        self.check(self.input.datatype())
    }

    /// Pays for a value of `size` bytes that holds others, since a pointer may lead to it.
    fn wrapper(&mut self, size: usize) -> Outcome<()> {
        self.largest = self.largest.max(size);
        let watched = self.budget.depth.watch_stack();
        self.check(watched)?;
        self.charge(size)
    }

    /// Reads an array, a map or a tagged `Some`, each of which is a level of nesting.
    fn level<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let level = self.enter(size_of::<T>(), core::any::type_name::<T>());
        let level = self.check(level)?;
        let value = read(self).map_err(|failure| self.fail(failure));
        if value.is_ok() {
            let left = self.leave(level);
            self.check(left)?;
        }
        value
    }

    /// Reads the length of an array or map.
    #[inline(never)]
    fn length(&mut self, is_map: bool) -> Outcome<usize> {
        let len = if is_map { self.input.map() } else { self.input.array() }?;
        let left = self.remaining();
        match len.map(usize::try_from) {
            Some(Ok(len)) if len <= left => Ok(len),
            _ => {
                Err(error!(Malformed, "a collection claims more items than the {left} bytes left in the serde payload")
                    .into())
            }
        }
    }

    fn is_some(&mut self, next: Type) -> bool {
        next == Type::Tag && self.input.probe().tag().is_ok_and(|tag| tag == SOME)
    }
}

/// A value with nothing nested in it.
enum Leaf<'de> {
    None,
    Unit,
    Bool(bool),
    Unsigned(u128),
    Negative(i128),
    F32(f32),
    F64(f64),
    Text(&'de str),
    Bytes(&'de [u8]),
}

impl<'de> CborReader<'_, 'de> {
    fn leaf(&mut self, next: Type) -> Outcome<Leaf<'de>> {
        let input = &mut self.input;
        let leaf = match next {
            Type::Null => input.null().map(|()| Leaf::None),
            Type::Undefined => input.undefined().map(|()| Leaf::Unit),
            Type::Bool => input.bool().map(Leaf::Bool),
            Type::U8 | Type::U16 | Type::U32 | Type::U64 => input.u128().map(Leaf::Unsigned),
            Type::Tag if input.probe().tag().is_ok_and(|tag| tag == IanaTag::PosBignum) => {
                input.u128().map(Leaf::Unsigned)
            }
            Type::I8 | Type::I16 | Type::I32 | Type::I64 | Type::Int | Type::Tag => input.i128().map(Leaf::Negative),
            Type::F32 => input.f32().map(Leaf::F32),
            Type::F64 => input.f64().map(Leaf::F64),
            Type::String => input.str().map(Leaf::Text),
            Type::Bytes => input.bytes().map(Leaf::Bytes),
            other => return Err(self.fail(error!(Malformed, "a serde payload has no {other}").into())),
        };
        let leaf = self.check(leaf)?;
        match leaf {
            Leaf::Text(text) => self.charge(text.len())?,
            Leaf::Bytes(bytes) => self.charge(bytes.len())?,
            _ => {}
        }
        Ok(leaf)
    }

    /// Out of line, so that its many arms do not enlarge the stack frame of each level.
    #[inline(never)]
    fn visit_leaf<V: Visitor<'de>>(&mut self, next: Type, visitor: V) -> Outcome<V::Value> {
        match self.leaf(next)? {
            Leaf::None => visitor.visit_none(),
            Leaf::Unit => visitor.visit_unit(),
            Leaf::Bool(value) => visitor.visit_bool(value),
            // Many visitors take no 128-bit integers, so those are offered only where needed.
            Leaf::Unsigned(wide) => match wide.try_into() {
                Ok(value) => visitor.visit_u64(value),
                Err(_) => visitor.visit_u128(wide),
            },
            Leaf::Negative(wide) => match wide.try_into() {
                Ok(value) => visitor.visit_i64(value),
                Err(_) => visitor.visit_i128(wide),
            },
            Leaf::F32(value) => visitor.visit_f32(value),
            Leaf::F64(value) => visitor.visit_f64(value),
            Leaf::Text(text) => visitor.visit_borrowed_str(text),
            Leaf::Bytes(bytes) => visitor.visit_borrowed_bytes(bytes),
        }
    }

    fn visit_some<V: Visitor<'de>>(&mut self, visitor: V) -> Outcome<V::Value> {
        self.level(|reader| {
            reader.input.tag()?;
            visitor.visit_some(reader)
        })
    }

    /// With `is_inline`, the items are fields, whose memory is part of the value's own.
    fn visit_any<V: Visitor<'de>>(&mut self, is_inline: bool, visitor: V) -> Outcome<V::Value> {
        match self.peek()? {
            next @ (Type::Array | Type::Map) => self.level(|reader| {
                let mut items = Items::open(reader, next == Type::Map, is_inline)?;
                let value =
                    if next == Type::Map { visitor.visit_map(&mut items) } else { visitor.visit_seq(&mut items) };
                items.finish(value)
            }),
            next if self.is_some(next) => self.visit_some(visitor),
            next => self.visit_leaf(next, visitor),
        }
    }
}

impl<'de> de::Deserializer<'de> for &mut CborReader<'_, 'de> {
    type Error = Failure;

    /// As in the writer.
    fn is_human_readable(&self) -> bool {
        true
    }

    forward_to_deserialize_any! {
        bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 char str string bytes byte_buf
        unit unit_struct seq map identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.visit_any(false, visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.peek()? {
            Type::Null => self.leaf(Type::Null).and_then(|_| visitor.visit_none()),
            next if self.is_some(next) => self.visit_some(visitor),
            _ => self.wrapper(size_of::<V::Value>()).and_then(|()| visitor.visit_some(self)),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Outcome<V::Value> {
        if name == RAW_VALUE {
            return self.visit_any(true, visitor);
        }
        self.wrapper(size_of::<V::Value>()).and_then(|()| visitor.visit_newtype_struct(self))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Outcome<V::Value> {
        self.visit_any(true, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &'static str, _: usize, visitor: V) -> Outcome<V::Value> {
        self.visit_any(true, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        self.visit_any(true, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        match self.peek()? {
            Type::String => {
                self.charge(size_of::<V::Value>())?;
                visitor.visit_enum(Variant::new(self, false))
            }
            Type::Map if self.input.probe().map().is_ok_and(|len| len == Some(1)) => self.level(|reader| {
                reader.input.map()?;
                visitor.visit_enum(Variant::new(reader, true))
            }),
            _ => self.visit_any(false, visitor),
        }
    }
}

/// Has nothing but `None`.
struct Absent;

impl<'de> de::Deserializer<'de> for Absent {
    type Error = Failure;

    forward_to_deserialize_any! {
        bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 char str string bytes byte_buf
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Outcome<V::Value> {
        Err(Error::fixed(ErrorKind::MissingField, "the field is absent").into())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_none()
    }
}
