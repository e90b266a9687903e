//! Adds a lock's names and types to the tree of a message. A value that does not fit its type is left as it is.

use std::collections::HashMap;

use polywire::{
    __private::{
        Kind, Style, TypeTag,
        schema::{Field, Node, NodeKind, Section},
        tables::SlotInspector,
    },
    format::{AcBinary, Hyperion},
    inspect::{Content, Key},
    schema::__tools::{answers_to, core_of},
};

use super::item::Item;
use crate::formats::Format;

/// These bound the work, since a hostile lock can describe any depth and any number of zero-length values.
const MAX_DEPTH: u32 = 600;
const SPARE_STEPS: usize = 1 << 20;

pub struct Namer<'a> {
    pub format: Format,
    pub types: &'a [Node],
    pub message: &'a [u8],
    /// Present if the format has tables, whose slots only a type can take apart.
    slots: Option<SlotInspector<'a>>,
    depth: u32,
    steps: usize,
    /// AcBinary's fields by the hashes of their names, for each list of sections.
    by_hash: HashMap<*const Section, HashMap<u32, &'a Field>>,
}

impl<'a> Namer<'a> {
    pub fn new(format: Format, types: &'a [Node], message: &'a [u8]) -> Self {
        let slots = format.tables().map(|tables| SlotInspector::new(tables, types, message));
        Self {
            format,
            types,
            message,
            slots,
            depth: 0,
            steps: SPARE_STEPS + 8 * message.len(),
            by_hash: HashMap::new(),
        }
    }

    pub fn root(&mut self, root: &mut Item<'a>) {
        // A Packed message with a trailer is a list of its body and the trailer's objects.
        match root.children.first_mut().filter(|first| first.key == Key::Root) {
            Some(body) => self.name(body, 0),
            None => self.name(root, 0),
        }
    }

