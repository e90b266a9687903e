//! Where the fields of a small record lie in a writer's version of it, worked out once for each layout.
//!
//! It covers the usual changes of a type with a `SizeBound`: fields added or removed, integers widened or made
//! optional, and variants added at the end. Any other change has no remap, and is resolved field by field.

use alloc::boxed::Box;

use arrayvec::ArrayVec;
use once_cell::race::OnceBox;

use super::{Layout, LayoutNode, NodeId};
use crate::{
    format::common::append_map::address_of,
    scalar::Category,
    shape::{Absence, Form, Record, SeqKind, Shape},
};

/// Both are powers of two, so that a mask keeps an index in bounds.
pub(in super::super) const MOST_STEPS: usize = 32;
pub(in super::super) const MOST_FLAGS: usize = 16;
/// How many types a layout keeps the remaps of.
const SLOTS: usize = 8;

/// A writer's record of at most 255 bytes, as the reader's type asks for it.
pub(in super::super) struct Remap {
    /// The writer's options, and the enums that the reader lacks, by offset.
    pub flags: ArrayVec<Flag, { MOST_FLAGS - 1 }>,
    /// One for each number, enum and option of the reader's.
    pub steps: [Step; MOST_STEPS],
    /// The record's length if every option is `None`.
    pub least_len: u8,
}

/// A byte of the writer's that must be checked, and that may say whether content follows.
pub(in super::super) struct Flag {
    /// As [`Step::offset`].
    pub offset: u8,
    pub most: u8,
    /// The bytes of an option's content.
    pub content: u8,
    pub is_dropped: bool,
}

#[derive(Clone, Copy, Default)]
#[repr(align(8))]
pub(in super::super) struct Step {
    /// Its offset if every option before it is `None`.
    pub offset: u8,
    /// How many flags lie before it, not counting that of an option which it is in.
    pub flags_before: u8,
    /// Its bytes, or 0 if the writer has no such field.
    pub width: u8,
    /// The writer's last index of an enum.
    pub most: u8,
    /// 1 for an option that the writer always has the content of.
    pub always: u8,
    /// For an option, the step after its content.
    pub end: u8,
}

/// The remaps of one layout. They only save time, so a type that finds no free slot goes without.
#[derive(Default)]
pub(super) struct Remaps([OnceBox<Slot>; SLOTS]);

struct Slot {
    key: (NodeId, u64),
    remap: Option<Remap>,
}

impl Remaps {
    /// Only the items of sequences are remapped.
    pub(super) fn most_heap(nodes: &[LayoutNode]) -> usize {
        let has_items = nodes.iter().any(|node| matches!(node, LayoutNode::List(_) | LayoutNode::Array(..)));
        if has_items { SLOTS * size_of::<Slot>() } else { 0 }
    }
}

impl Layout {
    /// How to read a node as a type with a `SizeBound`.
    #[inline(never)]
    pub(in super::super) fn remap(&self, node: NodeId, shape: &'static Shape) -> Option<&Remap> {
        let key = (node, address_of(shape));
        let plan = || Box::new(Slot { key, remap: Planner::plan(self, node, shape) });
        self.remaps.0.iter().map(|slot| slot.get_or_init(plan)).find(|slot| slot.key == key)?.remap.as_ref()
    }
}

struct Planner<'a> {
    layout: &'a Layout,
    steps: ArrayVec<Step, MOST_STEPS>,
    flags: ArrayVec<Flag, { MOST_FLAGS - 1 }>,
    offset: u8,
}

impl<'a> Planner<'a> {
    #[cold]
    fn plan(layout: &'a Layout, node: NodeId, shape: &'static Shape) -> Option<Remap> {
        let mut planner = Self { layout, steps: ArrayVec::new(), flags: ArrayVec::new(), offset: 0 };
        planner.value(Some(node), shape)?;
        let Self { steps, flags, offset: least_len, .. } = planner;
        flags.iter().try_fold(least_len, |len, flag| len.checked_add(flag.content))?;
        let steps = core::array::from_fn(|index| steps.get(index).copied().unwrap_or_default());
        Some(Remap { flags, steps, least_len })
    }

    fn push(&mut self, step: Step, bytes: usize) -> Option<()> {
        self.steps.try_push(Step { offset: self.offset, flags_before: self.flags.len() as u8, ..step }).ok()?;
        self.pass(bytes)
    }

    fn flag(&mut self, most: u8, content: u8, is_dropped: bool) -> Option<()> {
        self.flags.try_push(Flag { offset: self.offset, most, content, is_dropped }).ok()?;
        self.pass(1)
    }

