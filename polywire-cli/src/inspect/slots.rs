//! The slots of Calltable and BinaryRecords, which only a type can take apart.

use std::ops::Range;

use polywire::{
    __private::{
        Kind, Style,
        schema::{Node, NodeKind, Section},
    },
    ErrorKind,
    inspect::{Content, Key},
};

use super::{
    item::Item,
    naming::{Namer, shortest},
};
use crate::formats::Format;

/// Set in the id of a BinaryRecords variant whose fields follow.
const HAS_FIELDS: u32 = 1 << 31;

/// What is known of a value's size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// Nothing: others may follow it.
    Open,
    /// It fills a slot, which shows the width of a number.
    Slot,
    /// It fills a slot, and is an `Option` with no presence byte.
    BareSlot,
}

/// The bytes that are still to be read.
type Rest = Range<usize>;

impl<'a> Namer<'a> {
    /// Replaces the guess at a slot's content, if the slot holds a value of the type.
    pub fn refine_slot(&mut self, item: &mut Item<'a>, index: u32, omit_none: bool) {
        let len = match &item.content {
            Content::Fixed32(_) => 4,
            Content::Fixed64(_) => 8,
            Content::Bytes(bytes) => bytes.len(),
            Content::Text(text) => self.length_width() + text.len(),
            _ => return self.name(item, index),
        };
        item.declared = Some(index);
        if let Some(value) =
            self.slot(item.offset..item.offset + len, index, if omit_none { Fit::BareSlot } else { Fit::Slot })
        {
            *item = Item { key: item.key, name: item.name, ..value };
        }
    }

    /// The value that fills these bytes.
    pub fn slot(&mut self, mut rest: Rest, index: u32, fit: Fit) -> Option<Item<'a>> {
        let len = rest.len();
        // Calltable pads a value of no bytes with a zero.
        self.value(&mut rest, index, fit).filter(|_| rest.is_empty() || len == 1 && self.message[rest] == [0])
    }

    fn is_calltable(&self) -> bool {
        self.format == Format::Calltable
    }

    fn length_width(&self) -> usize {
        if self.is_calltable() { 4 } else { 2 }
    }

    fn take(&self, rest: &mut Rest, len: usize) -> Option<&'a [u8]> {
        let bytes = self.message[rest.clone()].get(..len)?;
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
        let offset = rest.start;
        let item = self.descend(|this| this.read(rest, index, fit))?;
        Some(Item { offset, declared: Some(index), ..item })
    }

    fn read(&mut self, rest: &mut Rest, index: u32, fit: Fit) -> Option<Item<'a>> {
        let (own, leaf) = (&self.types[index as usize], |content| Some(Item::new(0, content)));
        match (own.kind, own.style) {
            (NodeKind::Unit, _) => leaf(Content::Unit),
            (NodeKind::Scalar(kind), _) => leaf(self.number(rest, kind, fit)?),
            (NodeKind::Str, _) => {
                let len = self.unsigned(rest, self.length_width())?;
                leaf(Content::Text(str::from_utf8(self.take(rest, len as usize)?).ok()?.into()))
            }
            (NodeKind::Shared, _) => self.value(rest, own.children[0], fit),
            (NodeKind::Option, _) => {
                let inner = self.core(own.children[0]);
                let is_record = inner.kind == NodeKind::Record && inner.style != Style::Tuple;
                let has_own_presence = is_record || matches!(inner.kind, NodeKind::Polymorphic | NodeKind::Dynamic);
                if fit == Fit::BareSlot || !self.is_calltable() && has_own_presence || self.is_present(rest)? {
                    self.value(rest, own.children[0], if fit == Fit::BareSlot { Fit::Slot } else { fit })
                } else {
                    leaf(Content::Null)
                }
            }
            (NodeKind::List | NodeKind::Set | NodeKind::Array(_) | NodeKind::Map, _) => self.counted(rest, own),
            (NodeKind::Record, Style::Positional) if !self.is_calltable() => match self.is_present(rest)? {
                true => self.bare(rest, Content::Record, &own.sections, true),
                false => leaf(Content::Null),
            },
            (NodeKind::Record, Style::Positional | Style::Tuple) => {
                self.bare(rest, Content::Record, &own.sections, false)
            }
            (NodeKind::Enum, Style::Positional | Style::Tuple) => {
                let id = self.unsigned(rest, if own.style == Style::Tuple || self.is_calltable() { 1 } else { 4 })?;
                let variant = &own.variants[own.variants.binary_search_by_key(&id, |variant| variant.id).ok()?];
                Some(Item {
                    variant: Some(&variant.name),
                    ..self.bare(rest, Content::Variant(id), &variant.sections, false)?
                })
            }
            (NodeKind::Enum, _) if !self.is_calltable() => {
                let word = self.unsigned(rest, 4)?;
                let children = if word >= HAS_FIELDS { self.table(rest)?.children } else { Vec::new() };
                Some(self.named(Item { children, ..Item::new(0, Content::Variant(word & !HAS_FIELDS)) }, index))
            }
            (NodeKind::Value, _) => None,
            _ => self.table(rest).map(|table| self.named(table, index)),
        }
    }

    fn named(&mut self, mut item: Item<'a>, index: u32) -> Item<'a> {
        self.name(&mut item, index);
        item
    }

    fn number(&self, rest: &mut Rest, declared: Kind, fit: Fit) -> Option<Content> {
        if declared == Kind::Span && !self.is_calltable() {
            let ticks = i64::from_le_bytes(self.take(rest, 8)?.try_into().ok()?);
            return Content::from_le_bytes(declared, &(i128::from(ticks) * 100).to_le_bytes()[..declared.width()]);
        }
        // Another version may have written another width.
        let fills = |kind: &Kind| fit == Fit::Slot && kind.converts_to(declared) && kind.width() == rest.len();
        let kind = [declared].into_iter().chain(Kind::ALL).find(fills).unwrap_or(declared);
        Content::from_le_bytes(kind, self.take(rest, kind.width())?).map(|content| shortest(content, kind))
    }

    fn counted(&mut self, rest: &mut Rest, own: &'a Node) -> Option<Item<'a>> {
        let count = match own.kind {
            NodeKind::Array(len) if self.is_calltable() => len.try_into().ok()?,
            _ => self.unsigned(rest, self.length_width())? as usize,
        };
        let is_map = own.kind == NodeKind::Map;
        if !is_map && self.types[own.children[0] as usize].kind == NodeKind::Scalar(Kind::U8) {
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
        self.spend(fields.len())?;
        if numbers_first {
            fields.sort_by_key(|field| !self.is_number(field.node));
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

    fn is_number(&self, index: u32) -> bool {
        let is_numeric =
            |kind: Kind| [Kind::Bool, Kind::U8, Kind::I8, Kind::F32].iter().any(|&family| kind.converts_to(family));
        self.types[index as usize].kind != NodeKind::Option
            && matches!(self.core(index).kind, NodeKind::Scalar(kind) if is_numeric(kind))
    }

    /// The record that comes next, as the format alone sees it.
    fn table(&mut self, rest: &mut Rest) -> Option<Item<'a>> {
        let inspection = self.format.inspect(&self.message[rest.clone()], None);
        let len = match inspection.error {
            Some(error) => error.offset().filter(|_| error.kind() == ErrorKind::TrailingBytes)?,
            None => rest.len(),
        };
        self.spend(len / 64)?;
        let table = Item::of(inspection.root?, rest.start);
        self.take(rest, len).map(|_| table)
    }
}
