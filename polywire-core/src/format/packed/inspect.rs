//! A message as a tree.

use super::{
    Packed,
    catalog::{Layouts, Location, View},
    header::{Header, TRAILER},
    syntax::ObjectRef,
    walk::{Visitor, Walker},
};
use crate::{
    buffer::Input,
    error::{Result, error},
    format::engine::trailing,
    inspect::{Content, Inspection, Key, Node, TreeBuilder},
    limits::Budget,
    shape::TypeTag,
};

/// A message with a trailer is shown as a list of its body and the trailer's objects.
pub(super) fn inspect(format: &Packed, bytes: &[u8]) -> Inspection {
    TreeBuilder::build(bytes.len(), &format.options.limits, |tree| {
        let (mut input, mut budget) = (Input::new(bytes), Budget::new(&format.options.limits, bytes.len()));
        let header = Header::read(&mut input)?;
        let layout = format.layout_of(header, &mut budget)?;
        let view = View { layout: &layout, key: 0 };
        let mut visitor = Tree { tree, next: Node::new(input.position(), Key::Root, Content::Null) };
        let mut walker = Walker { input, layouts: &mut Layouts::default(), budget: &mut budget };
        if header.has(TRAILER) {
            visitor.enter(walker.budget, || Content::List)?;
        }
        walker.value(&mut visitor, view, 0)?;
        if header.has(TRAILER) {
            walker.trailer(&mut visitor, view)?;
        }
        if walker.input.remaining() == 0 { Ok(()) } else { Err(trailing(walker.input.position(), bytes.len())) }
    })
}

struct Tree<'a> {
    tree: &'a mut TreeBuilder,
    /// What is known of the value that comes next.
    next: Node,
}

impl Tree<'_> {
    fn take(&mut self, content: Content) -> Node {
        let blank = Node::new(self.next.offset, Key::Root, Content::Null);
        Node { content, ..core::mem::replace(&mut self.next, blank) }
    }
}

impl Visitor for Tree<'_> {
    const BULK: bool = false;

    fn text(&mut self, at: usize, _: usize, text: &[u8], budget: &mut Budget) -> Result<()> {
        let text = core::str::from_utf8(text).map_err(|_| error!(InvalidValue, "invalid UTF-8").at(at))?;
        self.leaf(budget, || Content::Text(text.into()))
    }

    fn pointer(&mut self, pointer: ObjectRef, _: Location, budget: &mut Budget) -> Result<bool> {
        if pointer.defines {
            self.next.object = Some(pointer.id);
            return Ok(true);
        }
        self.leaf(budget, || Content::Reference(pointer.id)).map(|()| false)
    }

    fn key(&mut self, at: usize, section: usize, key: Key) {
        (self.next.offset, self.next.section, self.next.key) = (at, section as u32, key);
    }

    fn tag(&mut self, tag: &TypeTag<'_>) {
        if *tag != TypeTag::Untyped {
            self.next = self.take(Content::Null).with_type(tag);
        }
    }

    fn leaf(&mut self, budget: &mut Budget, content: impl FnOnce() -> Content) -> Result<()> {
        let node = self.take(content());
        self.tree.paid_by(budget, |tree| tree.leaf(node))
    }

    fn enter(&mut self, budget: &mut Budget, content: impl FnOnce() -> Content) -> Result<()> {
        let node = self.take(content());
        self.tree.paid_by(budget, |tree| tree.open(node))
    }

    fn leave(&mut self) {
        self.tree.close();
    }
}
