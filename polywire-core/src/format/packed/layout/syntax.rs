//! The bytes of a schema: its nodes one after another, in the order of their first mention.

use alloc::{boxed::Box, vec::Vec};

use hashbrown::HashMap;

use super::{LayoutNode, NodeId, OPEN, Section};
use crate::{
    buffer::{Input, push_leb128},
    error::{Result, error},
    scalar::Kind,
    shape::TypeTag,
};

// A scalar's code is its kind's discriminant.
const UNIT: u8 = 0x20;
const STR: u8 = 0x21;
const OPTION: u8 = 0x22;
const LIST: u8 = 0x23;
const ARRAY: u8 = 0x24;
const MAP: u8 = 0x25;
const RECORD: u8 = 0x26;
const ENUM: u8 = 0x27;
const POLYMORPHIC: u8 = 0x28;
const SHARED: u8 = 0x29;
const OPEN_VALUE: u8 = 0x2A;
/// Plus the discriminant of the integer's kind.
const VARINT: u8 = 0x30;

/// Writes the nodes that `root` reaches, breadth first, each replaced by its `representative`.
pub(super) fn write_from(nodes: &[LayoutNode], root: NodeId, representative: impl Fn(NodeId) -> NodeId) -> Vec<u8> {
    let mut order = alloc::vec![representative(root)];
    let mut numbers = HashMap::<NodeId, NodeId>::from([(order[0], 0)]);
    let (mut bytes, mut written) = (Vec::new(), 0);
    while let Some(&node) = order.get(written) {
        write_node(nodes.get(node as usize).unwrap_or(&LayoutNode::Open), &mut bytes, &mut |child| {
            *numbers.entry(representative(child)).or_insert_with_key(|&child| {
                order.push(child);
                order.len() as NodeId - 1
            })
        });
        written += 1;
    }
    bytes
}

pub(super) fn write_node(node: &LayoutNode, bytes: &mut Vec<u8>, number: &mut dyn FnMut(NodeId) -> NodeId) {
    let mut put = |code: u8, values: &[u64]| {
        bytes.push(code);
        values.iter().for_each(|&value| push_leb128(bytes, value));
    };
    match node {
        LayoutNode::Scalar(kind) => put(*kind as u8, &[]),
        LayoutNode::Varint(kind) => put(VARINT + *kind as u8, &[]),
        LayoutNode::Unit => put(UNIT, &[]),
        LayoutNode::Str => put(STR, &[]),
        LayoutNode::Open => put(OPEN_VALUE, &[]),
        LayoutNode::Option(inner) => put(OPTION, &[number(*inner).into()]),
        LayoutNode::List(item) => put(LIST, &[number(*item).into()]),
        LayoutNode::Shared(body) => put(SHARED, &[number(*body).into()]),
        LayoutNode::Array(len, item) => put(ARRAY, &[*len, number(*item).into()]),
        LayoutNode::Map(key, value) => put(MAP, &[number(*key).into(), number(*value).into()]),
        LayoutNode::Record(sections) => {
            put(RECORD, &[]);
            write_sections(sections, bytes, number);
        }
        LayoutNode::Enum { open, variants } => {
            put(ENUM, &[flagged(variants.len(), *open)]);
            for (id, sections) in variants {
                push_leb128(bytes, (*id).into());
                write_sections(sections, bytes, number);
            }
        }
        LayoutNode::Polymorphic { open, cases } => {
            put(POLYMORPHIC, &[flagged(cases.len(), *open)]);
            for (tag, payload) in cases {
                write_tag(tag, bytes);
                push_leb128(bytes, number(*payload).into());
            }
        }
    }
}

fn flagged(count: usize, flag: bool) -> u64 {
    (count as u64) << 1 | u64::from(flag)
}

fn write_sections(sections: &[Section], bytes: &mut Vec<u8>, number: &mut dyn FnMut(NodeId) -> NodeId) {
    push_leb128(bytes, sections.len() as u64);
    for section in sections {
        push_leb128(bytes, flagged(section.fields.len(), section.has_unknown_slot));
        for &(id, node) in &section.fields {
            push_leb128(bytes, id.into());
            push_leb128(bytes, number(node).into());
        }
    }
}

