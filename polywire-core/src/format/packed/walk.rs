//! Walks a value by its layout alone: to skip it, to index it, to copy it or to show it.

use super::{
    catalog::{Layouts, Location, View},
    layout::{LayoutNode, NodeId, OPEN, Section},
    syntax::{ObjectRef, OpenHeader},
};
use crate::{
    buffer::Input,
    error::Result,
    inspect::{Content, Key},
    limits::Budget,
    scalar::Number,
    shape::TypeTag,
};

/// Receives a value's structure, and each of its bytes once and in order.
#[allow(unused_variables)]
pub(super) trait Visitor {
    /// Whether values of a fixed size may come as one [`Visitor::verbatim`], without structure.
    const BULK: bool = true;

    /// Bytes that hold no offset or object number, and so can be copied unchanged.
    fn verbatim(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(())
    }

    /// A string at `at`, whose text is written in full at `first_at`.
    fn text(&mut self, at: usize, first_at: usize, text: &[u8], budget: &mut Budget) -> Result<()> {
        Ok(())
    }

    /// The header of an open value that is not null.
    fn open_header(&mut self, header: &OpenHeader<'_>) -> Result<()> {
        Ok(())
    }

    /// A shared pointer. If it defines its object, the result says whether to visit the body.
    fn pointer(&mut self, pointer: ObjectRef, body: Location, budget: &mut Budget) -> Result<bool> {
        Ok(true)
    }

    /// The offset and key of the value that comes next.
    fn key(&mut self, at: usize, section: usize, key: Key) {}

    /// The type of the value that comes next.
    fn tag(&mut self, tag: &TypeTag<'_>) {}

    /// A value with no parts, other than a string.
    fn leaf(&mut self, budget: &mut Budget, content: impl FnOnce() -> Content) -> Result<()> {
        Ok(())
    }

    /// A value whose parts follow, up to [`Visitor::leave`].
    fn enter(&mut self, budget: &mut Budget, content: impl FnOnce() -> Content) -> Result<()> {
        Ok(())
    }

    fn leave(&mut self) {}
}

pub(super) struct Skip;

impl Visitor for Skip {}

pub(super) struct Walker<'a, 'de> {
    pub input: Input<'de>,
    pub layouts: &'a mut Layouts,
    pub budget: &'a mut Budget,
}

impl<'de> Walker<'_, 'de> {
    pub(super) fn value<V: Visitor>(&mut self, visitor: &mut V, view: View<'_>, node: NodeId) -> Result<()> {
        let start = self.input.position();
        self.walk(visitor, view, node).map_err(|error| error.at(start))?;
        // Values of no bytes cost more, since a schema can ask for any number of them.
        self.budget.charge(if self.input.position() == start { Budget::STEP } else { 1 })
    }

    /// The objects after the body: each one's number plus 1 and an open value, up to a 0.
    pub(super) fn trailer<V: Visitor>(&mut self, visitor: &mut V, view: View<'_>) -> Result<()> {
        loop {
            visitor.key(self.input.position(), 0, Key::Root);
            let Some(id) = self.input.leb128()?.checked_sub(1) else { return Ok(()) };
            self.shared(visitor, view, ObjectRef { id, defines: true }, OPEN)?;
        }
    }

    fn walk<V: Visitor>(&mut self, visitor: &mut V, view: View<'_>, node: NodeId) -> Result<()> {
        if let Some(size) = view.layout.fixed_size(node).filter(|_| V::BULK) {
            return visitor.verbatim(self.input.take(size)?);
        }
        self.budget.depth.watch_stack()?;
        match *view.layout.node(node) {
            LayoutNode::Unit => visitor.leaf(self.budget, || Content::Unit),
            LayoutNode::Scalar(kind) => {
                let bytes = self.read(visitor, |input| input.take(kind.width()))?;
                visitor.leaf(self.budget, || Content::of_number(Number::from_le_bytes(kind, bytes)))
            }
            LayoutNode::Varint(kind) => {
                let number = self.read(visitor, |input| input.varint(kind))?;
                visitor.leaf(self.budget, || Content::of_number(number))
            }
            LayoutNode::Str => self.text(visitor),
            LayoutNode::Option(inner) if self.read(visitor, Input::presence)? => self.value(visitor, view, inner),
            LayoutNode::Option(_) => visitor.leaf(self.budget, || Content::Null),
            LayoutNode::List(item) => {
                self.read(visitor, Input::count).and_then(|count| self.items(visitor, view, count, &[item]))
            }
            LayoutNode::Array(len, item) => self.items(visitor, view, len.try_into().unwrap_or(usize::MAX), &[item]),
            LayoutNode::Map(key, value) => {
                self.read(visitor, Input::count).and_then(|count| self.items(visitor, view, count, &[key, value]))
            }
            LayoutNode::Record(ref sections) => self.sections(visitor, view, sections, Content::Record),
            LayoutNode::Enum { open, ref variants } => {
                match self.read(visitor, |input| input.choice(variants.len(), open))? {
                    Some(index) => {
                        self.sections(visitor, view, &variants[index].1, Content::Variant(variants[index].0))
                    }
                    None => self.value(visitor, view, OPEN),
                }
            }
            LayoutNode::Polymorphic { open, ref cases } => {
                match self.read(visitor, |input| input.choice(cases.len(), open))? {
                    Some(index) => {
                        visitor.tag(&cases[index].0);
                        self.value(visitor, view, cases[index].1)
                    }
                    None => self.value(visitor, view, OPEN),
                }
            }
            LayoutNode::Shared(body) => {
                self.input.pointer().and_then(|pointer| self.shared(visitor, view, pointer, body))
            }
            LayoutNode::Open => self.open(visitor),
        }
    }

