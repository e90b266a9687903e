//! Where a message defines what it later names by number.

use alloc::collections::BTreeMap;

use arrayvec::ArrayVec;

use crate::{
    error::{Result, error},
    limits::Budget,
};

/// Things that are numbered apart from each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Space {
    Object,
    Text,
    TypeName,
    TypeSlot,
}

/// A number may be defined again, and input is read in any order, so a definition is looked up by
/// number and place. Each is first met before anything after it is.
#[derive(Clone, Default)]
pub(crate) struct Directory {
    /// The first few, which is all that plain data has.
    first: ArrayVec<(Space, u32, usize), 32>,
    later: BTreeMap<(Space, u32, usize), ()>,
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
            // A tree stands about half empty.
            budget.charge(2 * size_of::<(Space, u32, usize)>())?;
            self.later.insert((space, number, at), ());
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
        if !self.later.is_empty()
            && let Some((&(.., at), ())) = self.later.range((space, number, 0)..(space, number, before)).next_back()
        {
            return Ok(at);
        }
        let found = self.first.iter().rev().find(|entry| (entry.0, entry.1) == (space, number) && entry.2 < before);
        found.map(|&(.., at)| at).ok_or_else(|| {
            let thing = ["object", "string", "type name", "type slot"][space as usize];
            error!(Malformed, "{thing} {number} is used before it is defined").at(before)
        })
    }
}
