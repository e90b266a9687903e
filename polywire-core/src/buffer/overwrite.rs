//! Copies over the content of an old string or vector. One that must grow at least doubles, so that it soon need not.

#![allow(unsafe_code)]

use alloc::{boxed::Box, string::String, vec::Vec};
use core::{mem::MaybeUninit, ptr};

use super::{
    Pod,
    copy::{copy, copy_inline, copy_items},
    heap,
};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn text(old: &mut String, text: &str) {
    // SAFETY: the string is empty until it holds all of the text, which is UTF-8. `room` is as long as the text,
    // and is borrowed exclusively, so the two do not overlap.
    unsafe {
        let bytes = old.as_mut_vec();
        copy_inline(text.as_bytes(), room(bytes, text.len()));
        bytes.set_len(text.len());
    }
}

/// Copies every whole item in `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn items<T>(old: &mut Vec<T>, bytes: &[u8], _: Pod<T>) {
    let len = bytes.len() / size_of::<T>();
    // SAFETY: `room` is `len` items that are borrowed exclusively, and any bytes make a `Pod` item.
    unsafe {
        copy_items::<T>(&bytes[..len * size_of::<T>()], room(old, len).cast());
        old.set_len(len);
    }
}

/// Copies as many items as fit. The old ones are not dropped.
pub(crate) fn slice<T>(old: &mut [T], bytes: &[u8], _: Pod<T>) {
    let len = old.len().min(bytes.len() / size_of::<T>());
    // SAFETY: both hold `len` items, `old` is borrowed exclusively, and any bytes make a `Pod` item.
    unsafe { copy(&bytes[..len * size_of::<T>()], old.as_mut_ptr().cast()) }
}

/// Moves a value out of its box, and drops the old one. `mem::swap` would put a `T` on a debug build's stack.
pub(crate) fn value<T>(old: &mut T, mut new: Box<T>) {
    let bytes = |value: &mut T| ptr::from_mut(value).cast::<MaybeUninit<u8>>();
    // SAFETY: both are borrowed exclusively, and exchanging all their bytes leaves a `T` in each.
    unsafe { ptr::swap_nonoverlapping(bytes(old), bytes(&mut new), size_of::<T>()) }
}

/// Empties a vector, and points at room in it for `len` items.
#[cfg_attr(not(debug_assertions), inline(always))]
fn room<T>(items: &mut Vec<T>, len: usize) -> *mut T {
    items.clear();
    if items.capacity() < len {
        regrow(items, len);
    }
    items.as_mut_ptr()
}

/// Unlike `reserve`, it does not copy the old memory.
#[cold]
#[inline(never)]
fn regrow<T>(items: &mut Vec<T>, len: usize) {
    let capacity = len.max(items.capacity().saturating_mul(2));
    *items = Vec::new();
    *items = heap::with_capacity(capacity);
    // `with_capacity` is only a hint.
    items.reserve(len);
}

/// Makes room for `capacity` items in all, if that can be had.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn reserve<T>(items: &mut Vec<T>, capacity: usize) {
    if items.capacity() < capacity {
        let capacity = capacity.max(items.capacity().saturating_mul(2));
        _ = items.try_reserve_exact(capacity - items.len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::buffer::PodNumber;

    #[test]
    fn every_length_is_copied_over_every_other() {
        let source: String = (b'!'..=b'~').map(char::from).collect();
        for (old, new) in (0..80).flat_map(|old| (0..80).map(move |new| (old, new))) {
            let (mut string, mut bytes) = ("x".repeat(old), alloc::vec![0_u8; old]);
            text(&mut string, &source[..new]);
            items(&mut bytes, &source.as_bytes()[..new], u8::PROOF.unwrap());
            assert_eq!((string.as_str(), &bytes[..]), (&source[..new], &source.as_bytes()[..new]));
            assert_eq!(string.capacity(), if new <= old { old } else { new.max(2 * old) });
        }
    }
}