    /// Reads a token and passes its bytes to [`Visitor::verbatim`].
    #[inline]
    fn read<V: Visitor, T>(&mut self, visitor: &mut V, read: impl FnOnce(&mut Input<'de>) -> Result<T>) -> Result<T> {
        let rest = self.input.rest();
        let value = read(&mut self.input)?;
        visitor.verbatim(&rest[..rest.len() - self.input.remaining()]).map(|()| value)
    }

    fn text<V: Visitor>(&mut self, visitor: &mut V) -> Result<()> {
        let at = self.input.position();
        let word = self.input.count()?;
        if word & 1 == 0 {
            return visitor.text(at, at, self.input.take(word >> 1)?, self.budget);
        }
        let (first_at, mut earlier, len) = self.input.repeated_str(at, word >> 1)?;
        visitor.text(at, first_at, earlier.take(len)?, self.budget)
    }

    fn open<V: Visitor>(&mut self, visitor: &mut V) -> Result<()> {
        let Some(header) = self.input.open_header()? else {
            return visitor.verbatim(&[0]).and_then(|()| visitor.leaf(self.budget, || Content::Null));
        };
        let (layout, key) = self.layouts.of_open(&header, self.budget)?;
        visitor.open_header(&header)?;
        visitor.tag(&header.tag);
        self.value(visitor, View { layout: &layout, key }, 0)
    }

    fn shared<V: Visitor>(&mut self, visitor: &mut V, view: View<'_>, pointer: ObjectRef, body: NodeId) -> Result<()> {
        let location = Location { at: self.input.position(), layout_key: view.key, node: body };
        match (visitor.pointer(pointer, location, self.budget)?, pointer.defines) {
            (_, false) => Ok(()),
            (true, true) => self.value(visitor, view, body),
            (false, true) => self.value(&mut Skip, view, body),
        }
    }

    /// `parts` is the item of a list, or the key and value of a map.
    fn items<V: Visitor>(&mut self, visitor: &mut V, view: View<'_>, count: usize, parts: &[NodeId]) -> Result<()> {
        let is_bytes =
            matches!(parts, &[item] if matches!(view.layout.node(item), LayoutNode::Scalar(crate::scalar::Kind::U8)));
        let size = parts.iter().try_fold(0_usize, |sum, &part| sum.checked_add(view.layout.fixed_size(part)?));
        if let Some(size) = size.filter(|_| V::BULK || is_bytes) {
            let bytes = self.read(visitor, |input| input.take(size.saturating_mul(count)))?;
            return visitor.leaf(self.budget, || Content::Bytes(bytes.into()));
        }
        self.budget.depth.enter()?;
        visitor.enter(self.budget, || if parts.len() == 1 { Content::List } else { Content::Map })?;
        for (index, &part) in (0..count).flat_map(|_| parts).enumerate() {
            visitor.key(self.input.position(), 0, Key::Item(index));
            self.value(visitor, view, part)?;
        }
        visitor.leave();
        self.budget.depth.leave();
        Ok(())
    }

    fn sections<V: Visitor>(
        &mut self,
        visitor: &mut V,
        view: View<'_>,
        sections: &[Section],
        content: Content,
    ) -> Result<()> {
        if sections.is_empty() {
            return visitor.leaf(self.budget, || content);
        }
        self.budget.charge(sections.len())?;
        self.budget.depth.enter()?;
        visitor.enter(self.budget, || content)?;
        for (index, section) in sections.iter().enumerate() {
            let mut last = None;
            for _ in 0..if section.has_unknown_slot { self.read(visitor, Input::count)? } else { 0 } {
                let at = self.input.position();
                let id = self.read(visitor, |input| input.unknown_id(&mut last, |id| section.declares(id)))?;
                visitor.key(at, index, Key::Field(id));
                self.value(visitor, view, OPEN)?;
            }
            for &(id, field) in &section.fields {
                visitor.key(self.input.position(), index, Key::Field(id));
                self.value(visitor, view, field)?;
            }
        }
        visitor.leave();
        self.budget.depth.leave();
        Ok(())
    }
}
