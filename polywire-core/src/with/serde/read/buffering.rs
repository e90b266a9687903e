//! Entering and leaving levels, with the limits for what serde buffers.
//!
//! For `flatten`, `tag` and `untagged`, serde copies a value into a tree of its own, and decodes from
//! that without calling us again. That second reading recurses as deep as the tree, and a recursive
//! type copies the rest of the tree again at each level. Both are paid for while the tree is built.

use super::CborReader;
use crate::error::Result;

/// The least stack that serde is assumed to need for each level of its tree. The default limit allows for 256.
const STACK_PER_LEVEL: usize = 3 << 10;
/// How many copies of a value serde's derived code is assumed to hold on the stack at each level.
const COPIES_PER_LEVEL: usize = 8;

/// The state while serde builds its tree.
pub(super) struct Buffering {
    /// The stack that the second reading has left at the current level.
    stack_left: usize,
    /// The most memory that copies take, on any path down from a finished child of the current level.
    copies: usize,
}

/// What [`CborReader::leave`] needs to know of the level.
pub(super) struct Level {
    outer: Option<Buffering>,
    memory_before: usize,
}

impl CborReader<'_, '_> {
    /// Goes one level down, into a value with this size and type name.
    #[inline(never)]
    pub(super) fn enter(&mut self, size: usize, type_name: &str) -> Result<Level> {
        let level = Level { outer: self.buffering.take(), memory_before: self.budget.memory_left() };
        self.budget.depth.descend()?;
        self.budget.charge(size)?;
        // The tree's type is private to serde, so only its name can tell.
        let is_tree = || type_name.contains("serde") && type_name.contains("::content::Content");
        let stack_left = match &level.outer {
            Some(outer) => outer.stack_left,
            None if is_tree() => self.budget.depth.stack_left(),
            None => return Ok(level),
        };
        let per_level = self.largest.saturating_mul(COPIES_PER_LEVEL).max(STACK_PER_LEVEL);
        let stack_left = stack_left.checked_sub(per_level).ok_or_else(crate::limits::stack_spent)?;
        self.buffering = Some(Buffering { stack_left, copies: 0 });
        Ok(level)
    }

    #[inline(never)]
    pub(super) fn leave(&mut self, level: Level) -> Result<()> {
        self.budget.depth.leave();
        let Some(inner) = core::mem::replace(&mut self.buffering, level.outer) else { return Ok(()) };
        let memory_left = self.budget.memory_left();
        match &mut self.buffering {
            Some(outer) => {
                outer.copies = outer.copies.max(inner.copies.saturating_add(level.memory_before - memory_left))
            }
            // The copies are freed again, so they need only fit.
            None if inner.copies > memory_left => return self.budget.charge(inner.copies),
            None => self.most_copies = self.most_copies.max(inner.copies),
        }
        Ok(())
    }
}
