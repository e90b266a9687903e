//! The room that a flat value may take.

use super::{EXTENDED, varint};
use crate::{buffer::WINDOW, shape::SizeBound};

/// The most bytes that a header has beyond its tag.
const LONGEST_DELTA: usize = 5;

/// The most bytes that a flat value takes under a short delta, and its height; or `None` if it
/// does not go the fast path.
pub(in super::super) const fn extent(flat: Option<SizeBound>) -> Option<(usize, u32)> {
    let Some(flat) = flat else { return None };
    // A number has a tag and may be a byte longer as a varint; an object has two tags.
    let size = flat.bytes + flat.parts * (2 + delta_word(flat.widest_step).1);
    if size + LONGEST_DELTA <= WINDOW { Some((size, flat.height)) } else { None }
}

/// The bytes that follow a tag to give its delta, as a word, and how many they are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) const fn delta_word(delta: u32) -> (u64, usize) {
    if delta < EXTENDED as u32 { (0, 0) } else { varint::word(delta as u64) }
}

/// The bits that a delta has in a tag.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn delta_bits(delta: u32) -> u8 {
    delta.min(EXTENDED.into()) as u8
}
