//! Works out while a value is encoded what decoding it will cost, so that it need not be decoded to find out.
//!
//! Every charge to a [`Budget`](super::Budget) that an unchanged type can incur in Packed needs a call here,
//! except one of at most a byte for each byte of the message, as for text. So does every check for stack.

use super::{Budget, stack_estimate::StackEstimate};
use crate::{
    error::{Result, error},
    shape::{SeqKind, Shape},
};

/// The running totals of one encode.
pub struct Meter {
    memory: usize,
    /// The share of `memory` that an empty value would be charged too.
    pointers: usize,
    has_shared_cells: bool,
    /// The most memory that one part needs and gives back.
    temporary: usize,
    /// Bytes of the message that are known not to be text.
    block_bytes: usize,
    /// Whether it holds unknown fields or `Value`s, whose cost only a walk through the message tells.
    pub(crate) has_preserved: bool,
    pub(crate) stack: StackEstimate,
}

impl Meter {
    /// For a message whose root has this shape and size.
    #[inline]
    pub(crate) fn new(shape: &'static Shape, size: usize) -> Self {
        let stack = StackEstimate::new(shape, size);
        Self {
            memory: 0,
            pointers: 0,
            has_shared_cells: false,
            temporary: 0,
            block_bytes: 0,
            has_preserved: false,
            stack,
        }
    }

    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize) {
        self.memory = self.memory.saturating_add(bytes);
    }

    fn charge_items(&mut self, kind: SeqKind, count: usize, cost: usize) {
        self.charge(match kind {
            SeqKind::List => count.saturating_mul(Budget::item_cost(cost)),
            SeqKind::Set => Budget::keyed_count(count).saturating_mul(Budget::item_cost(cost)),
            // Its memory counts with whatever holds it.
            SeqKind::Array(_) => count,
        });
    }

    /// A sequence of `count` items of `size` bytes that lie in slices, and may be copied as one block.
    #[cold]
    #[inline(never)]
    pub(crate) fn runs(&mut self, kind: SeqKind, count: usize, item: &'static Shape, size: usize, is_block: bool) {
        self.charge_items(kind, count, size);
        // This alone is called from inside the collection's own level.
        self.stack.depth_left = self.stack.depth_left.saturating_add(1);
        if is_block {
            self.block_bytes += count * size;
            self.stack.check(0);
        } else {
            let size = if count == 0 { 0 } else { self.stack.held_size(item, size) };
            self.stack.enter(size, true);
        }
    }

    /// Any other sequence of `count` items, each of which is `size` bytes and is charged `cost`.
    #[cold]
    #[inline(never)]
    pub(crate) fn sequence(&mut self, kind: SeqKind, count: usize, cost: usize, size: usize) {
        self.charge_items(kind, count, cost);
        self.stack.inserted(size);
        self.stack.enter(size, true);
    }

    #[inline]
    pub(crate) fn map(&mut self, count: usize, entry_size: usize, overhead: usize) {
        self.sequence(SeqKind::Set, count, Budget::entry_cost(entry_size, overhead), entry_size);
    }

    /// A box whose content has this shape and size.
    #[cold]
    #[inline(never)]
    pub(crate) fn pointer(&mut self, shape: &'static Shape, size: usize) {
        self.charge(size);
        self.pointers = self.pointers.saturating_add(size);
        let size = self.stack.held_size(shape, size);
        self.stack.enter(size, false);
    }

    /// A shared object. A cell is first decoded as an empty value, so its boxes are built twice.
    #[cold]
    #[inline(never)]
    pub(crate) fn shared(&mut self, shape: &'static Shape, size: usize, overhead: usize) {
        self.pointer(shape, size);
        self.charge(overhead);
        self.stack.shared();
        self.has_shared_cells |= matches!(shape.form, crate::shape::Form::Cell(_));
    }

    /// A payload whose cost was measured by reading it.
    #[cfg(feature = "serde")]
    pub(crate) fn payload(&mut self, memory: usize, temporary: usize) {
        self.charge(memory);
        self.temporary = self.temporary.max(temporary);
    }

    /// The stack that the decoder will have used on coming to this point.
    #[cfg(feature = "serde")]
    pub(crate) fn stack_here(&mut self) -> usize {
        self.stack.check(0)
    }

    #[inline]
    pub(crate) fn finish(&self, body_len: usize) -> Footprint {
        let placeholders = if self.has_shared_cells { self.pointers } else { 0 };
        let text = body_len.saturating_sub(self.block_bytes);
        let memory = [placeholders, text, self.temporary].into_iter().fold(self.memory, usize::saturating_add);
        Footprint { memory, stack: self.stack.peak }
    }
}

/// What decoding a message as the type that wrote it takes, at most.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    memory: usize,
    stack: usize,
}

impl Footprint {
    /// Fails unless a decoder with this much memory and stack would take the message.
    #[inline]
    pub fn check(self, memory: usize, stack: usize) -> Result<()> {
        let (needed, limit, name) = match self {
            _ if self.memory > memory => (self.memory, memory, "memory"),
            _ if self.stack > stack => (self.stack, stack, "stack"),
            _ => return Ok(()),
        };
        Err(error!(
            LimitExceeded,
            "reading the value back could take {needed} bytes of {name}, and the limit is {limit}; raise it with Limits::with_{name}"
        ))
    }
}
