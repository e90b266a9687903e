//! Decoding over an old value, whose memory is reused: what `Format::decode_into` runs.
//!
//! Each function or method named `x_over` does what `x` does, with the same charges and errors, but leaves the
//! result in a `&mut T`. Formats know nothing of this; see [`loan`].

mod fields;
mod items;
mod loan;
mod spares;

use core::mem::needs_drop;

pub use self::fields::*;
pub(crate) use self::items::{Cursor, Recycled, Refill, Storage, overwrites};
pub use self::loan::Loan;
pub(crate) use self::loan::{
    Lent, map_from_spares, overwrite_items, refill_items, refill_map, set_from_spares, some_over,
};
pub(crate) use self::spares::Spares;
use super::{
    Decode, ReadState, Reader,
    large::{OnHeap, guard_state, is_huge, is_large},
};
use crate::{buffer::overwrite, error::Result, shape::Describe};

/// Whether a `T` is read over its old value. Any other owns no memory, and is read by value, on its fast path.
pub(crate) const fn reuses<T: Describe>() -> bool {
    is_huge::<T>() || needs_drop::<T>() && T::SIZE_BOUND.is_none()
}

/// Reads a new value and drops the old one.
#[inline]
pub(crate) fn replace<'de, T: Decode<'de>, R: Reader<'de>>(old: &mut T, reader: &mut R, slot: R::Slot) -> Result<()> {
    if const { is_large::<T>() } {
        T::decode_on_heap(reader, slot).map(|new| overwrite::value(old, new))
    } else {
        T::decode(reader, slot).map(|new| *old = new)
    }
}

/// Makes the empty value and drops the old one.
pub(crate) fn replace_by_absent<'de, T: Decode<'de>>(old: &mut T, state: &mut ReadState) -> Result<()> {
    if const { is_large::<T>() } {
        T::absent_on_heap(state).map(|new| overwrite::value(old, new))
    } else {
        T::absent(state).map(|new| *old = new)
    }
}

/// Empties an `Option`. A debug build makes even a `None` on the stack.
#[inline]
pub(crate) fn clear<T>(option: &mut Option<T>, state: &mut ReadState) -> Result<()> {
    guard_state::<T, _>(state, |_| {
        *option = None;
        Ok(())
    })
}

/// Sets an `Option` of a large value.
pub(crate) fn fill_from_heap<T>(option: &mut Option<T>, new: Option<OnHeap<T>>, state: &mut ReadState) -> Result<()> {
    let Some(OnHeap(new)) = new else { return if option.is_some() { clear(option, state) } else { Ok(()) } };
    guard_state::<T, _>(state, |_| {
        *option = Some(*new);
        Ok(())
    })
}
