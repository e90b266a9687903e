//! The height of each shared object: how many levels of recursion it takes to drop it.
//!
//! With references, a shallow message can build a chain of any length, and dropping that would overflow the
//! stack. So a reference counts its target's height against the depth limit, in the writer as in the reader.

use alloc::{vec, vec::Vec};

use crate::{error::Result, limits::Depth};

/// The objects of one message, indexed in the order that they were begun.
#[derive(Default)]
pub(crate) struct Heights {
    /// `None` while the object is open.
    heights: Vec<Option<u32>>,
    open: Vec<Open>,
    /// The strong pointers met since the outermost open object began.
    edges: Vec<StrongEdge>,
    /// Whether one of them leads to an open object without closing a strong cycle, as when a parent is first
    /// reached through its child's `Weak`. The heights are then too low, and are measured again.
    provisional: bool,
}

struct Open {
    object: usize,
    levels_left: u32,
    outer_lowest: u32,
    /// The innermost open object, this one included, that was begun by a weak pointer.
    weakly_begun: Option<usize>,
}

/// A strong pointer to `owned`, nested `levels` deep inside `owner`.
#[derive(Clone, Copy)]
struct StrongEdge {
    owner: usize,
    owned: usize,
    levels: u32,
}

impl Heights {
    pub(crate) fn is_open(&self, object: usize) -> bool {
        self.heights[object].is_none()
    }

    /// The height of each object, by index. One that never finished counts as the highest.
    pub(crate) fn all(&self) -> impl Iterator<Item = u32> {
        self.heights.iter().map(|height| height.unwrap_or(u32::MAX))
    }

    /// Opens the next object and returns its index.
    pub(crate) fn begin(&mut self, strong: bool, depth: &mut Depth) -> usize {
        let object = self.heights.len();
        if strong {
            self.add_edge(object, depth);
        }
        let weakly_begun = if strong { self.open.last().and_then(|outer| outer.weakly_begun) } else { Some(object) };
        self.open.push(Open { object, levels_left: depth.left(), outer_lowest: depth.begin_object(), weakly_begun });
        self.heights.push(None);
        object
    }

    /// Closes the innermost open object.
    pub(crate) fn end(&mut self, depth: &mut Depth) -> Result<()> {
        let Some(Open { object, outer_lowest, weakly_begun, .. }) = self.open.pop() else { return Ok(()) };
        self.heights[object] = Some(depth.end_object(outer_lowest, weakly_begun != Some(object)));
        if self.open.is_empty() {
            if core::mem::take(&mut self.provisional) {
                self.measure_again(object, depth)?;
            }
            self.edges.clear();
        }
        Ok(())
    }

    /// Counts a further strong pointer to an object.
    pub(crate) fn refer(&mut self, object: usize, depth: &mut Depth) -> Result<()> {
        match self.heights[object] {
            Some(height) => depth.refer(height)?,
            None if self.open.last().is_some_and(|owner| owner.weakly_begun > Some(object)) => self.provisional = true,
            // A strong cycle is never dropped.
            None => return Ok(()),
        }
        self.add_edge(object, depth);
        Ok(())
    }

    fn add_edge(&mut self, owned: usize, depth: &Depth) {
        if let Some(owner) = self.open.last() {
            self.edges.push(StrongEdge {
                owner: owner.object,
                owned,
                levels: owner.levels_left.saturating_sub(depth.left()),
            });
        }
    }

    /// Measures the objects from `first` on along their strong pointers, now that all are closed.
    #[cold]
    fn measure_again(&mut self, first: usize, depth: &Depth) -> Result<()> {
        self.edges.sort_unstable_by_key(|edge| edge.owner);
        let mut seen = vec![false; self.heights.len() - first];
        (first..self.heights.len()).try_for_each(|object| self.measure(object, first, &mut seen, depth).map(drop))
    }

    fn measure(&mut self, object: usize, first: usize, seen: &mut [bool], depth: &Depth) -> Result<u32> {
        if object >= first && !core::mem::replace(&mut seen[object - first], true) {
            let mut height = self.heights[object].take().unwrap_or(0);
            let mut next = self.edges.partition_point(|edge| edge.owner < object);
            while let Some(&edge) = self.edges.get(next).filter(|edge| edge.owner == object) {
                let mut below = depth.clone();
                below.descend()?;
                height = height.max(self.measure(edge.owned, first, seen, &below)?.saturating_add(edge.levels));
                next += 1;
            }
            self.heights[object] = Some(height);
        }
        let height = self.heights[object].unwrap_or(0);
        depth.allow(height).map(|()| height)
    }
}
