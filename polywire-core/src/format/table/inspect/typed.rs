//! Inspects a slot whose type a schema gives, for `polywire inspect --schema`.
//!
//! A nested table comes back as the schema-less walk sees it. The command names its rows, and then
//! asks for each of their slots in turn.

use alloc::vec::Vec;
use core::ops::Range;

use super::{record, record_or_null};
use crate::{
    Limits,
    codec::{Options, Reader},
    error::{Error, ErrorKind, Result},
    format::table::{
        Fit, ReadDialect, Row, TableLayout, TableReader,
        read::{length, unsigned},
    },
    inspect::{Content, Key, Node, TreeBuilder},
    limits::Budget,
    scalar::{Kind, Number, ticks},
    schema::{Node as Type, NodeKind, Section},
    shape::Style,
};

/// Bounds the `Option`s and pointers around one type, since a hostile schema can loop.
const MAX_WRAPPERS: usize = 16;

/// One of the two table formats, chosen at run time.
#[derive(Clone, Copy)]
pub struct TableFormat {
    /// The id that holds a record's base, or the value of a polymorphic record.
    pub last_id: u32,
    /// The id that holds the type of a polymorphic record.
    pub type_id: u32,
    length_width: usize,
    inspect: fn(&mut SlotInspector<'_>, Request) -> Option<Node>,
}

impl TableFormat {
    pub(in crate::format::table) const fn of<D: ReadDialect>() -> Self {
        Self { last_id: D::LAST_ID, type_id: D::TYPE_ID, length_width: D::LAYOUT.length_width, inspect: inspect::<D> }
    }
}

/// Reads the slots of one message as the types of a schema.
pub struct SlotInspector<'a> {
    format: TableFormat,
    types: &'a [Type],
    message: &'a [u8],
    /// Shared by all slots, since a schema can ask for any number of values that take no bytes.
    budget: Budget,
}

struct Request {
    bytes: Range<usize>,
    type_index: u32,
    fit: Fit,
    omit_none: bool,
    depth: u32,
}

impl<'a> SlotInspector<'a> {
    /// `types` are the nodes of a schema, root first.
    pub fn new(format: TableFormat, types: &'a [Type], message: &'a [u8]) -> Self {
        let node = size_of::<Node>();
        let limits = Limits::default().with_memory(node << 20).with_memory_per_input_byte(8 * node);
        Self { format, types, message, budget: Budget::new(&limits, message.len()) }
    }

    /// The whole message, if it is a value of the root type with at most `depth` levels.
    pub fn root(&mut self, depth: u32) -> Option<Node> {
        let request = Request { bytes: 0..self.message.len(), type_index: 0, fit: Fit::Open, omit_none: false, depth };
        (self.format.inspect)(self, request)
    }

    /// The slot at `offset`, for which the schema-less walk gave `guess`, if it holds a value of the type.
    pub fn slot(
        &mut self,
        offset: usize,
        guess: &Content,
        type_index: u32,
        omit_none: bool,
        depth: u32,
    ) -> Option<Node> {
        let len = match guess {
            Content::Fixed32(_) => 4,
            Content::Fixed64(_) => 8,
            Content::Bytes(bytes) => bytes.len(),
            Content::Text(text) => self.format.length_width + text.len(),
            _ => return None,
        };
        (self.format.inspect)(
            self,
            Request { bytes: offset..offset + len, type_index, fit: Fit::Fills, omit_none, depth },
        )
    }
}

fn inspect<D: ReadDialect>(inspector: &mut SlotInspector<'_>, request: Request) -> Option<Node> {
    let Request { bytes: Range { start, end }, type_index, fit, omit_none, depth } = request;
    let (types, mut reader) = (inspector.types, TableReader::<D>::new(&Options::default(), inspector.message));
    let inspection = TreeBuilder::build(0, &Limits::default().with_depth(depth), |tree| {
        tree.paid_by(&mut inspector.budget, |tree| {
            reader.in_slot(Row { id: 0, start, end }, |reader| {
                Walk { reader, tree, types }.value(Key::Root, type_index, fit, omit_none)
            })
        })
    });
    inspection.root.filter(|_| inspection.error.is_none())
}

struct Walk<'a, 'de, D> {
    reader: &'a mut TableReader<'de, D>,
    tree: &'a mut TreeBuilder,
    types: &'a [Type],
}