    /// The message of a table format as a value of the root type, if it is one.
    pub fn whole_message(&mut self) -> Option<Item<'a>> {
        let mut root = Item::of(self.slots.as_mut()?.root(MAX_DEPTH)?);
        self.name(&mut root, 0);
        Some(root)
    }

    /// Names a field. In a table, its content was a guess, which gives way to the value that the type reads.
    fn field(&mut self, item: &mut Item<'a>, index: u32, omit_none: bool) {
        if let Some(slots) = self.slots.as_mut().filter(|_| !matches!(item.content, Content::Record | Content::Null)) {
            item.declared = Some(index);
            let Some(value) = slots.slot(item.offset, &item.content, index, omit_none, MAX_DEPTH - self.depth) else {
                return;
            };
            *item = Item { key: item.key, name: item.name, ..Item::of(value) };
        }
        self.name(item, index);
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps = self.steps.saturating_sub(steps);
        (self.steps > 0).then_some(())
    }

    /// Runs one step deeper, if the limits allow it.
    pub fn descend<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.spend(1).filter(|()| self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// The type at `index`, without any `Option` or shared pointer around it.
    pub fn core(&self, index: u32) -> &'a Node {
        core_of(self.types, index)
    }

    pub fn name(&mut self, item: &mut Item<'a>, index: u32) {
        item.declared = Some(index);
        if !matches!(item.content, Content::Null | Content::Reference(_)) {
            self.descend(|this| this.name_parts(item, this.core(index)));
        }
    }

    fn name_parts(&mut self, item: &mut Item<'a>, own: &'a Node) -> Option<()> {
        match (own.kind, self.format) {
            (NodeKind::Polymorphic | NodeKind::Dynamic, _) => self.case(item, own)?,
            (NodeKind::Enum, _) => self.variant(item, own)?,
            (NodeKind::Record, _) => self.fields(&mut item.children, &own.sections, own.style),
            (_, Format::Orleans) => self.orleans(item, own)?,
            (NodeKind::Scalar(kind), _) => item.content = self.scalar(&item.content, kind)?,
            (NodeKind::List | NodeKind::Set | NodeKind::Array(_) | NodeKind::Map, _) => {
                if let (Content::Bytes(block), Some(kind)) = (&item.content, item.type_id.and_then(Kind::with_type_id))
                {
                    (item.children, item.content) = (dense_items(block, kind, |_| item.offset)?, Content::List);
                }
                let is_listed = matches!(item.content, Content::List | Content::Map);
                self.items(is_listed.then_some(&mut item.children)?, own);
            }
            _ => {}
        }
        Some(())
    }

    /// A scalar that its format writes as another kind.
    fn scalar(&self, content: &Content, kind: Kind) -> Option<Content> {
        match content {
            &Content::Float(value) => Some(shortest(Content::Float(value), kind)),
            // A value that no marker can hold is written as bytes: its kind, then its little-endian bits.
            Content::Bytes(bytes) => Content::from_le_bytes(kind, bytes.strip_prefix(&[kind as u8])?),
            &Content::Signed(value) if kind.converts_to(Kind::U8) => value.try_into().ok().map(Content::Unsigned),
            _ if self.format == Format::Hyperion => Hyperion::integer_as(content, kind),
            _ => None,
        }
    }

    /// The items of a sequence, or the keys and values of a map in turn.
    pub fn items(&mut self, items: &mut [Item<'a>], own: &'a Node) {
        for (position, item) in items.iter_mut().enumerate() {
            let part = position % own.children.len();
            (item.key, item.name) = (Key::Item(position), (own.kind == NodeKind::Map).then(|| ["key", "value"][part]));
            self.name(item, own.children[part]);
        }
    }

    pub fn fields(&mut self, items: &mut [Item<'a>], sections: &'a [Section], style: Style) {
        self.fields_from(items, sections, style, 0);
    }

    /// The sections of `items` count from `first_section`.
    pub fn fields_from(&mut self, items: &mut [Item<'a>], sections: &'a [Section], style: Style, first_section: u32) {
        let base_id = self.format.base_id();
        for item in items {
            let field = match (item.key, sections.split_last()) {
                (Key::Field(id), Some((_, earlier @ [_, ..]))) if Some(id) == base_id => {
                    item.name = Some("base");
                    self.fields(&mut item.children, earlier, style);
                    continue;
                }
                (Key::Field(id), last) => {
                    let by_position = || sections.get(item.section.checked_sub(first_section)? as usize);
                    let section = if base_id.is_some() { last.map(|(last, _)| last) } else { by_position() };
                    section.and_then(|section| Field::find(&section.fields, id))
                }
                (Key::Hash(hash), _) => self.hashed(sections, style).get(&hash).copied(),
                // Outside Orleans and Packed, the fields of tuples and positional structs come as a list.
                (Key::Item(position), _) if style != Style::Keyed => sections
                    .iter()
                    .flat_map(|section| &section.fields)
                    .nth(position)
                    .inspect(|field| item.key = Key::Field(field.id)),
                _ => None,
            };
            let Some(field) = field else { continue };
            item.name = Some(&*field.name).filter(|name| !name.is_empty());
            if style == Style::Keyed {
                self.field(item, field.node, field.omit_none)
            } else {
                self.name(item, field.node)
            }
        }
    }

    fn hashed(&mut self, sections: &'a [Section], style: Style) -> &HashMap<u32, &'a Field> {
        self.by_hash.entry(sections.as_ptr()).or_insert_with(|| {
            let fields = sections
                .iter()
                .enumerate()
                .flat_map(|(index, section)| section.fields.iter().map(move |field| (index, field)));
            fields.map(|(section, field)| (AcBinary::hash_of(field, style, section), field)).collect()
        })
    }

    fn variant(&mut self, item: &mut Item<'a>, own: &'a Node) -> Option<()> {
        let (id, first_section) = match (&item.content, self.format) {
            (&Content::Variant(id), _) => (id, 0),
            (_, Format::Orleans) => self.orleans_variant(item, own)?,
            (&Content::Signed(id), _) => (id.try_into().ok()?, 0),
            (&Content::Unsigned(id), _) => (id.try_into().ok()?, 0),
            (Content::Record, Format::Calltable) => {
                let first = item.children.first_mut().filter(|first| first.key == Key::Field(0))?;
                let Content::Bytes(bytes) = &first.content else { return None };
                let [id] = bytes[..] else { return None };
                (first.name, first.content) = (Some("variant"), Content::Unsigned(id.into()));
                (id.into(), 0)
            }
            _ => return None,
        };
        item.content = Content::Variant(id);
        let variant = own.variant(id)?;
        item.variant = Some(&variant.name);
        self.fields_from(&mut item.children, &variant.sections, own.style, first_section);
        Some(())
    }

    fn case(&mut self, item: &mut Item<'a>, own: &'a Node) -> Option<()> {
        let tag = match (item.type_id, &item.type_name) {
            (Some(id), Some(_)) => TypeTag::Builtin(id),
            (Some(id), None) => TypeTag::Id(id),
            (None, Some(name)) => TypeTag::Name(name.into()),
            (None, None) => TypeTag::Untyped,
        };
        self.spend(own.cases.len() / 64)?;
        let case = match tag {
            TypeTag::Untyped => own.cases.get(own.default? as usize)?,
            _ => own.cases.iter().find(|case| answers_to(self.types, case, &tag))?,
        };
        item.variant = Some(&case.name);
        // A format with tables puts the type and the value under its two highest ids.
        match (&mut item.children[..], self.format.tables()) {
            ([tag, value], Some(tables))
                if (tag.key, value.key) == (Key::Field(tables.type_id), Key::Field(tables.last_id)) =>
            {
                (tag.name, value.name) = (Some("type"), Some("value"));
                self.field(value, case.node, false);
                Some(())
            }
            _ => self.descend(|this| this.name_parts(item, this.core(case.node))),
        }
    }
}

/// The numbers in a `dense` block; `offset` maps a position in the block to one in the message.
pub fn dense_items<'a>(block: &[u8], kind: Kind, offset: impl Fn(usize) -> usize) -> Option<Vec<Item<'a>>> {
    let number = |(position, bytes)| {
        let content = shortest(Content::from_le_bytes(kind, bytes)?, kind);
        Some(Item { key: Key::Item(position), ..Item::new(offset(position * kind.width()), content) })
    };
    block.chunks(kind.width()).enumerate().map(number).collect()
}

/// Makes a widened `f32` print as the `f32` would: 0.1, not 0.10000000149011612.
pub fn shortest(content: Content, kind: Kind) -> Content {
    match content {
        Content::Float(value) if kind == Kind::F32 && f64::from(value as f32) == value => {
            Content::Float((value as f32).to_string().parse().unwrap_or(value))
        }
        content => content,
    }
}
