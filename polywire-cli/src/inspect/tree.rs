//! A message as indented lines.

use std::{
    collections::HashMap,
    io::{Result, Write},
};

use polywire::{
    __private::schema::Node,
    inspect::{Content, Key},
    schema::__tools::{describe, escape, quote},
};

use super::{
    Reading,
    item::{Item, to_hex, unzigzag},
};

/// The bytes that one line shows; more go on further lines.
const ROW: usize = 32;

struct Printer<'a> {
    out: &'a mut dyn Write,
    types: &'a [Node],
    /// The width of the column of offsets.
    margin: usize,
    /// The objects that something refers to, and their offsets if they were found.
    targets: HashMap<u64, Option<usize>>,
}

pub(super) fn write(out: &mut dyn Write, reading: &Reading<'_>) -> Result<()> {
    let Some(root) = &reading.root else { return Ok(()) };
    let mut targets = HashMap::new();
    root.for_each(&mut |item| {
        if let Content::Reference(object) = item.content {
            targets.insert(object, None);
        }
    });
    root.for_each(&mut |item| {
        if let Some(offset) = item.object.and_then(|object| targets.get_mut(&object)) {
            offset.get_or_insert(item.offset);
        }
    });
    Printer { out, types: reading.types, margin: reading.end.to_string().len(), targets }.item(root, 0)
}

impl Printer<'_> {
    fn item(&mut self, item: &Item<'_>, indent: usize) -> Result<()> {
        let margin = self.margin;
        write!(self.out, "{:>margin$}  {:indent$}{}", item.offset, "", label(item))?;
        if let Some(declared) = item.declared {
            write!(self.out, ": {}", escape(&describe(self.types, declared)))?;
        }
        write!(self.out, " = {}", self.value(item))?;
        match (item.type_id, &item.type_name) {
            (Some(id), Some(name)) => write!(self.out, " [type {id} {}]", quote(name))?,
            (Some(id), None) => write!(self.out, " [type {id}]")?,
            (None, Some(name)) => write!(self.out, " [type {}]", quote(name))?,
            (None, None) => {}
        }
        if let Some(object) = item.object.filter(|object| self.targets.contains_key(object)) {
            write!(self.out, " [object {object}]")?;
        }
        writeln!(self.out)?;

        if let Content::Bytes(bytes) = &item.content {
            for row in bytes.chunks(ROW).filter(|_| bytes.len() > ROW) {
                writeln!(self.out, "{:margin$}    {:indent$}{}", "", "", to_hex(row, " "))?;
            }
        }
        let mut section = 0;
        for child in &item.children {
            if child.section != section {
                section = child.section;
                writeln!(self.out, "{:margin$}    {:indent$}-- section {section}", "", "")?;
            }
            self.item(child, indent + 2)?;
        }
        Ok(())
    }

    fn value(&self, item: &Item<'_>) -> String {
        let value = match &item.content {
            Content::Null => "null".into(),
            Content::Unit => "()".into(),
            Content::Bool(value) => value.to_string(),
            Content::Unsigned(value) => value.to_string(),
            Content::Signed(value) => value.to_string(),
            Content::Float(value) => format!("{value:?}"),
            Content::Text(text) => quote(text),
            Content::Bytes(bytes) if (1..=ROW).contains(&bytes.len()) => format!("bytes {}", to_hex(bytes, " ")),
            Content::Bytes(bytes) => format!("{} bytes", bytes.len()),
            Content::Scalar { text, .. } if item.declared.is_some() => escape(text),
            Content::Scalar { kind, text, .. } => format!("{kind} {}", escape(text)),
            &Content::Varint(value) => format!("varint {value} (signed {})", unzigzag(value)),
            &Content::Fixed32(bits) => fixed("fixed32", bits.into(), (bits as i32).into(), f32::from_bits(bits)),
            &Content::Fixed64(bits) => fixed("fixed64", bits, bits as i64, f64::from_bits(bits)),
            Content::Reference(object) => match self.targets.get(object) {
                Some(Some(offset)) => format!("reference to object {object} at byte {offset}"),
                _ => format!("reference to object {object}, which is not there"),
            },
            Content::Record => "record".into(),
            Content::Variant(id) => format!("variant {id}"),
            Content::List => "list".into(),
            Content::Map => "map".into(),
            other => escape(&format!("{other:?}")),
        };
        match (item.variant, &item.content) {
            (Some(name), Content::Variant(_)) => format!("{value} {}", escape(name)),
            (Some(name), _) => format!("case {}, {value}", escape(name)),
            (None, _) => value,
        }
    }
}

fn label(item: &Item<'_>) -> String {
    let key = match (item.key, item.name) {
        (Key::Field(id), _) => id.to_string(),
        (Key::Hash(hash), _) => format!("hash {hash:08X}"),
        // A named item is a key or a value, and the two share a number.
        (Key::Item(position), Some(_)) => format!("[{}]", position / 2),
        (Key::Item(position), None) => format!("[{position}]"),
        _ => "root".into(),
    };
    // A tuple field's name is its index, which would be confused with the id beside it.
    match item.name.filter(|name| !name.bytes().all(|byte| byte.is_ascii_digit())) {
        Some(name) => format!("{key} {}", escape(name)),
        None => key,
    }
}

fn fixed(wire: &str, unsigned: u64, signed: i64, float: impl std::fmt::Debug) -> String {
    let signed = if signed < 0 { format!("signed {signed}, ") } else { String::new() };
    format!("{wire} {unsigned} ({signed}float {float:?})")
}