impl<'a, D: ReadDialect> Walk<'a, '_, D> {
    /// With `omit_none`, the outermost `Option` has no presence byte.
    fn value(&mut self, key: Key, mut index: u32, fit: Fit, mut omit_none: bool) -> Result<()> {
        let node = Node::new(self.reader.input.position(), key, Content::Null);
        for _ in 0..MAX_WRAPPERS {
            let own = &self.types[index as usize];
            match own.kind {
                NodeKind::Shared => {}
                NodeKind::Option if core::mem::take(&mut omit_none) || self.has_own_presence(own.children[0]) => {}
                NodeKind::Option if self.reader.presence()? => {}
                NodeKind::Option => return self.tree.leaf(node),
                _ => return self.unwrapped(node, own, fit),
            }
            index = own.children[0];
        }
        Err(mismatch())
    }

    /// `node` is a null, with the value's offset and key.
    fn unwrapped(&mut self, node: Node, own: &'a Type, fit: Fit) -> Result<()> {
        let content = match (own.kind, own.style, D::LAYOUT.has_fields_bit) {
            (NodeKind::Unit, ..) => Content::Unit,
            (NodeKind::Scalar(kind), ..) => Content::of_number(self.number(kind, fit)?),
            (NodeKind::Str, ..) => Content::Text(self.reader.str(fit)?.into()),
            (NodeKind::List | NodeKind::Set | NodeKind::Array(_) | NodeKind::Map, ..) => return self.items(node, own),
            (NodeKind::Record, Style::Positional, _) if !D::LAYOUT.bare && !self.reader.presence()? => Content::Null,
            (NodeKind::Record, Style::Positional | Style::Tuple, _) => {
                let numbers_first = own.style == Style::Positional && !D::LAYOUT.bare;
                return self.fields(Node { content: Content::Record, ..node }, &own.sections, numbers_first);
            }
            (NodeKind::Enum, Style::Positional | Style::Tuple, _) => {
                let id = unsigned(&mut self.reader.input, D::LAYOUT.id_width(own.style))?;
                let variant = own.variant(id).ok_or_else(mismatch)?;
                return self.fields(Node { content: Content::Variant(id), ..node }, &variant.sections, false);
            }
            (NodeKind::Enum, _, Some(has_fields)) => match self.reader.input.scalar::<u32>()? {
                id if id & has_fields == 0 => Content::Variant(id),
                word => {
                    let node = Node { content: Content::Variant(word & !has_fields), ..node };
                    return record::<D>(self.tree, self.reader.input, node).map(|end| self.seek(end));
                }
            },
            (NodeKind::Value, ..) => return Err(mismatch()),
            _ => return record_or_null::<D>(self.tree, self.reader.input, node).map(|end| self.seek(end)),
        };
        self.tree.leaf(Node { content, ..node })
    }

    fn seek(&mut self, position: usize) {
        self.reader.input = self.reader.input.moved_to(position);
    }

    fn number(&mut self, declared: Kind, fit: Fit) -> Result<Number> {
        let input = &mut self.reader.input;
        // Another version of the type may have written another width.
        let kind =
            D::LAYOUT.kind_of_size(declared, input.remaining()).filter(|_| fit == Fit::Fills).unwrap_or(declared);
        if D::LAYOUT.in_ticks(kind) {
            return Ok(Number::new(kind, ticks::from_dotnet(kind, input.scalar()?)?));
        }
        Ok(Number::from_le_bytes(kind, input.take(kind.width())?))
    }

    fn items(&mut self, node: Node, own: &'a Type) -> Result<()> {
        let count = match own.kind {
            NodeKind::Array(len) if D::LAYOUT.bare => len.try_into().map_err(|_| mismatch())?,
            _ => length::<D>(&mut self.reader.input)?,
        };
        let is_map = own.kind == NodeKind::Map;
        if !is_map && self.types[own.children[0] as usize].kind == NodeKind::Scalar(Kind::U8) {
            return self.tree.leaf(Node { content: Content::Bytes(self.reader.input.take(count)?.into()), ..node });
        }
        let parts = (0..count).flat_map(|_| own.children.iter().copied());
        self.children(Node { content: if is_map { Content::Map } else { Content::List }, ..node }, parts.enumerate())
    }

    /// Fields with no table. Each is keyed by its position in the type, as in the marker formats.
    fn fields(&mut self, node: Node, sections: &'a [Section], numbers_first: bool) -> Result<()> {
        let mut fields: Vec<_> =
            sections.iter().flat_map(|section| &section.fields).map(|field| field.node).enumerate().collect();
        self.tree.budget.charge_each(fields.len(), Budget::STEP)?;
        if numbers_first {
            let is_number = |own: &Type| matches!(own.kind, NodeKind::Scalar(kind) if TableLayout::is_number(kind));
            fields.sort_by_key(|&(_, index)| !is_number(self.pointee(index)));
        }
        self.children(node, fields.into_iter())
    }

    fn children(&mut self, node: Node, parts: impl Iterator<Item = (usize, u32)>) -> Result<()> {
        self.tree.open(node)?;
        for (position, index) in parts {
            self.value(Key::Item(position), index, Fit::Open, false)?;
        }
        self.tree.close();
        Ok(())
    }

    /// Whether an `Option` of this type uses the type's own presence byte, as BinaryRecords' records do.
    fn has_own_presence(&self, index: u32) -> bool {
        let own = self.pointee(index);
        let is_record = own.kind == NodeKind::Record && own.style != Style::Tuple;
        !D::LAYOUT.bare && (is_record || matches!(own.kind, NodeKind::Polymorphic | NodeKind::Dynamic))
    }

    /// The type behind any shared pointers, and behind the 1-tuple that a schema puts between two of them.
    fn pointee(&self, index: u32) -> &'a Type {
        let types = self.types;
        let behind = |outer: &&Type| {
            let body = (outer.kind == NodeKind::Shared).then(|| &types[outer.children[0] as usize])?;
            Some(match body.sections.first().map(|section| &section.fields[..]) {
                Some([only]) if body.style == Style::Tuple => &types[only.node as usize],
                _ => body,
            })
        };
        let own = &types[index as usize];
        core::iter::successors(Some(own), behind).take(MAX_WRAPPERS).last().unwrap_or(own)
    }
}

/// Never shown: the command falls back on the schema-less guess.
fn mismatch() -> Error {
    Error::fixed(ErrorKind::TypeMismatch, "the slot does not hold a value of its type")
}
