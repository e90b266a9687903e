//! A message as JSON that every parser reads exactly.

use std::{
    fmt::Display,
    io::{Result, Write},
};

use polywire::{
    __private::schema::Node,
    Error,
    inspect::{Content, Key},
    schema::__tools::{describe, is_unsafe_to_show},
};

use super::{
    Reading,
    item::{Item, to_hex, unzigzag},
};
use crate::formats::Format;

/// Many parsers hold every number in a double, which is exact up to here.
const MAX_SAFE_INTEGER: u128 = (1 << 53) - 1;

/// The first members of the outermost object.
pub(super) fn head(format: Format, len: u64) -> String {
    format!(r#""format":{},"length":{len}"#, string(&format.flag()))
}

pub(super) fn message(out: &mut dyn Write, head: &str, reading: &Reading<'_>) -> Result<()> {
    object(out, head, reading).and_then(|()| writeln!(out))
}

/// An object with the members in `head`, and then `root` and `error`.
pub(super) fn object(out: &mut dyn Write, head: &str, reading: &Reading<'_>) -> Result<()> {
    write!(out, r#"{{{head},"root":"#)?;
    match &reading.root {
        Some(root) => item(out, root, reading.types)?,
        None => write!(out, "null")?,
    }
    write!(out, r#","error":{}}}"#, error(reading.error.as_ref()))
}

pub(super) fn error(error: Option<&Error>) -> String {
    let Some(error) = error else { return "null".into() };
    let (offset, message) = (error.offset().unwrap_or(0), string(&error.to_string()));
    format!(r#"{{"kind":"{:?}","offset":{offset},"message":{message}}}"#, error.kind())
}

fn item(out: &mut dyn Write, this: &Item<'_>, types: &[Node]) -> Result<()> {
    write!(out, r#"{{"offset":{}"#, this.offset)?;
    let place = match this.key {
        Key::Field(id) => vec![("id", id.to_string()), ("section", this.section.to_string())],
        Key::Hash(hash) => vec![("hash", hash.to_string())],
        Key::Item(position) => vec![("index", position.to_string())],
        _ => Vec::new(),
    };
    let optional = [
        ("name", this.name.map(string)),
        ("type", this.declared.map(|declared| string(&describe(types, declared)))),
        ("type_id", this.type_id.map(|id| id.to_string())),
        ("type_name", this.type_name.as_deref().map(string)),
        ("object", this.object.map(|object| unsigned(object.into()))),
        ("variant", this.variant.map(string)),
    ];
    let present = optional.into_iter().filter_map(|(key, value)| Some((key, value?)));
    for (key, value) in place.into_iter().chain(present).chain(content(&this.content)) {
        write!(out, r#","{key}":{value}"#)?;
    }
    if matches!(this.content, Content::Record | Content::Variant(_) | Content::List | Content::Map) {
        write!(out, r#","children":["#)?;
        for (position, child) in this.children.iter().enumerate() {
            write!(out, "{}", if position == 0 { "" } else { "," })?;
            item(out, child, types)?;
        }
        write!(out, "]")?;
    }
    write!(out, "}}")
}

fn content(content: &Content) -> Vec<(&'static str, String)> {
    let (kind, values) = match *content {
        Content::Null => ("null", vec![]),
        Content::Unit => ("unit", vec![]),
        Content::Bool(value) => ("bool", vec![value.to_string()]),
        Content::Unsigned(value) => ("unsigned", vec![unsigned(value)]),
        Content::Signed(value) => ("signed", vec![signed(value)]),
        Content::Float(value) => ("float", vec![float(value)]),
        Content::Text(ref text) => ("text", vec![string(text)]),
        Content::Bytes(ref bytes) => ("bytes", vec![string(&to_hex(bytes, ""))]),
        Content::Scalar { kind, ref text, .. } => (kind, vec![string(text)]),
        Content::Varint(value) => ("varint", vec![unsigned(value.into()), signed(unzigzag(value).into())]),
        Content::Fixed32(bits) => {
            ("fixed32", vec![unsigned(bits.into()), signed((bits as i32).into()), float(f32::from_bits(bits).into())])
        }
        Content::Fixed64(bits) => {
            ("fixed64", vec![unsigned(bits.into()), signed((bits as i64).into()), float(f64::from_bits(bits))])
        }
        Content::Reference(object) => ("reference", vec![unsigned(object.into())]),
        Content::Record => ("record", vec![]),
        Content::Variant(id) => ("variant", vec![id.to_string()]),
        Content::List => ("list", vec![]),
        Content::Map => ("map", vec![]),
        ref other => ("other", vec![string(&format!("{other:?}"))]),
    };
    [("kind", string(kind))].into_iter().chain(["value", "signed", "float"].into_iter().zip(values)).collect()
}

fn integer(value: impl Display, magnitude: u128) -> String {
    if magnitude <= MAX_SAFE_INTEGER { value.to_string() } else { format!("\"{value}\"") }
}

fn unsigned(value: u128) -> String {
    integer(value, value)
}

fn signed(value: i128) -> String {
    integer(value, value.unsigned_abs())
}

fn float(value: f64) -> String {
    match value {
        f64::INFINITY => string("Infinity"),
        f64::NEG_INFINITY => string("-Infinity"),
        _ if value.is_nan() => string("NaN"),
        _ => format!("{value:?}"),
    }
}

/// Escapes more than JSON demands, since JSON too ends up in terminals.
fn string(text: &str) -> String {
    let mut json = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => json.extend(['\\', letter]),
            _ if is_unsafe_to_show(letter) => {
                json.extend(letter.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
            }
            _ => json.push(letter),
        }
    }
    json + "\""
}
