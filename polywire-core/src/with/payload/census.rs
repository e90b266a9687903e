//! Counts the parts of a serde value that JSON writes as `null`, and may so read back as `None`.

use serde_core::ser::{self, Serialize, Serializer};
use serde_json::Error;

#[derive(Default)]
pub(super) struct Census {
    /// Parts that are not `null`.
    visible: usize,
    /// Each `Some` whose content is `null`.
    null_somes: usize,
    non_finite_floats: usize,
}

impl Census {
    pub(super) fn of(value: &impl Serialize) -> Result<Self, Error> {
        let mut census = Self::default();
        value.serialize(&mut census).map(|()| census)
    }

    /// Whether this value, which was read back from JSON, has lost a `Some` or a non-finite float of `original`.
    pub(super) fn lacks_part_of(&self, original: &Self) -> bool {
        self.null_somes < original.null_somes || self.non_finite_floats < original.non_finite_floats
    }
}

macro_rules! leaves {
    (visible = $visible:literal: $($method:ident($($argument:ty),*);)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<(), Error> {
            self.visible += usize::from($visible);
            Ok(())
        }
    )*};
}

macro_rules! containers {
    ($($kind:ident: $method:ident($($argument:ty),*);)*) => {$(
        type $kind = Self;

        fn $method(self, $(_: $argument),*) -> Result<Self, Error> {
            self.visible += 1;
            Ok(self)
        }
    )*};
}

type Name = &'static str;

impl Serializer for &mut Census {
    type Ok = ();
    type Error = Error;

    leaves! {
        visible = true:
        serialize_bool(bool); serialize_char(char); serialize_str(&str); serialize_bytes(&[u8]);
        serialize_i8(i8); serialize_i16(i16); serialize_i32(i32); serialize_i64(i64); serialize_i128(i128);
        serialize_u8(u8); serialize_u16(u16); serialize_u32(u32); serialize_u64(u64); serialize_u128(u128);
        serialize_unit_variant(Name, u32, Name);
    }

    leaves! { visible = false: serialize_none(); serialize_unit(); serialize_unit_struct(Name); }

    containers! {
        SerializeSeq: serialize_seq(Option<usize>);
        SerializeTuple: serialize_tuple(usize);
        SerializeTupleStruct: serialize_tuple_struct(Name, usize);
        SerializeTupleVariant: serialize_tuple_variant(Name, u32, Name, usize);
        SerializeMap: serialize_map(Option<usize>);
        SerializeStruct: serialize_struct(Name, usize);
        SerializeStructVariant: serialize_struct_variant(Name, u32, Name, usize);
    }

    fn serialize_f32(self, value: f32) -> Result<(), Error> {
        self.serialize_f64(value.into())
    }

    fn serialize_f64(self, value: f64) -> Result<(), Error> {
        *if value.is_finite() { &mut self.visible } else { &mut self.non_finite_floats } += 1;
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        let before = self.visible;
        value.serialize(&mut *self)?;
        self.null_somes += usize::from(self.visible == before);
        Ok(())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        _: Name,
        value: &T,
    ) -> Result<(), Error> {
        self.visible += 1;
        value.serialize(self)
    }
}

macro_rules! members {
    ($($kind:ident: $($method:ident($($argument:ty)?)),+;)*) => {$(
        impl ser::$kind for &mut Census {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $(_: $argument,)? value: &T) -> Result<(), Error> {
                value.serialize(&mut **self)
            })+

            fn end(self) -> Result<(), Error> {
                Ok(())
            }
        }
    )*};
}

members! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(Name);
    SerializeStructVariant: serialize_field(Name);
}