    fn pass(&mut self, bytes: usize) -> Option<()> {
        self.offset = self.offset.checked_add(bytes.try_into().ok()?)?;
        Some(())
    }

    /// `written` is `None` for a field that is absent.
    fn value(&mut self, written: Option<NodeId>, shape: &'static Shape) -> Option<()> {
        match (shape.resolved().form, written.map(|node| self.layout.node(node))) {
            (Form::Scalar(_), None) => self.push(Step::default(), 0),
            (Form::Scalar(own), Some(&LayoutNode::Scalar(kind))) => {
                let is_integer = matches!(kind.category(), Category::Unsigned | Category::Signed);
                (kind == own || is_integer && kind.converts_to(own) && kind.width() < own.width()).then_some(())?;
                self.push(Step { width: kind.width() as u8, ..Step::default() }, kind.width())
            }
            (Form::Enum(own), Some(node @ LayoutNode::Enum { variants, .. })) => {
                let mut own = own.variants.iter();
                variants.iter().all(|(id, _)| own.next().is_some_and(|own| own.id == *id)).then_some(())?;
                self.push(Step { width: 1, most: last_unit_variant(node)?, ..Step::default() }, 1)
            }
            (Form::Option(content), _) => self.option(written, content()),
            (Form::Seq(SeqKind::Array(len), item), Some(&LayoutNode::Array(written_len, node))) => {
                (written_len == len as u64).then_some(())?;
                (0..len).try_for_each(|_| self.value(Some(node), item()))
            }
            (Form::Record(own), None) => self.record(&[], own),
            (Form::Record(own), Some(LayoutNode::Record(sections))) => match &sections[..] {
                [section] if !section.has_unknown_slot => self.record(&section.fields, own),
                _ => None,
            },
            _ => None,
        }
    }

    fn option(&mut self, written: Option<NodeId>, content: &'static Shape) -> Option<()> {
        let index = self.steps.len();
        match written.map(|node| self.layout.node(node)) {
            None => {
                self.push(Step::default(), 0)?;
                // An optional number is loaded whether or not it is there, so it needs a step all the same.
                self.push(Step::default(), 0)?;
            }
            Some(&LayoutNode::Option(node)) => {
                let width = self.layout.fixed_size(node).or(last_unit_variant(self.layout.node(node)).map(|_| 1))?;
                let width = u8::try_from(width).ok()?;
                let offset = self.offset;
                self.push(Step { width: 1, ..Step::default() }, 1)?;
                self.value(Some(node), content)?;
                self.offset = offset;
                self.flag(1, width, false)?;
            }
            Some(_) => {
                self.push(Step { always: 1, ..Step::default() }, 0)?;
                self.value(written, content)?;
            }
        }
        self.steps[index].end = self.steps.len() as u8;
        Some(())
    }

    fn record(&mut self, mut ahead: &[(u32, NodeId)], own: &Record) -> Option<()> {
        let section = own.sections.first().filter(|section| section.former.is_empty())?;
        for field in section.fields {
            let mut found = None;
            while let Some((&(id, node), rest)) = ahead.split_first().filter(|(next, _)| next.0 <= field.id) {
                if id == field.id {
                    found = Some(node);
                } else {
                    self.drop_field(node)?;
                }
                ahead = rest;
            }
            (found.is_some() || field.absence == Absence::Empty).then_some(())?;
            self.value(found, (field.shape)())?;
        }
        ahead.iter().try_for_each(|&(_, node)| self.drop_field(node))
    }

    fn drop_field(&mut self, node: NodeId) -> Option<()> {
        let (most, width) = match (self.layout.fixed_size(node), self.layout.node(node)) {
            (Some(size @ 1..), _) => return self.pass(size),
            (_, &LayoutNode::Option(content)) => match self.layout.node(content) {
                LayoutNode::Scalar(kind) => (1, kind.width() as u8),
                _ => return None,
            },
            (_, node) => (last_unit_variant(node)?, 0),
        };
        self.flag(most, width, true)
    }
}

/// The last index of an enum whose every value is one byte.
fn last_unit_variant(node: &LayoutNode) -> Option<u8> {
    let LayoutNode::Enum { open: false, variants } = node else { return None };
    let last = variants.len().checked_sub(1).filter(|&last| last < 0x80)?;
    variants.iter().all(|(_, sections)| sections.is_empty()).then_some(last as u8)
}
