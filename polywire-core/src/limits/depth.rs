use core::cell::Cell;

use super::{Limits, stack};
use crate::error::{Error, Result, error};

/// Enforces the depth and stack limits.
#[derive(Clone)]
pub(crate) struct Depth {
    left: u32,
    /// The minimum of `left` since the innermost shared object began, which gives that object's height. It is 0
    /// outside any.
    lowest: u32,
    stack_floor: Cell<usize>,
    /// Whether the stack limit is the default, which makes room for large values if the thread has it.
    stretches: bool,
}

impl Depth {
    #[inline]
    pub(crate) fn new(limits: &Limits) -> Self {
        let stack_floor = Cell::new(stack::position().saturating_sub(limits.stack));
        Self { left: limits.depth, lowest: 0, stack_floor, stretches: limits.stack == Limits::default().stack }
    }

    /// The full depth again but the same stack limit, for a scan of the whole message that starts from deep
    /// inside it.
    pub(crate) fn at_top(&self, limits: &Limits) -> Self {
        Self { left: limits.depth, lowest: limits.depth, ..self.clone() }
    }

    /// No limits, for a scan that neither recurses nor builds anything.
    pub(crate) fn unlimited() -> Self {
        Self { left: u32::MAX, lowest: u32::MAX, stack_floor: Cell::new(0), stretches: false }
    }

    /// Goes one level down. An error ends the message, so it needs no `leave`.
    #[inline]
    pub(crate) fn enter(&mut self) -> Result<()> {
        self.left = self.left.checked_sub(1).ok_or_else(too_deep)?;
        Ok(())
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.left = self.left.wrapping_add(1);
    }

    /// Checks the stack limit. Every pointer and collection calls it, since a type can only recurse through
    /// those.
    #[inline]
    pub(crate) fn watch_stack(&mut self) -> Result<()> {
        self.lowest = self.lowest.min(self.left);
        if stack::position() < self.stack_floor.get() { Err(stack_spent()) } else { Ok(()) }
    }

    /// Checks that the stack limit leaves room for so many copies of a value of `size` bytes.
    #[inline]
    pub(crate) fn reserve_stack(&self, size: usize, copies: usize) -> Result<()> {
        let needed = size.saturating_mul(copies);
        if self.has_stack(needed) || self.stretch(needed) { Ok(()) } else { Err(too_large(size)) }
    }

    #[inline]
    pub(crate) fn has_stack(&self, bytes: usize) -> bool {
        stack::position().saturating_sub(bytes) >= self.stack_floor.get()
    }

    /// Whether the stack has room for so many bytes, for code that has no limits at hand.
    pub(crate) fn thread_has_stack(bytes: usize) -> bool {
        // For guard pages, and the frames that hold those bytes.
        const MARGIN: usize = 32 << 10;
        stack::end().is_some_and(|end| stack::position().saturating_sub(bytes) >= end + MARGIN)
    }

    /// Raises the limit by `bytes`, as far as the thread's stack allows, if they then fit.
    #[cold]
    #[inline(never)]
    fn stretch(&self, bytes: usize) -> bool {
        // For guard pages, and the frames between two checks.
        const MARGIN: usize = 256 << 10;
        let Some(end) = self.stretches.then(stack::end).flatten() else { return false };
        let floor = self.stack_floor.get().saturating_sub(bytes).max(end + MARGIN);
        let fits = stack::position().saturating_sub(bytes) >= floor;
        if fits {
            self.stack_floor.set(floor);
        }
        fits
    }

    /// `enter` for anything that can recurse.
    #[inline]
    pub(crate) fn descend(&mut self) -> Result<()> {
        self.enter()?;
        self.watch_stack()
    }

    /// [`Self::descend`] into a collection whose items cannot recurse, and so need no check of the stack.
    #[inline]
    pub(crate) fn descend_last(&mut self) -> Result<()> {
        self.enter()?;
        self.lowest = self.lowest.min(self.left);
        Ok(())
    }

    /// Whether [`Self::descend_last`] would pass and record nothing, so that a fast path can leave it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_free_level(&self) -> bool {
        self.left > self.lowest
    }

    /// Checks that `levels` more are allowed, for a loop that counts its own nesting.
    #[inline]
    pub(crate) fn allow(&self, levels: u32) -> Result<()> {
        if levels > self.left { Err(too_deep()) } else { Ok(()) }
    }

    /// Counts more of the stack as used.
    #[cfg(feature = "serde")]
    pub(crate) fn spend_stack(&mut self, bytes: usize) {
        self.stack_floor.set(self.stack_floor.get().saturating_add(bytes));
    }

    /// The bytes of stack that the limit still allows.
    pub(crate) fn stack_left(&self) -> usize {
        let floor = self.stack_floor.get();
        if floor == 0 { usize::MAX } else { stack::position().saturating_sub(floor) }
    }

    pub(crate) fn left(&self) -> u32 {
        self.left
    }

    /// Starts to measure a shared object; the result goes to [`Self::end_object`].
    pub(crate) fn begin_object(&mut self) -> u32 {
        core::mem::replace(&mut self.lowest, self.left)
    }

    /// Returns the object's height. It adds to the enclosing object's height only if that `owns` it.
    pub(crate) fn end_object(&mut self, outer_lowest: u32, owns: bool) -> u32 {
        let height = self.left.saturating_sub(self.lowest);
        self.lowest = if owns { self.lowest.min(outer_lowest) } else { outer_lowest };
        height
    }

    /// Counts the height of a finished object at a reference to it, because dropping the reference may
    /// recurse that deep.
    pub(crate) fn refer(&mut self, height: u32) -> Result<()> {
        self.allow(height)?;
        self.lowest = self.lowest.min(self.left - height);
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn too_deep() -> Error {
    error!(LimitExceeded, "nesting passes the depth limit; raise it with Limits::with_depth")
}

#[cold]
#[inline(never)]
pub(crate) fn stack_spent() -> Error {
    error!(LimitExceeded, "nesting passes the stack limit; raise it with Limits::with_stack")
}

#[cold]
#[inline(never)]
pub(crate) fn too_large(size: usize) -> Error {
    error!(
        LimitExceeded,
        "a value of {size} bytes must be built on the stack, and passes the stack limit; \
         box its large parts, or raise the limit with Limits::with_stack"
    )
}
