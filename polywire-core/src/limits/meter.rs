//! Works out while a value is encoded what decoding it will cost, so that it need not be decoded to find out.
//!
//! Every charge to a [`Budget`](super::Budget) that an unchanged type can incur in Packed needs a call here,
//! except one of at most a byte for each byte of the message, as for text.

use smallvec::SmallVec;

use super::{Budget, stack};
use crate::{
    error::{Result, error},
    shape::SeqKind,
};

/// The compiler decides how much stack decoding takes, so it is estimated: this many times what encoding took,
/// and this many copies of each enclosing value. `tests/tests/files/limits.rs` checks both against real types.
const STACK_PER_ENCODER_BYTE: usize = if cfg!(debug_assertions) { 3 } else { 6 };
const STACK_COPIES: usize = if cfg!(debug_assertions) { 16 } else { 6 };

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
    /// The nesting that was left at the latest call; it falls as values get deeper.
    pub(crate) depth_left: u32,
    /// For each enclosing value: `depth_left` where it began, and its size with that of those around it.
    enclosing: SmallVec<[(u32, usize); 8]>,
    root_size: usize,
    stack_start: usize,
    stack: usize,
}

impl Meter {
    #[inline]
    pub(crate) fn new(root_size: usize) -> Self {
        Self {
            memory: 0,
            pointers: 0,
            has_shared_cells: false,
            temporary: 0,
            block_bytes: 0,
            has_preserved: false,
            depth_left: 0,
            enclosing: SmallVec::new(),
            root_size,
            stack_start: stack::position(),
            stack: 0,
        }
    }

    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize) {
        self.memory = self.memory.saturating_add(bytes);
    }

    /// A sequence of `count` items of `size` bytes that lie in slices, and may be copied as one block.
    #[cold]
    #[inline(never)]
    pub(crate) fn runs(&mut self, kind: SeqKind, count: usize, size: usize, is_block: bool) {
        // This alone is called from inside the collection's own level.
        self.depth_left = self.depth_left.saturating_add(1);
        self.block_bytes += if is_block { count * size } else { 0 };
        self.sequence(kind, count, size, if is_block { 0 } else { size });
    }

    /// A collection of `count` items, each of which is `size` bytes and is charged `cost`.
    #[cold]
    #[inline(never)]
    fn items(&mut self, count: usize, cost: usize, size: usize) {
        self.charge(count.saturating_mul(Budget::item_cost(cost)));
        self.enter(size);
    }

    /// The same for any kind of sequence.
    #[inline]
    pub(crate) fn sequence(&mut self, kind: SeqKind, count: usize, cost: usize, size: usize) {
        match kind {
            SeqKind::List => self.items(count, cost, size),
            SeqKind::Set => self.items(Budget::keyed_count(count), cost, size),
            // Its size counts with whatever holds it.
            SeqKind::Array(_) => self.items(count, 1, 0),
        }
    }

    #[inline]
    pub(crate) fn map(&mut self, count: usize, entry_size: usize, overhead: usize) {
        self.items(Budget::keyed_count(count), Budget::entry_cost(entry_size, overhead), entry_size);
    }

    /// A box or a shared object whose content is `size` bytes.
    #[cold]
    #[inline(never)]
    pub(crate) fn pointer(&mut self, size: usize, overhead: usize) {
        self.charge(size + overhead);
        self.pointers = self.pointers.saturating_add(size);
        self.enter(size);
    }

    /// A shared cell is first decoded as an empty value, so its boxes are built twice.
    pub(crate) fn shared_cell(&mut self) {
        self.has_shared_cells = true;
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
        self.enter(0)
    }

    /// Notes a point where the decoder checks its stack, and then reads values of `size` bytes. Returns the
    /// stack in use there.
    #[inline]
    fn enter(&mut self, size: usize) -> usize {
        while self.enclosing.last().is_some_and(|&(depth_left, _)| depth_left <= self.depth_left) {
            self.enclosing.pop();
        }
        let around = self.enclosing.last().map_or(self.root_size, |&(_, size)| size);
        let frames = self.stack_start.saturating_sub(stack::position()).saturating_mul(STACK_PER_ENCODER_BYTE);
        let here = frames.saturating_add(around.saturating_mul(STACK_COPIES));
        self.stack = self.stack.max(here);
        self.enclosing.push((self.depth_left, around.saturating_add(size)));
        here
    }

    #[inline]
    pub(crate) fn finish(&self, body_len: usize) -> Footprint {
        let placeholders = if self.has_shared_cells { self.pointers } else { 0 };
        let text = body_len.saturating_sub(self.block_bytes);
        let memory = [placeholders, text, self.temporary].into_iter().fold(self.memory, usize::saturating_add);
        Footprint { memory, stack: self.stack }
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
