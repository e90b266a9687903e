//! Byte copies tuned for short strings and lists.
//!
//! `memcpy` picks among many size classes, and on mixed lengths mispredicts most of them. Four
//! overlapping moves cover 4 to 16 bytes, and again 17 to 64, without a branch.

#![allow(unsafe_code)]

use core::ptr;

/// # Safety
///
/// `to` is writable for `from.len()` bytes, which do not overlap `from`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) unsafe fn copy(from: &[u8], to: *mut u8) {
    // SAFETY: the caller's promise is passed on, with a length in the range that each arm needs.
    unsafe { if (4..=16).contains(&from.len()) { in_four_moves::<4>(from, to) } else { copy_other(from, to) } }
}

/// # Safety
///
/// As [`copy`].
#[inline(never)]
unsafe fn copy_other(from: &[u8], to: *mut u8) {
    // SAFETY: the caller's promise is passed on, with a length that `copy_short` takes.
    unsafe {
        if from.len() <= SHORT { copy_short(from, to) } else { ptr::copy_nonoverlapping(from.as_ptr(), to, from.len()) }
    }
}

/// [`copy`] with no call for up to [`SHORT`] bytes, at the price of more code in its caller.
///
/// # Safety
///
/// As [`copy`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn copy_inline(from: &[u8], to: *mut u8) {
    // SAFETY: the caller's promise is passed on, with a length that `copy_short` takes.
    unsafe { if from.len() <= SHORT { copy_short(from, to) } else { copy(from, to) } }
}

/// [`copy`] for the bytes of `T`s. One to four numbers are copied without a further branch.
///
/// # Safety
///
/// As [`copy`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) unsafe fn copy_items<T>(from: &[u8], to: *mut u8) {
    // Runs of bytes, such as words, are seldom as short as four.
    let width = if size_of::<T>() == 1 { 4 } else { size_of::<T>() };
    // SAFETY: the caller's promise is passed on, with a length in the range that each arm needs.
    unsafe { if is_few(width, from.len()) { copy_few(width, from, to) } else { copy_other(from, to) } }
}

/// Whether `len` bytes are one to four numbers of `width` bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_few(width: usize, len: usize) -> bool {
    matches!(width, 1 | 2 | 4 | 8) && len.wrapping_sub(width) <= 3 * width
}

/// # Safety
///
/// As [`copy`], and the length [`is_few`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn copy_few(width: usize, from: &[u8], to: *mut u8) {
    // SAFETY: the caller's promise is passed on, and `is_few` is the range that each arm needs.
    unsafe {
        match width {
            1 => in_four_moves::<1>(from, to),
            2 => in_four_moves::<2>(from, to),
            4 => in_four_moves::<4>(from, to),
            _ => in_four_moves::<8>(from, to),
        }
    }
}

/// The most that [`copy_short`] takes.
pub(super) const SHORT: usize = 64;

/// A copy with no call in it, which spares its caller saving registers.
///
/// # Safety
///
/// As [`copy`], and the length is at most [`SHORT`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn copy_short(from: &[u8], to: *mut u8) {
    // SAFETY: the caller's promise is passed on, with a length in the range that each arm needs.
    unsafe {
        match from.len() {
            17.. => in_four_moves::<16>(from, to),
            4.. => in_four_moves::<4>(from, to),
            1.. => in_four_moves::<1>(from, to),
            0 => {}
        }
    }
}

/// # Safety
///
/// As [`copy`], and the length is in `N..=4 * N`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn in_four_moves<const N: usize>(from: &[u8], to: *mut u8) {
    for offset in four_offsets::<N>(from.len()) {
        // SAFETY: each move lies within the length, and together they cover it.
        unsafe { ptr::copy_nonoverlapping(from.as_ptr().add(offset), to.add(offset), N) };
    }
}

/// The offsets of four possibly overlapping `N`-byte pieces that cover a length in `N..=4 * N`.
/// `step` is 0, `N` or `2 * N` and at most `last`, so each piece is in bounds and they leave no gap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn four_offsets<const N: usize>(len: usize) -> [usize; 4] {
    let (last, step) = (len - N, len / (2 * N) * N);
    [0, step, last - step, last]
}