pub(in super::super) fn write_tag(tag: &TypeTag<'_>, bytes: &mut Vec<u8>) {
    let (form, number, name): (u64, u64, &str) = match tag {
        TypeTag::Untyped => (0, 0, ""),
        TypeTag::Builtin(id) => (1, (*id).into(), ""),
        TypeTag::Id(id) => (2, (*id).into(), ""),
        TypeTag::Name(name) => (3, name.len() as u64, name),
    };
    push_leb128(bytes, number << 2 | form);
    bytes.extend_from_slice(name.as_bytes());
}

pub(in super::super) fn read_tag<'de>(input: &mut Input<'de>) -> Result<TypeTag<'de>> {
    let word = input.leb128()?;
    let number = u32::try_from(word >> 2).map_err(|_| error!(Malformed, "a type id or name passes 32 bits"))?;
    Ok(match word & 3 {
        0 => TypeTag::Untyped,
        1 => TypeTag::Builtin(number),
        2 => TypeTag::Id(number),
        _ => TypeTag::Name(input.utf8(number as usize)?.into()),
    })
}

struct Parser<'a> {
    input: Input<'a>,
    /// The highest node that has been mentioned.
    highest: NodeId,
}

pub(super) fn read_nodes(bytes: &[u8]) -> Result<Vec<LayoutNode>> {
    let (mut parser, mut nodes) = (Parser { input: Input::new(bytes), highest: 0 }, Vec::new());
    let fault = |cause: &str, at: usize| error!(Malformed, "the schema is damaged at its byte {at}: {cause}");
    while nodes.len() <= parser.highest as usize {
        let start = parser.input.position();
        nodes.push(parser.node().map_err(|error| fault(error.message(), start))?);
    }
    if parser.input.remaining() == 0 {
        Ok(nodes)
    } else {
        Err(fault("nothing mentions the types from here on", parser.input.position()))
    }
}

impl Parser<'_> {
    fn node(&mut self) -> Result<LayoutNode> {
        Ok(match self.input.byte()? {
            UNIT => LayoutNode::Unit,
            STR => LayoutNode::Str,
            OPEN_VALUE => LayoutNode::Open,
            OPTION => LayoutNode::Option(self.child()?),
            LIST => LayoutNode::List(self.child()?),
            SHARED => LayoutNode::Shared(self.child()?),
            ARRAY => LayoutNode::Array(self.input.leb128()?, self.child()?),
            MAP => LayoutNode::Map(self.child()?, self.child()?),
            RECORD => LayoutNode::Record(self.sections()?),
            ENUM => self.by_id(Self::sections).map(|(open, variants)| LayoutNode::Enum { open, variants })?,
            POLYMORPHIC => {
                let word = self.input.leb128()?;
                let cases = (0..word >> 1).map(|_| Ok((read_tag(&mut self.input)?.into_owned(), self.child()?)));
                LayoutNode::Polymorphic { open: word & 1 == 1, cases: cases.collect::<Result<_>>()? }
            }
            code => match [0, VARINT].map(|first| Kind::ALL.get(usize::from(code.wrapping_sub(first)))) {
                [Some(&kind), _] => LayoutNode::Scalar(kind),
                [_, Some(&kind)] if kind.is_wide_integer() => LayoutNode::Varint(kind),
                _ => return Err(error!(Malformed, "{code:#04x} is no type")),
            },
        })
    }

    fn child(&mut self) -> Result<NodeId> {
        let node = self.input.leb128()?;
        if node > u64::from(self.highest) + 1 || node >= OPEN.into() {
            return Err(error!(Malformed, "type {node} is mentioned out of order"));
        }
        self.highest = self.highest.max(node as NodeId);
        Ok(node as NodeId)
    }

    fn sections(&mut self) -> Result<Box<[Section]>> {
        (0..self.input.leb128()?)
            .map(|_| self.by_id(Self::child).map(|(has_unknown_slot, fields)| Section { has_unknown_slot, fields }))
            .collect()
    }

    /// A count with a flag, then that many entries under ascending ids.
    fn by_id<T>(&mut self, entry: fn(&mut Self) -> Result<T>) -> Result<(bool, ById<T>)> {
        let word = self.input.leb128()?;
        let mut least = 0;
        let entries = (0..word >> 1).map(|_| {
            let id = self.input.leb128()?;
            if !(least..=u32::MAX.into()).contains(&id) {
                return Err(error!(Malformed, "the id {id} is out of order or passes 32 bits"));
            }
            least = id + 1;
            Ok((id as u32, entry(self)?))
        });
        Ok((word & 1 == 1, entries.collect::<Result<_>>()?))
    }
}

type ById<T> = Box<[(u32, T)]>;
