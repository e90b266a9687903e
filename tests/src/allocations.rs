//! Counts the allocations of one thread, so that tests may run side by side.

#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

/// What a piece of code allocated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Allocations {
    /// The number of allocations.
    pub count: usize,
    /// The most bytes that it held at once.
    pub peak: isize,
    /// The bytes that it still held at its end.
    pub live: isize,
}

thread_local! {
    static TALLY: Cell<Allocations> = const { Cell::new(Allocations { count: 0, peak: 0, live: 0 }) };
}

/// The system allocator with a tally. It is the global one in every binary that uses this crate.
pub struct CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn tally(allocations: usize, bytes: isize) {
    let before = TALLY.get();
    let live = before.live + bytes;
    TALLY.set(Allocations { count: before.count + allocations, peak: before.peak.max(live), live });
}

// SAFETY: every call goes to `System` unchanged, and the tally neither allocates nor unwinds.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        tally(1, layout.size() as isize);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        tally(0, -(layout.size() as isize));
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        tally(1, new_size as isize - layout.size() as isize);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.realloc(pointer, layout, new_size) }
    }
}

/// Runs `work` and reports what this thread allocated meanwhile. Calls may nest.
pub fn count_allocations<T>(work: impl FnOnce() -> T) -> (T, Allocations) {
    let outer = TALLY.take();
    let result = work();
    let inner = TALLY.get();
    let peak = outer.peak.max(outer.live + inner.peak);
    TALLY.set(Allocations { count: outer.count + inner.count, peak, live: outer.live + inner.live });
    (result, inner)
}
