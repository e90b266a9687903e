//! Counts what a call allocates, and keeps the system allocator steady.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Usage {
    pub allocations: usize,
    /// Bytes held now and at most, beyond those held when counting began.
    pub live: isize,
    pub peak: isize,
}

/// How many threads are counting. Timed calls pay only for one load of this.
static COUNTING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, live: 0, peak: 0 }) };
}

/// The system allocator with counters. A benchmark installs it as its `#[global_allocator]`.
pub struct CountingAllocator;

#[inline]
fn note(freed: usize, allocated: usize) {
    #[cold]
    fn record(freed: usize, allocated: usize) {
        let mut usage = USAGE.get();
        usage.allocations += usize::from(allocated > 0);
        usage.live += allocated as isize - freed as isize;
        usage.peak = usage.peak.max(usage.live);
        USAGE.set(usage);
    }
    if COUNTING.load(Relaxed) > 0 {
        record(freed, allocated);
    }
}

// SAFETY: every call goes to `System` unchanged, and `note` neither allocates nor unwinds.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        // SAFETY: the caller's contract is `System`'s.
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        // SAFETY: the caller's contract is `System`'s.
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        note(layout.size(), new_size);
        // SAFETY: the caller's contract is `System`'s, and `block` came from it.
        unsafe { System.realloc(block, layout, new_size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(layout.size(), 0);
        // SAFETY: the caller's contract is `System`'s, and `block` came from it.
        unsafe { System.dealloc(block, layout) }
    }
}

/// What `work` allocates on this thread.
pub(super) fn usage_of(work: impl FnOnce()) -> Usage {
    USAGE.set(Usage::default());
    COUNTING.fetch_add(1, Relaxed);
    work();
    COUNTING.fetch_sub(1, Relaxed);
    USAGE.get()
}

/// Hands freed memory back to the kernel, so that what runs next starts as a new process would.
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `malloc_trim` takes a plain integer, and touches only memory that is free.
    unsafe {
        libc::malloc_trim(0)
    };
}

/// Stops glibc from handing freed memory back to the kernel. Left alone it moves its thresholds
/// as it goes, so a cell would pay for page faults or not according to what ran before it.
pub(crate) fn retain_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (parameter, value) in [(libc::M_MMAP_MAX, 0), (libc::M_TRIM_THRESHOLD, -1)] {
        // SAFETY: `mallopt` takes plain integers; these are its documented ways to turn both off.
        unsafe { libc::mallopt(parameter, value) };
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    #[global_allocator]
    static ALLOCATOR: CountingAllocator = CountingAllocator;

    #[test]
    fn counts_calls_and_the_peak() {
        let usage = usage_of(|| {
            let mut grown = black_box(Vec::<u8>::with_capacity(100));
            grown.reserve_exact(300);
            let zeroed = black_box(vec![0u8; 50]);
            drop(black_box((grown, zeroed)));
            black_box(Box::new(0u64));
        });
        assert_eq!(usage, Usage { allocations: 4, live: 0, peak: 350 });
        assert_eq!(usage_of(|| ()), Usage::default());
    }
}
