use super::{Limits, stack};
use crate::error::{Error, Result, error};

/// Counts nesting and watches the stack.
#[derive(Clone)]
pub(crate) struct Depth {
    left: u32,
    /// The least that `left` has been since the innermost shared object began.
    lowest: u32,
    stack_floor: usize,
}

impl Depth {
    #[inline]
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { left: limits.depth, lowest: limits.depth, stack_floor: stack::position().saturating_sub(limits.stack) }
    }

    /// For a walk from the root that starts deep in the message, on the stack that is left.
    pub(crate) fn at_top(&self, limits: &Limits) -> Self {
        Self { left: limits.depth, lowest: limits.depth, stack_floor: self.stack_floor }
    }

    /// For a loop over bytes that builds nothing.
    pub(crate) fn unlimited() -> Self {
        Self { left: u32::MAX, lowest: u32::MAX, stack_floor: 0 }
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

    /// Called at every pointer and collection, since recursion has no other way to go.
    #[inline]
    pub(crate) fn watch_stack(&mut self) -> Result<()> {
        self.lowest = self.lowest.min(self.left);
        if stack::position() < self.stack_floor { Err(stack_spent()) } else { Ok(()) }
    }

    /// `enter` for anything that can recurse.
    #[inline]
    pub(crate) fn descend(&mut self) -> Result<()> {
        self.enter()?;
        self.watch_stack()
    }

    /// Checks nesting that a loop keeps count of itself.
    #[inline]
    pub(crate) fn allow(&self, levels: u32) -> Result<()> {
        if levels > self.left { Err(too_deep()) } else { Ok(()) }
    }

    pub(crate) fn left(&self) -> u32 {
        self.left
    }

    /// Starts to measure a shared object; the result goes to [`Self::end_object`].
    pub(crate) fn begin_object(&mut self) -> u32 {
        core::mem::replace(&mut self.lowest, self.left)
    }

    /// The object's height, which adds to that of the outer one if that `owns` it.
    pub(crate) fn end_object(&mut self, outer_lowest: u32, owns: bool) -> u32 {
        let height = self.left.saturating_sub(self.lowest);
        self.lowest = if owns { self.lowest.min(outer_lowest) } else { outer_lowest };
        height
    }

    /// Counts a finished object at a reference to it, since dropping the reference may recurse.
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
fn stack_spent() -> Error {
    error!(LimitExceeded, "nesting passes the stack limit; raise it with Limits::with_stack")
}
