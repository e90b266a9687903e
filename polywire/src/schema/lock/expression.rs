//! Built-in types, which a lock writes inline as expressions such as `list<u8>`.

use alloc::{format, string::ToString, vec, vec::Vec};

use polywire_core::__private::{
    Absence, Kind, Style,
    schema::{Caveat, Field, Flavor, Node, NodeKind, Section, Variant},
};

/// The word that begins a type, and the types between its angle brackets.
pub(in super::super) struct TypeExpr {
    pub word: &'static str,
    pub arguments: Vec<u32>,
}

/// The eighth field of a longer tuple holds the rest.
const MAX_TUPLE: usize = 8;

const SIMPLE_WORDS: [(&str, NodeKind); 10] = [
    ("unit", NodeKind::Unit),
    ("string", NodeKind::Str),
    ("dyn", NodeKind::Dynamic),
    ("value", NodeKind::Value),
    ("option", NodeKind::Option),
    ("list", NodeKind::List),
    ("set", NodeKind::Set),
    ("array", NodeKind::Array(0)),
    ("map", NodeKind::Map),
    ("shared", NodeKind::Shared),
];

/// Each flavor's word, the word of the type that it is written as, and how many times that type
/// takes the flavor's argument: `range<T>` is a `tuple<T, T>`.
const FLAVORS: [(&str, Flavor, &str, usize); 8] = [
    ("bf16", Flavor::Bf16, "f32", 0),
    ("duration", Flavor::Duration, "span", 0),
    ("casper_uint", Flavor::CasperUint, "list", 1),
    ("range", Flavor::Range, "tuple", 2),
    ("range_inclusive", Flavor::RangeInclusive, "tuple", 2),
    ("range_from", Flavor::RangeFrom, "tuple", 1),
    ("range_to", Flavor::RangeTo, "tuple", 1),
    ("range_to_inclusive", Flavor::RangeToInclusive, "tuple", 1),
];

/// The integers of a `compact` type. `varint` alone is no built-in word, since a lock may have a type of that name.
const VARINTS: [(&str, Kind); 8] = [
    ("varint<u16>", Kind::U16),
    ("varint<u32>", Kind::U32),
    ("varint<u64>", Kind::U64),
    ("varint<u128>", Kind::U128),
    ("varint<i16>", Kind::I16),
    ("varint<i32>", Kind::I32),
    ("varint<i64>", Kind::I64),
    ("varint<i128>", Kind::I128),
];

/// A type's expression, unless it needs a definition of its own.
pub(in super::super) fn spelling(node: &Node) -> Option<TypeExpr> {
    let mut spelling = written_as(node)?;
    if let Some(&(word, ..)) = FLAVORS.iter().find(|flavor| flavor.1 == node.flavor) {
        spelling.word = word;
        spelling.arguments.truncate(1);
    }
    if node.flavor == Flavor::Varint {
        spelling.word = VARINTS.iter().find(|varint| NodeKind::Scalar(varint.1) == node.kind)?.0;
    }
    Some(spelling)
}

/// The expression of what a type is written as, ignoring its flavor.
pub(in super::super) fn written_as(node: &Node) -> Option<TypeExpr> {
    let fields = |sections: &[Section], first_id: u32| match sections {
        [section] if section.fields.len() <= MAX_TUPLE => (section.fields.iter().zip(first_id..))
            .map(|(field, id)| (field.id == id && field.absence == Absence::Empty).then_some(field.node))
            .collect::<Option<Vec<_>>>()
            .filter(|nodes| !nodes.is_empty()),
        _ => None,
    };
    let (word, arguments) = match (node.kind, node.style, &node.variants[..]) {
        (NodeKind::Scalar(kind), ..) => (kind.name(), Vec::new()),
        (NodeKind::Option, ..) if node.caveat == Caveat::Weak => ("weak", node.children.clone()),
        (NodeKind::Array(_), ..) => ("array", node.children.clone()),
        (NodeKind::Dynamic, ..) if !node.cases.is_empty() => return None,
        (NodeKind::Record, Style::Tuple, _) => match fields(&node.sections, 0) {
            Some(inner) if inner.len() == 1 => ("wrap", inner),
            _ => ("tuple", fields(&node.sections, 1)?),
        },
        (NodeKind::Enum, Style::Tuple, [error, ok]) => {
            ("result", [fields(&ok.sections, 1)?, fields(&error.sections, 2)?].concat())
        }
        (kind, ..) => (SIMPLE_WORDS.iter().find(|word| word.1 == kind)?.0, node.children.clone()),
    };
    Some(TypeExpr { word, arguments })
}

