//! A serde `Serializer` that writes CBOR within the depth and stack limits.

use alloc::{string::String, vec::Vec};
use core::fmt::{Display, Write};

use minicbor::Encoder;
use serde_core::{Serialize, ser};

use super::{
    SOME,
    failure::{Failure, Outcome},
};
use crate::{
    error::{Result, error},
    limits::Depth,
};

pub(super) fn write<T: Serialize>(value: &T, depth: &mut Depth) -> Result<Vec<u8>> {
    let mut writer = CborWriter { out: Encoder::new(Vec::new()), depth, open_somes: 0 };
    value.serialize(&mut writer).map_err(|failure| failure.0)?;
    Ok(writer.out.into_writer())
}

struct CborWriter<'a> {
    out: Encoder<Vec<u8>>,
    depth: &'a mut Depth,
    /// The `Some`s around the next item. They are written only if it is `None` or `()`.
    open_somes: u32,
}

impl<'a> CborWriter<'a> {
    /// The encoder, for an item that needs no `Some` spelled out.
    fn item(&mut self) -> &mut Encoder<Vec<u8>> {
        self.open_somes = 0;
        &mut self.out
    }

    /// The encoder, for a `None` or `()`.
    fn empty_item(&mut self) -> Outcome<&mut Encoder<Vec<u8>>> {
        self.depth.allow(self.open_somes)?;
        for _ in 0..self.open_somes {
            self.out.tag(SOME)?;
        }
        Ok(self.item())
    }

    fn nested<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        self.depth.watch_stack()?;
        value.serialize(self)
    }

    /// Begins the map of one entry that holds a variant's content under its name.
    fn open_variant(&mut self, name: &str) -> Outcome<()> {
        self.depth.descend()?;
        self.item().map(1)?.str(name)?;
        Ok(())
    }

    fn open(&mut self, is_map: bool, claimed: usize, variant: Option<&'static str>) -> Outcome<Compound<'_, 'a>> {
        variant.map_or(Ok(()), |name| self.open_variant(name))?;
        self.depth.descend()?;
        let start = self.out.writer().len();
        put_head(self.item(), is_map, claimed)?;
        let head = start..self.out.writer().len();
        Ok(Compound { writer: self, is_map, head, claimed, count: 0, variant })
    }
}

fn put_head(out: &mut Encoder<Vec<u8>>, is_map: bool, len: usize) -> Outcome<()> {
    if is_map { out.map(len as u64) } else { out.array(len as u64) }?;
    Ok(())
}

macro_rules! scalars {
    ($($method:ident($type:ty) $put:ident;)*) => {$(
        fn $method(self, value: $type) -> Outcome<()> {
            self.item().$put(value)?;
            Ok(())
        }
    )*};
}

impl<'w, 'a> ser::Serializer for &'w mut CborWriter<'a> {
    type Ok = ();
    type Error = Failure;
    type SerializeSeq = Compound<'w, 'a>;
    type SerializeTuple = Compound<'w, 'a>;
    type SerializeTupleStruct = Compound<'w, 'a>;
    type SerializeTupleVariant = Compound<'w, 'a>;
    type SerializeMap = Compound<'w, 'a>;
    type SerializeStruct = Compound<'w, 'a>;
    type SerializeStructVariant = Compound<'w, 'a>;

    /// serde's buffer for `flatten`, `tag` and `untagged` always claims to be human-readable when it is read.
    /// An `IpAddr` or `Uuid` in its compact form would not come back through it.
    fn is_human_readable(&self) -> bool {
        true
    }

    scalars! {
        serialize_bool(bool) bool; serialize_f32(f32) f32; serialize_f64(f64) f64;
        serialize_u8(u8) u8; serialize_u16(u16) u16; serialize_u32(u32) u32; serialize_u64(u64) u64;
        serialize_i8(i8) i8; serialize_i16(i16) i16; serialize_i32(i32) i32; serialize_i64(i64) i64;
        serialize_u128(u128) u128; serialize_i128(i128) i128; serialize_str(&str) str; serialize_bytes(&[u8]) bytes;
    }

