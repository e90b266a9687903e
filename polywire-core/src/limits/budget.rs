use super::{Depth, Limits};
use crate::{
    codec::reuse::Lent,
    error::{Error, Result, error},
};

/// The depth and memory that one decode has left.
pub struct Budget {
    pub(crate) depth: Depth,
    memory: usize,
    /// Bytes charged by finished replays, kept so that an enclosing replay cannot count them as its own.
    replayed: usize,
    /// The old value that is read over next. It is here since the fast path for text sees no other state.
    pub(crate) lent: Lent,
}

impl Budget {
    /// The charge for a step that builds nothing, so that work is bounded like memory.
    pub(crate) const STEP: usize = 16;

    /// Charges zero-sized items too, since reading them takes time.
    pub(crate) const fn item_cost(cost: usize) -> usize {
        if cost == 0 { Self::STEP } else { cost }
    }

    /// Twice the size of a map's entry, since a hash table or tree can be half empty.
    pub(crate) const fn entry_cost(size: usize, overhead: usize) -> usize {
        Self::item_cost(2 * size + overhead)
    }

    /// The number of items to charge for in a set or map. A B-tree's first node has room for eleven, and each
    /// item is charged twice its size, so the minimum is six.
    #[inline]
    pub(crate) const fn keyed_count(count: usize) -> usize {
        if count > 0 && count < 6 { 6 } else { count }
    }

    #[inline]
    pub(crate) fn new(limits: &Limits, input_len: usize) -> Self {
        Self { depth: Depth::new(limits), memory: limits.memory_for(input_len), replayed: 0, lent: Lent::default() }
    }

    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize) -> Result<()> {
        self.memory = self.memory.checked_sub(bytes).ok_or_else(spent)?;
        Ok(())
    }

    /// [`Self::charge`] that returns `false` instead of building an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn affords(&mut self, bytes: usize) -> bool {
        self.memory.checked_sub(bytes).map(|left| self.memory = left).is_some()
    }

    #[inline]
    pub(crate) fn charge_each(&mut self, count: usize, bytes: usize) -> Result<()> {
        self.charge(count.saturating_mul(bytes))
    }

    pub(crate) fn swap_memory(&mut self, other: &mut Self) {
        core::mem::swap(&mut self.memory, &mut other.memory);
    }

    pub(crate) fn memory_left(&self) -> usize {
        self.memory
    }

    /// Begins a replay: reading the target of a reference again. Pass the result to [`Self::end_replay`].
    pub(crate) fn begin_replay(&mut self) -> Result<usize> {
        self.charge(Self::STEP)?;
        self.depth.watch_stack()?;
        Ok(self.memory + self.replayed)
    }

    /// Makes the replay cost at least as much as the bytes that it read, so that references cannot cause
    /// unbounded work.
    pub(crate) fn end_replay(&mut self, memory_before: usize, bytes_read: usize) -> Result<()> {
        let built = memory_before.saturating_sub(self.memory + self.replayed);
        self.charge(bytes_read.saturating_sub(built))?;
        self.replayed += built.max(bytes_read);
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn spent() -> Error {
    error!(LimitExceeded, "the value passes the memory limit; raise it with Limits::with_memory")
}
