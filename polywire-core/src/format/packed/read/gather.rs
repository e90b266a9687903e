//! A fast path for sequences of `Pod` records that changed only by added or removed fields, or by
//! widened unsigned integers. Each item is built by copying a few byte ranges over zeros.

use smallvec::SmallVec;

use super::super::layout::{Layout, LayoutNode, NodeId};
use crate::{
    buffer::Pod,
    codec::{Collect, CollectionBuilder},
    error::Result,
    limits::Budget,
    scalar::Category,
    shape::{Absence, Form, SeqKind, Shape},
};

/// With fewer items, making the plan costs more than it saves.
pub(super) const FEWEST_ITEMS: usize = 16;

#[derive(Clone, Copy)]
struct Run {
    from: usize,
    to: usize,
    len: usize,
}

pub(super) struct Gather {
    runs: SmallVec<[Run; 8]>,
    /// The size of one of the writer's items.
    pub stride: usize,
    /// How much of the reader's item the runs account for so far.
    filled: usize,
}

impl Gather {
    /// `shape` is `Pod`, so its memory is its scalars by ascending id.
    #[inline(never)]
    pub(super) fn plan(layout: &Layout, item: NodeId, shape: &'static Shape, budget: &mut Budget) -> Option<Self> {
        let mut gather =
            Self { runs: SmallVec::new(), stride: layout.fixed_size(item).filter(|&size| size > 0)?, filled: 0 };
        gather.add(layout, Some((item, 0)), shape, budget).map(|()| gather)
    }

    /// `written` is the writer's node for the shape, and its offset in an item.
    fn add(
        &mut self,
        layout: &Layout,
        written: Option<(NodeId, usize)>,
        shape: &'static Shape,
        budget: &mut Budget,
    ) -> Option<()> {
        budget.charge(1).ok()?;
        match (shape.resolved().form, written.map(|(node, from)| (layout.node(node), from))) {
            (Form::Scalar(own), Some((&LayoutNode::Scalar(kind), from))) => {
                let grew = kind.category() == Category::Unsigned && kind.converts_to(own) && kind.width() < own.width();
                (kind == own || grew).then(|| self.push(from, kind.width()))?;
                self.filled += own.width();
            }
            (Form::Scalar(own), None) => self.filled += own.width(),
            (Form::Seq(SeqKind::Array(len), item), None) => {
                (0..len).try_for_each(|_| self.add(layout, None, item(), budget))?
            }
            (Form::Seq(SeqKind::Array(len), item), Some((&LayoutNode::Array(written_len, node), from)))
                if written_len == len as u64 =>
            {
                let size = layout.fixed_size(node)?;
                (0..len).try_for_each(|index| self.add(layout, Some((node, from + index * size)), item(), budget))?;
            }
            (Form::Record(record), written) => {
                let (mut ahead, mut from) = match written {
                    Some((LayoutNode::Record(sections), from)) if sections.len() == 1 => (&*sections[0].fields, from),
                    Some(_) => return None,
                    None => (&[][..], 0),
                };
                budget.charge(ahead.len()).ok()?;
                for field in record.sections.first()?.fields {
                    let mut found = None;
                    while let Some((&(id, node), rest)) = ahead.split_first().filter(|(next, _)| next.0 <= field.id) {
                        found = (id == field.id).then_some((node, from));
                        (ahead, from) = (rest, from + layout.fixed_size(node)?);
                    }
                    let has_former = || record.sections[0].former.iter().any(|former| former.of == field.id);
                    (found.is_some() || field.absence == Absence::Empty && !has_former()).then_some(())?;
                    self.add(layout, found, (field.shape)(), budget)?;
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn push(&mut self, from: usize, len: usize) {
        match self.runs.last_mut() {
            Some(last) if (last.from + last.len, last.to + last.len) == (from, self.filled) => last.len += len,
            _ => self.runs.push(Run { from, to: self.filled, len }),
        }
    }

    pub(super) fn collect<'de, C: Collect<'de>>(
        &self,
        bytes: &[u8],
        pod: Pod<C::Item>,
        budget: &mut Budget,
    ) -> Result<C> {
        let written = bytes.chunks_exact(self.stride);
        let mut items = CollectionBuilder::<C>::new(written.len(), bytes.len(), budget)?;
        match self.runs[..] {
            [Run { from, len, .. }] if len == size_of::<C::Item>() => {
                written.filter_map(|item| pod.read(&item[from..])).try_for_each(|item| items.add(item))
            }
            ref runs => written
                .map(|item| pod.fill_zeros(|own| Run::copy_all(runs, item, own)))
                .try_for_each(|item| items.add(item)),
        }?;
        Ok(items.finish())
    }
}

impl Run {
    #[inline]
    fn copy_all(runs: &[Self], written: &[u8], own: &mut [u8]) {
        runs.iter().for_each(|run| own[run.to..][..run.len].copy_from_slice(&written[run.from..][..run.len]));
    }
}