/// Whether a word begins a built-in type, so that a type of that name needs quotes.
pub(super) fn is_built_in(word: &str) -> bool {
    matches!(word, "weak" | "wrap" | "tuple" | "result")
        || kind_of(word).is_some()
        || FLAVORS.iter().any(|flavor| flavor.0 == word)
}

fn kind_of(word: &str) -> Option<NodeKind> {
    let scalar = || Kind::ALL.into_iter().find(|kind| kind.name() == word).map(NodeKind::Scalar);
    SIMPLE_WORDS.iter().find(|plain| plain.0 == word).map(|plain| plain.1).or_else(scalar)
}

/// The reverse of [`spelling`]; `len` is that of an array. An error shows the right form.
pub(super) fn node_of(word: &str, arguments: &[u32], len: u64) -> Result<Node, alloc::string::String> {
    if let Some(&(_, flavor, plain, uses)) = FLAVORS.iter().find(|flavor| flavor.0 == word) {
        if arguments.len() != uses.min(1) {
            return Err(if uses == 0 { format!("`{word}`") } else { format!("`{word}<T>`") });
        }
        return node_of(plain, &arguments.repeat(uses), len).map(|node| Node { name: word.into(), flavor, ..node });
    }
    if let Some(&(_, kind)) = VARINTS.iter().find(|varint| varint.0 == word) {
        return Ok(Node { flavor: Flavor::Varint, ..Node::new(kind.name(), NodeKind::Scalar(kind)) });
    } else if word.starts_with("varint") {
        return Err("`varint<u32>`, with an integer of 16 to 128 bits".into());
    }
    let section = |nodes: &[u32], first_id: u32| {
        let fields = nodes.iter().zip(0..).map(|(&node, index)| bare_field(first_id + index, &index.to_string(), node));
        vec![Section { fields: fields.collect(), ..empty_section() }]
    };
    let mut node = Node::new(word, kind_of(word).unwrap_or(NodeKind::Record));
    match (word, node.kind, arguments) {
        ("wrap", _, [_]) => (node.style, node.sections) = (Style::Tuple, section(arguments, 0)),
        ("tuple", _, [_, ..]) if arguments.len() <= MAX_TUPLE => {
            (node.style, node.sections) = (Style::Tuple, section(arguments, 1))
        }
        ("result", _, &[ok, error]) => {
            (node.kind, node.style) = (NodeKind::Enum, Style::Tuple);
            node.variants = vec![
                Variant { id: 0, name: "Err".into(), sections: section(&[error], 2), reserved: Vec::new() },
                Variant { id: 1, name: "Ok".into(), sections: section(&[ok], 1), reserved: Vec::new() },
            ];
        }
        ("weak", _, [_]) => {
            (node.kind, node.caveat, node.children) = (NodeKind::Option, Caveat::Weak, arguments.into())
        }
        ("array", _, [_]) => (node.kind, node.children) = (NodeKind::Array(len), arguments.into()),
        ("option" | "list" | "set" | "shared", _, [_]) | ("map", _, [_, _]) => node.children = arguments.into(),
        (_, NodeKind::Scalar(_) | NodeKind::Unit | NodeKind::Str | NodeKind::Dynamic | NodeKind::Value, rest) => {
            return if rest.is_empty() { Ok(node) } else { Err(format!("`{word}`")) };
        }
        ("tuple", ..) => return Err(format!("`tuple<A, B>`, with 1 to {MAX_TUPLE} types")),
        ("map" | "result", ..) => return Err(format!("`{word}<A, B>`")),
        _ => return Err(format!("`{word}<T>`")),
    }
    Ok(node)
}

pub(super) fn empty_section() -> Section {
    Section { fields: Vec::new(), keeps_unknown: false, reserved: Vec::new() }
}

pub(super) fn bare_field(id: u32, name: &str, node: u32) -> Field {
    Field {
        id,
        name: name.into(),
        wire_name: name.into(),
        node,
        absence: Absence::Empty,
        omit_none: false,
        dense: false,
        default: "".into(),
        omit_default: false,
    }
}
