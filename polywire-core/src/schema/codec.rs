//! A schema on the wire. These ids and codes are stored data, and must never change.
//!
//! Nor may a record here gain a field or change a name: they are part of the fingerprint and the lock
//! of every type that holds a `Schema`. Record anything new with a new code or a new kind of node: an
//! earlier release refuses those, whereas it would silently drop a new field.

use alloc::{string::String, vec::Vec};

use super::{Case, Caveat, Field, Node, NodeKind, Schema, Section, Variant};
use crate::{
    UnknownFields,
    codec::{
        DecodeFields, EncodeFields, FieldSink, FieldSource,
        derived::{self, Fields, record_codec},
    },
    error::{Result, error},
    impls::standard::surrogate_codec,
    scalar::Kind,
    shape::{self, Absence, Flavor, Form, Other, Record, Shape, Style, TypeTag},
};

/// Stands in for the derive, which this crate cannot use. Ids count from 0 without gaps. A field
/// after a `;` is skipped.
macro_rules! records {
    ($($type:ident { $($id:literal $field:ident: $field_type:ty),* $(; $unwritten:ident)? })*) => {$(
        impl Fields for $type {
            const RECORD: &'static Record =
                &Record::new(Style::Keyed, &[shape::Section::new(&[$(shape::Field::new::<$field_type>($id, $id, stringify!($field))),*])]);
        }

        impl EncodeFields for $type {
            fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, _: Option<&'v UnknownFields>) -> Result<()> {
                let section = &Self::RECORD.sections[0];
                sink.section(section, None)?;
                $(derived::write_unless_empty(sink, &section.fields[$id], &self.$field)?;)*
                Ok(())
            }
        }

        impl<'de> DecodeFields<'de> for $type {
            fn decode_fields<S: FieldSource<'de>>(source: &mut S, _: Option<&mut UnknownFields>) -> Result<Self> {
                let section = &Self::RECORD.sections[0];
                source.section(section, false)?;
                let value = Self { $($field: derived::read(source, &section.fields[$id])?,)* $($unwritten: Default::default())? };
                source.end_section(None).map(|()| value)
            }
        }

        record_codec!([] $type, Shape::new::<Self>(stringify!($type), Form::Record(Self::RECORD)));
    )*};
}

records! {
    Node {
        0 name: String, 1 kind: NodeKind, 2 type_id: Option<u32>, 3 aliases: Vec<String>, 4 children: Vec<u32>, 5 style: Style,
        6 sections: Vec<Section>, 7 variants: Vec<Variant>, 8 cases: Vec<Case>, 9 default: Option<u32>, 10 other: Other,
        11 reserved: Vec<(u32, u32)>, 12 arguments: String, 13 caveat: Caveat, 14 flavor: Flavor, 15 other_id: Option<u32>;
        annotations
    }
    Section { 0 fields: Vec<Field>, 1 keeps_unknown: bool, 2 reserved: Vec<(u32, u32)> }
    Field {
        0 id: u32, 1 name: String, 2 wire_name: String, 3 node: u32, 4 absence: Absence, 5 omit_none: bool, 6 dense: bool,
        7 default: String, 8 omit_default: bool
    }
    Variant { 0 id: u32, 1 name: String, 2 sections: Vec<Section>, 3 reserved: Vec<(u32, u32)> }
    Case { 0 name: String, 1 tag: TypeTag<'static>, 2 node: u32, 3 shadowed: bool }
}

/// The kinds by code; a scalar's kind and an array's length go beside it.
const KINDS: [NodeKind; 14] = {
    use NodeKind::*;
    [Unit, Scalar(Kind::Bool), Str, Option, List, Set, Array(0), Map, Record, Enum, Polymorphic, Shared, Dynamic, Value]
};
const STYLES: [Style; 3] = [Style::Keyed, Style::Positional, Style::Tuple];
const OTHERS: [Other; 3] = [Other::Refuses, Other::Drops, Other::Keeps];
const ABSENCES: [Absence; 3] = [Absence::Empty, Absence::Required, Absence::Default];
const CAVEATS: [Caveat; 6] = {
    use Caveat::*;
    [None, Checked, CheckedNeverEmpty, CheckedMaybeEmpty, Weak, OtherIsDefault]
};
const FLAVORS: [Flavor; 10] = {
    use Flavor::*;
    [None, Bf16, Duration, CasperUint, Range, RangeInclusive, RangeFrom, RangeTo, RangeToInclusive, Varint]
};

fn code_of<T>(all: &[T], value: &T) -> u8 {
    all.iter().take_while(|other| core::mem::discriminant(*other) != core::mem::discriminant(value)).count() as u8
}

fn with_code<T: Copy>(all: &[T], code: impl Into<u64>) -> Result<T> {
    let code = code.into();
    usize::try_from(code)
        .ok()
        .and_then(|index| all.get(index).copied())
        .ok_or_else(|| error!(InvalidValue, "a schema holds the unknown code {code}"))
}

surrogate_codec! {
    [] Schema as "Schema", Vec<Node>, |schema| &schema.nodes, |nodes| Schema::from_nodes(nodes);
    [] Style as "Style", u8, |style| code_of(&STYLES, style), |code| with_code(&STYLES, code);
    [] Other as "Other", u8, |other| code_of(&OTHERS, other), |code| with_code(&OTHERS, code);
    [] Absence as "Absence", u8, |absence| code_of(&ABSENCES, absence), |code| with_code(&ABSENCES, code);
    [] Caveat as "Caveat", u8, |caveat| code_of(&CAVEATS, caveat), |code| with_code(&CAVEATS, code);
    [] Flavor as "Flavor", u8, |flavor| code_of(&FLAVORS, flavor), |code| with_code(&FLAVORS, code);
    [] NodeKind as "NodeKind", (u8, u64),
        |kind| (code_of(&KINDS, kind), match *kind {
            NodeKind::Scalar(scalar) => scalar as u64,
            NodeKind::Array(len) => len,
            _ => 0,
        }),
        |(code, detail)| Ok(match with_code(&KINDS, code)? {
            NodeKind::Scalar(_) => NodeKind::Scalar(with_code(&Kind::ALL, detail)?),
            NodeKind::Array(_) => NodeKind::Array(detail),
            kind => kind,
        });
    [] TypeTag<'static> as "TypeTag", (bool, Option<u32>, Option<String>),
        |tag| match tag {
            TypeTag::Untyped => (false, None, None),
            TypeTag::Builtin(id) => (true, Some(*id), None),
            TypeTag::Id(id) => (false, Some(*id), None),
            TypeTag::Name(name) => (false, None, Some(&**name)),
        },
        |tag| Ok(match tag {
            (true, Some(id), _) => TypeTag::Builtin(id),
            (false, Some(id), _) => TypeTag::Id(id),
            (_, None, name) => name.map_or(TypeTag::Untyped, |name| TypeTag::Name(name.into())),
        });
}