    fn serialize_char(self, value: char) -> Outcome<()> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Outcome<()> {
        let mut text = String::new();
        write!(text, "{value}").map_err(|_| error!(InvalidValue, "the value's `Display` failed"))?;
        self.serialize_str(&text)
    }

    fn serialize_none(self) -> Outcome<()> {
        self.empty_item()?.null()?;
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome<()> {
        self.open_somes = self.open_somes.saturating_add(1);
        self.nested(value)
    }

    fn serialize_unit(self) -> Outcome<()> {
        self.empty_item()?.undefined()?;
        Ok(())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome<()> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome<()> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Outcome<()> {
        self.nested(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome<()> {
        self.open_variant(variant)?;
        self.nested(value).map_err(|failure| failure.in_field(variant))?;
        self.depth.leave();
        Ok(())
    }

    fn serialize_seq(self, len: Option<usize>) -> Outcome<Compound<'w, 'a>> {
        self.open(false, len.unwrap_or(0), None)
    }

    fn serialize_tuple(self, len: usize) -> Outcome<Compound<'w, 'a>> {
        self.open(false, len, None)
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Outcome<Compound<'w, 'a>> {
        self.open(false, len, None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Compound<'w, 'a>> {
        self.open(false, len, Some(variant))
    }

    fn serialize_map(self, len: Option<usize>) -> Outcome<Compound<'w, 'a>> {
        self.open(true, len.unwrap_or(0), None)
    }

    fn serialize_struct(self, _: &'static str, len: usize) -> Outcome<Compound<'w, 'a>> {
        self.open(true, len, None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Compound<'w, 'a>> {
        self.open(true, len, Some(variant))
    }
}

/// An array or map that is being written.
struct Compound<'w, 'a> {
    writer: &'w mut CborWriter<'a>,
    is_map: bool,
    /// Where its length was written. `flatten` and iterators do not know theirs, so `finish` corrects it.
    head: core::ops::Range<usize>,
    claimed: usize,
    count: usize,
    variant: Option<&'static str>,
}

impl Compound<'_, '_> {
    fn in_variant(&self, failure: Failure) -> Failure {
        failure.in_field(self.variant.unwrap_or_default())
    }

    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        self.count += 1;
        self.writer.nested(value).map_err(|failure| self.in_variant(failure.in_item(self.count - 1)))
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Outcome<()> {
        self.count += 1;
        self.writer.item().str(name)?;
        self.writer.nested(value).map_err(|failure| self.in_variant(failure.in_field(name)))
    }

    fn finish(self) -> Outcome<()> {
        if self.count != self.claimed {
            let mut head = Encoder::new(Vec::new());
            put_head(&mut head, self.is_map, self.count)?;
            self.writer.out.writer_mut().splice(self.head, head.into_writer());
        }
        self.writer.depth.leave();
        if self.variant.is_some() {
            self.writer.depth.leave();
        }
        Ok(())
    }
}

macro_rules! compounds {
    ($($trait:ident::$method:ident($($name:ident)?) $put:ident;)*) => {$(
        impl ser::$trait for Compound<'_, '_> {
            type Ok = ();
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Outcome<()> {
                self.$put($($name,)? value)
            }

            fn end(self) -> Outcome<()> {
                self.finish()
            }
        }
    )*};
}

compounds! {
    SerializeSeq::serialize_element() element;
    SerializeTuple::serialize_element() element;
    SerializeTupleStruct::serialize_field() element;
    SerializeTupleVariant::serialize_field() element;
    SerializeStruct::serialize_field(name) field;
    SerializeStructVariant::serialize_field(name) field;
}

impl ser::SerializeMap for Compound<'_, '_> {
    type Ok = ();
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        self.writer.nested(key).map_err(|failure| failure.in_item(self.count))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        self.element(value)
    }

    fn end(self) -> Outcome<()> {
        self.finish()
    }
}
