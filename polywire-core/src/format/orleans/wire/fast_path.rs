//! Size bounds and header arithmetic that the fast reader and the fast writer share.

use super::{EXTENDED, varint};
use crate::{buffer::WINDOW, shape::SizeBound};

/// The longest varint that an extended delta can need.
const LONGEST_DELTA: usize = 5;

/// The greatest encoded size of a value, not counting its own extended delta, and its nesting depth.
/// `None` if the type is unbounded or too large for the fast path.
pub(in super::super) const fn size_and_depth(bound: Option<SizeBound>) -> Option<(usize, u32)> {
    let Some(bound) = bound else { return None };
    // A number has a tag and may be a byte longer as a varint; an object has two tags.
    let size = bound.fixed_bytes + bound.parts * (2 + delta_word(bound.widest_step).1);
    if size + LONGEST_DELTA <= WINDOW { Some((size, bound.height)) } else { None }
}

/// [`size_and_depth`], or zeros for a type that has none: the fast path is compiled for it too, but never runs.
pub(in super::super) const fn size_and_depth_or_zero(bound: Option<SizeBound>) -> (usize, u32) {
    if let Some(both) = size_and_depth(bound) { both } else { (0, 0) }
}

/// The extended delta as a little-endian word and its length, which is 0 if the delta fits the tag.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) const fn delta_word(delta: u32) -> (u64, usize) {
    if delta < EXTENDED as u32 { (0, 0) } else { varint::word(delta as u64) }
}

/// The low three bits of the tag of a field with this delta.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn delta_bits(delta: u32) -> u8 {
    delta.min(EXTENDED.into()) as u8
}
