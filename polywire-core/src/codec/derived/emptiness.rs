//! Asks whether a value is empty, where that builds another on the stack: a default, a surrogate or a copy.

use crate::{
    codec::large::{COPIES, is_huge, out_of_line},
    limits::Depth,
};

/// Runs `is_empty`, which holds an `L` by value. Without room for that the value counts as not empty, so it is
/// written, under the stack limit.
#[inline]
pub fn guard_empty<L>(is_empty: impl FnOnce() -> bool) -> bool {
    if const { is_huge::<L>() } {
        Depth::thread_has_stack(size_of::<L>().saturating_mul(COPIES)) && out_of_line(is_empty)
    } else {
        is_empty()
    }
}
