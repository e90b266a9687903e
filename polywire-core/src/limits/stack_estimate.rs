//! Estimates, while a value is encoded, the stack that decoding it will take.
//!
//! The compiler lays out the frames, so nothing exact is possible. Each factor is above what real types were
//! measured to need, optimised and not, and `tests/tests/files/limits.rs` fails if one is too low.

use smallvec::SmallVec;

use super::stack;
use crate::{
    codec::large::{COPIES, HUGE, INSERT_COPIES},
    shape::{Form, SeqKind, Shape},
};

/// The decoder's frames for each byte of the encoder's, apart from the values that they hold.
const FRAME_FACTOR: usize = if cfg!(debug_assertions) { 2 } else { 3 };
/// The further frames of a shared object.
const SHARED_FRAMES: usize = if cfg!(debug_assertions) { 1536 } else { 256 };
/// The copies of a value that are on the stack while its parts are read, for each level of records in it.
const HELD_COPIES: usize = if cfg!(debug_assertions) { 12 } else { 6 };
/// Inner records are smaller than the one around them, so only this many levels count.
const MOST_LEVELS: u32 = 3;

/// The decoder checks that there is room for a value only if it is larger than this.
const CHECKED_SIZE: usize = if cfg!(debug_assertions) { 256 } else { HUGE };

/// A value whose parts are being read. Depths are as [`StackEstimate::depth_left`].
#[derive(Clone, Copy)]
struct Enclosing {
    /// The depth of whatever holds the value, and of the value itself.
    holder_depth: u32,
    depth: u32,
    /// What the values around it take.
    outer: usize,
    size: usize,
}

/// The running estimate of one encode.
pub(crate) struct StackEstimate {
    /// The nesting that is left at the current value; it falls as values get deeper.
    pub depth_left: u32,
    enclosing: SmallVec<[Enclosing; 4]>,
    root: usize,
    /// The depth of the fields of the innermost huge struct, and how many of its bytes they have not covered.
    huge_record: Option<(u32, usize)>,
    start: usize,
    pub peak: usize,
}

impl StackEstimate {
    #[inline]
    pub(crate) fn new(shape: &'static Shape, size: usize) -> Self {
        let (enclosing, start) = (SmallVec::new(), stack::position());
        let mut estimate = Self { depth_left: 0, enclosing, root: 0, huge_record: None, start, peak: 0 };
        estimate.root = estimate.held_size(shape, size) * HELD_COPIES;
        estimate
    }

    /// What the values around the current one take.
    #[inline]
    fn held(&mut self) -> usize {
        while self.enclosing.last().is_some_and(|value| value.holder_depth <= self.depth_left) {
            self.enclosing.pop();
        }
        self.enclosing.last().map_or(self.root, |value| {
            let levels = value.depth.saturating_sub(self.depth_left).clamp(1, MOST_LEVELS);
            value.outer.saturating_add(value.size.saturating_mul(HELD_COPIES * levels as usize))
        })
    }

    /// Notes that the decoder checks here for `room` more bytes, and returns what it has used.
    #[inline]
    pub(crate) fn check(&mut self, room: usize) -> usize {
        let used = (self.start.saturating_sub(stack::position()) * FRAME_FACTOR).saturating_add(self.held());
        self.peak = self.peak.max(used.saturating_add(room));
        used
    }

    /// Begins values of `size` bytes in a collection, which is a level of nesting, or behind a pointer.
    #[inline]
    pub(crate) fn enter(&mut self, size: usize, is_collection: bool) {
        self.check(0);
        let (holder_depth, outer) = (self.depth_left, self.held());
        let depth = holder_depth.saturating_sub(is_collection.into());
        self.enclosing.push(Enclosing { holder_depth, depth, outer, size });
    }

    /// Follows [`Self::enter`] if the pointer is a shared one.
    pub(crate) fn shared(&mut self) {
        self.enclosing
            .iter_mut()
            .rev()
            .take(1)
            .for_each(|value| value.outer = value.outer.saturating_add(SHARED_FRAMES));
    }

    /// How much of a value is on the stack while it is read: none of a huge struct or array.
    #[inline]
    pub(crate) fn held_size(&mut self, shape: &'static Shape, size: usize) -> usize {
        if size > HUGE && matches!(shape.form, Form::Record(_) | Form::Seq(SeqKind::Array(_), _)) {
            return 0;
        }
        self.by_value(size);
        size
    }

    /// A value that can only be built on the stack. Half as much again is for the checks of its parts.
    #[inline]
    pub(crate) fn by_value(&mut self, size: usize) {
        if size > CHECKED_SIZE {
            self.check(size.saturating_mul(COPIES + COPIES / 2));
        }
    }

    /// Items that are moved into their collection, and not built in it. Even an empty one checks for room.
    #[inline]
    pub(crate) fn inserted(&mut self, size: usize) {
        if size > CHECKED_SIZE {
            self.check(size.saturating_mul(INSERT_COPIES));
        }
    }

    /// Begins the fields of a huge struct; the result goes to [`Self::end_huge_record`].
    #[cold]
    pub(crate) fn begin_huge_record(&mut self, size: usize) -> Option<(u32, usize)> {
        self.huge_record.replace((self.depth_left, size))
    }

    /// The fields of other structs have been counted with the whole.
    #[cold]
    pub(crate) fn field(&mut self, shape: &'static Shape, size: usize) {
        if let Some((_, uncovered)) = self.huge_record.as_mut().filter(|record| record.0 == self.depth_left) {
            *uncovered = uncovered.saturating_sub(size);
            let size = self.held_size(shape, size);
            self.enter(size, false);
        }
    }

    /// What no field has covered is skipped or goes through an adapter, and is built on the stack.
    #[cold]
    pub(crate) fn end_huge_record(&mut self, outer: Option<(u32, usize)>) {
        let own = core::mem::replace(&mut self.huge_record, outer);
        self.by_value(own.map_or(0, |(_, uncovered)| uncovered));
    }
}
