//! The slots of Calltable and BinaryRecords, which only a type can take apart.

use std::ops::Range;

use polywire::{
    __private::{
        Kind, Style,
        schema::{Node, NodeKind, Section},
        tables::TableLayout,
    },
    ErrorKind,
    inspect::{Content, Key},
    schema::__tools::pointee_of,
};

use super::{
    item::Item,
    naming::{Namer, shortest},
};

/// What is known of a value's size.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    /// Nothing: others may follow it.
    Open,
    /// It fills a slot, which shows the width of a number.
    Slot,
    /// It fills a slot, and is an `Option` with no presence byte.
    BareSlot,
}

/// The bytes that are still to be read.
type Rest = Range<usize>;

/// Reads slots by the types of a lock.
pub struct Slots<'n, 'a> {
    namer: &'n mut Namer<'a>,
    layout: TableLayout,
}

impl<'a> Namer<'a> {
    pub fn slots(&mut self, layout: TableLayout) -> Slots<'_, 'a> {
        Slots { namer: self, layout }
    }
}

impl<'a> Slots<'_, 'a> {
    /// The message as a value of the root type, if it is one.
    pub fn whole_message(&mut self) -> Option<Item<'a>> {
        self.slot(0..self.namer.message.len(), 0, Fit::Open)
    }

    /// Replaces the guess at a slot's content, if the slot holds a value of the type.
    pub fn refine(&mut self, item: &mut Item<'a>, index: u32, omit_none: bool) {
        let len = match &item.content {
            Content::Fixed32(_) => 4,
            Content::Fixed64(_) => 8,
            Content::Bytes(bytes) => bytes.len(),
            Content::Text(text) => self.layout.length_width + text.len(),
            _ => return self.namer.name(item, index),
        };
        item.declared = Some(index);
        if let Some(value) =
            self.slot(item.offset..item.offset + len, index, if omit_none { Fit::BareSlot } else { Fit::Slot })
        {
            *item = Item { key: item.key, name: item.name, ..value };
        }
    }

    /// The value that fills these bytes.
    fn slot(&mut self, mut rest: Rest, index: u32, fit: Fit) -> Option<Item<'a>> {
        let may_be_padding = !self.layout.empty_slots && self.namer.message[rest.clone()] == [0];
        self.value(&mut rest, index, fit).filter(|_| rest.is_empty() || may_be_padding)
    }

    fn take(&self, rest: &mut Rest, len: usize) -> Option<&'a [u8]> {
        let bytes = self.namer.message[rest.clone()].get(..len)?;
        rest.start += len;
        Some(bytes)
    }

    fn unsigned(&self, rest: &mut Rest, width: usize) -> Option<u32> {
        Some(self.take(rest, width)?.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte)))
    }

    fn is_present(&self, rest: &mut Rest) -> Option<bool> {
        self.unsigned(rest, 1).filter(|&byte| byte <= 1).map(|byte| byte == 1)
    }

    fn value(&mut self, rest: &mut Rest, index: u32, fit: Fit) -> Option<Item<'a>> {
        let (offset, layout) = (rest.start, self.layout);
        let item = self.namer.descend(|namer| namer.slots(layout).read(rest, index, fit))?;
        Some(Item { offset, declared: Some(index), ..item })
    }

    fn read(&mut self, rest: &mut Rest, index: u32, fit: Fit) -> Option<Item<'a>> {
        let (own, leaf) = (&self.namer.types[index as usize], |content| Some(Item::new(0, content)));
        match (own.kind, own.style) {
            (NodeKind::Unit, _) => leaf(Content::Unit),
            (NodeKind::Scalar(kind), _) => leaf(self.number(rest, kind, fit)?),
            (NodeKind::Str, _) => {
                let len = self.unsigned(rest, self.layout.length_width)?;
                leaf(Content::Text(str::from_utf8(self.take(rest, len as usize)?).ok()?.into()))
            }
            (NodeKind::Shared, _) => self.value(rest, own.children[0], fit),
            (NodeKind::Option, _) => {
                let inner = self.pointee(own.children[0]);
                let is_record = inner.kind == NodeKind::Record && inner.style != Style::Tuple;
                let has_own_presence = is_record || matches!(inner.kind, NodeKind::Polymorphic | NodeKind::Dynamic);
                if fit == Fit::BareSlot || !self.layout.bare && has_own_presence || self.is_present(rest)? {
                    self.value(rest, own.children[0], if fit == Fit::BareSlot { Fit::Slot } else { fit })
                } else {
                    leaf(Content::Null)
                }
            }
            (NodeKind::List | NodeKind::Set | NodeKind::Array(_) | NodeKind::Map, _) => self.counted(rest, own),
            (NodeKind::Record, Style::Positional) if !self.layout.bare => match self.is_present(rest)? {
                true => self.bare(rest, Content::Record, &own.sections, true),
                false => leaf(Content::Null),
            },
            (NodeKind::Record, Style::Positional | Style::Tuple) => {
                self.bare(rest, Content::Record, &own.sections, false)
            }
            (NodeKind::Enum, Style::Positional | Style::Tuple) => {
                let id = self.unsigned(rest, self.layout.id_width(own.style))?;
                let variant = own.variant(id)?;
                Some(Item {
                    variant: Some(&variant.name),
                    ..self.bare(rest, Content::Variant(id), &variant.sections, false)?
                })
            }
            (NodeKind::Enum, _) if let Some(has_fields) = self.layout.has_fields_bit => {
                let word = self.unsigned(rest, size_of_val(&has_fields))?;
                let children = if word & has_fields != 0 { self.table(rest)?.children } else { Vec::new() };
                Some(self.named(Item { children, ..Item::new(0, Content::Variant(word & !has_fields)) }, index))
            }
            (NodeKind::Value, _) => None,
            _ => self.table(rest).map(|table| self.named(table, index)),
        }
    }

    fn named(&mut self, mut item: Item<'a>, index: u32) -> Item<'a> {
        self.namer.name(&mut item, index);
        item
    }

    fn number(&self, rest: &mut Rest, declared: Kind, fit: Fit) -> Option<Content> {
        // Another version may have written another width.
        let kind = self.layout.kind_of_size(declared, rest.len()).filter(|_| fit == Fit::Slot).unwrap_or(declared);
        let bytes = self.take(rest, self.layout.width(kind))?;
        if self.layout.in_ticks(kind) {
            let nanos = i128::from(i64::from_le_bytes(bytes.try_into().ok()?)) * 100;
            return Content::from_le_bytes(kind, &nanos.to_le_bytes()[..kind.width()]);
        }
        Content::from_le_bytes(kind, bytes).map(|content| shortest(content, kind))
    }

    fn counted(&mut self, rest: &mut Rest, own: &'a Node) -> Option<Item<'a>> {
        let count = match own.kind {
            NodeKind::Array(len) if self.layout.bare => len.try_into().ok()?,
            _ => self.unsigned(rest, self.layout.length_width)? as usize,
        };
        let is_map = own.kind == NodeKind::Map;
        if !is_map && self.namer.types[own.children[0] as usize].kind == NodeKind::Scalar(Kind::U8) {
            return Some(Item::new(0, Content::Bytes(self.take(rest, count)?.into())));
        }
        let mut children = Vec::new();
        for (position, &part) in (0..count).flat_map(|_| &own.children).enumerate() {
            let name = is_map.then(|| ["key", "value"][position % 2]);
            children.push(Item { key: Key::Item(position), name, ..self.value(rest, part, Fit::Open)? });
        }
        Some(Item { children, ..Item::new(0, if is_map { Content::Map } else { Content::List }) })
    }

    /// Fields with no table.
    fn bare(
        &mut self,
        rest: &mut Rest,
        content: Content,
        sections: &'a [Section],
        numbers_first: bool,
    ) -> Option<Item<'a>> {
        let mut fields: Vec<_> = sections.iter().flat_map(|section| &section.fields).collect();
        self.namer.spend(fields.len())?;
        if numbers_first {
            fields.sort_by_key(|field| !matches!(self.pointee(field.node).kind, NodeKind::Scalar(kind) if TableLayout::is_number(kind)));
        }
        let mut children = Vec::new();
        for field in fields {
            children.push(Item {
                key: Key::Field(field.id),
                name: Some(&field.name),
                ..self.value(rest, field.node, Fit::Open)?
            });
        }
        Some(Item { children, ..Item::new(0, content) })
    }

    /// What is behind any shared pointers, which is what the formats go by.
    fn pointee(&self, index: u32) -> &'a Node {
        pointee_of(self.namer.types, index)
    }

    /// The record that comes next, as the format alone sees it.
    fn table(&mut self, rest: &mut Rest) -> Option<Item<'a>> {
        let inspection = self.namer.format.inspect(&self.namer.message[rest.clone()], None);
        let len = match inspection.error {
            Some(error) => error.offset().filter(|_| error.kind() == ErrorKind::TrailingBytes)?,
            None => rest.len(),
        };
        self.namer.spend(len / 64)?;
        let table = Item::of(inspection.root?, rest.start);
        self.take(rest, len).map(|_| table)
    }
}
