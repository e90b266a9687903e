//! The offsets of a message's numbered definitions: shared objects, strings, type names and type slots.

use alloc::collections::BTreeSet;

use arrayvec::ArrayVec;

use crate::{
    error::{Error, Result, error},
    limits::Budget,
};

/// Each kind of definition has its own numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Space {
    Object,
    Text,
    TypeName,
    TypeSlot,
}

/// A number may be redefined, and the reader jumps about in the input, so a lookup takes both a number and the
/// offset of its use. Definitions are always added in the order of their offsets.
#[derive(Clone, Default)]
pub(crate) struct Directory {
    /// The first entries stay off the heap; a message without references rarely has more.
    first: ArrayVec<(Space, u32, usize), 32>,
    later: BTreeSet<(Space, u32, usize)>,
    /// For each space, the offset after the last definition.
    seen_to: [usize; 4],
    counts: [u32; 4],
}

impl Directory {
    #[inline]
    pub(super) fn has_seen(&self, space: Space, at: usize) -> bool {
        at < self.seen_to[space as usize]
    }

    pub(super) fn add(&mut self, space: Space, number: u32, at: usize, budget: &mut Budget) -> Result<()> {
        self.seen_to[space as usize] = at + 1;
        self.counts[space as usize] = self.count(space).saturating_add(1);
        if self.first.try_push((space, number, at)).is_err() {
            // B-tree nodes are about half empty.
            budget.charge(2 * size_of::<(Space, u32, usize)>())?;
            self.later.insert((space, number, at));
        }
        Ok(())
    }

    /// The number of definitions so far.
    pub(crate) fn count(&self, space: Space) -> u32 {
        self.counts[space as usize]
    }

    /// The offset of the last definition of `number` before the offset `before`.
    #[inline]
    pub(crate) fn find(&self, space: Space, number: u32, before: usize) -> Result<usize> {
        if !self.later.is_empty() {
            if let Some(at) = self.find_later(space, number, before) {
                return Ok(at);
            }
        }
        let found = self.first.iter().rev().find(|entry| (entry.0, entry.1) == (space, number) && entry.2 < before);
        found.map(|&(.., at)| at).ok_or_else(|| undefined(space, number).at(before))
    }

    #[inline(never)]
    fn find_later(&self, space: Space, number: u32, before: usize) -> Option<usize> {
        self.later.range((space, number, 0)..(space, number, before)).next_back().map(|&(.., at)| at)
    }
}

#[cold]
fn undefined(space: Space, number: u32) -> Error {
    let thing = ["object", "string", "type name", "type slot"][space as usize];
    error!(Malformed, "{thing} {number} is used before it is defined")
}
