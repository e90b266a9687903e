//! Direct calls to the allocator. `Vec::with_capacity` goes through an out-of-line function that
//! recomputes the layout and returns through memory, which is measurable when decoding short strings.

#![allow(unsafe_code)]

use alloc::{
    alloc::{Layout, alloc, handle_alloc_error},
    string::String,
    vec::Vec,
};

use super::copy::copy_items;

/// Like `Vec::with_capacity`, but an impossible capacity gives an empty vector and no panic. The
/// capacity is therefore only a hint, which unsafe code must check.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn with_capacity<T>(capacity: usize) -> Vec<T> {
    match Layout::array::<T>(capacity) {
        // SAFETY: the memory comes from the global allocator, with the layout of `capacity` items.
        Ok(layout) if layout.size() > 0 => unsafe { Vec::from_raw_parts(allocate(layout).cast(), 0, capacity) },
        _ => Vec::new(),
    }
}

/// # Safety
///
/// The size is not zero.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn allocate(layout: Layout) -> *mut u8 {
    // SAFETY: the caller's promise is passed on.
    let memory = unsafe { alloc(layout) };
    if memory.is_null() { handle_alloc_error(layout) } else { memory }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn to_owned(text: &str) -> String {
    // SAFETY: these are the parts of a vector that holds exactly the text, which is UTF-8.
    unsafe { String::from_raw_parts(copy_to_heap::<u8>(text.as_bytes()), text.len(), text.len()) }
}

/// The pointer of a vector whose memory is `bytes`, with no spare capacity.
///
/// # Safety
///
/// The length is a multiple of the size of a `T`.
#[inline(never)]
pub(super) unsafe fn copy_to_heap<T>(bytes: &[u8]) -> *mut T {
    if bytes.is_empty() {
        return core::ptr::dangling_mut();
    }
    // SAFETY: the size is not zero, is at most `isize::MAX`, and is a multiple of the alignment. The new memory
    // has room for the bytes.
    unsafe {
        let memory = allocate(Layout::from_size_align_unchecked(bytes.len(), align_of::<T>()));
        copy_items::<T>(bytes, memory);
        memory.cast()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_is_copied_whole() {
        let text: String = (b'!'..=b'~').map(char::from).collect();
        (0..=text.len()).for_each(|len| assert_eq!(to_owned(&text[..len]), text[..len]));
    }

    #[test]
    fn a_vector_has_the_capacity_that_can_be_had() {
        assert_eq!([0, 3, usize::MAX].map(|capacity| with_capacity::<u64>(capacity).capacity()), [0, 3, 0]);
        assert_eq!(with_capacity::<()>(3).capacity(), usize::MAX);
    }
}
