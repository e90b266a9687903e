//! Bounds on what untrusted input may cost, and the counters that enforce them.

mod budget;
mod depth;
mod meter;
mod stack;
mod stack_estimate;
#[cfg(all(feature = "std", not(miri)))]
mod thread_stack;

pub use budget::Budget;
pub(crate) use depth::{Depth, stack_spent, too_large};
pub use meter::{Footprint, Meter};

/// Bounds on the cost of one message. The defaults are safe on untrusted input.
///
/// Passing one is `LimitExceeded`, and the error names the method that raises it.
///
/// ```
/// use polywire::{ErrorKind, Format, Limits, format::Orleans};
///
/// let small = Limits::default().with_memory(1024).with_memory_per_input_byte(0);
/// let bytes = polywire::to_vec(&vec![0_u64; 1000])?;
/// let error = Orleans::default().with_limits(small).decode::<Vec<u64>>(&bytes).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::LimitExceeded);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Levels of nesting, when encoding, decoding and skipping. Default: 256.
    pub depth: u32,
    /// Bytes of stack that one call may use. Default: 1 MiB.
    ///
    /// Arrays, structs and tuples of any size are decoded on the heap. An enum, `Option`, cell, map
    /// entry or converted value is built on the stack, and needs room for several copies of itself.
    /// Under the default, and no other value, it may take that from the rest of the thread's stack.
    pub stack: usize,
    /// Bytes of memory that one decode may build, whatever the input's length. Default: 64 MiB.
    pub memory: usize,
    /// Further bytes of memory for each byte of input. Default: 64.
    pub memory_per_input_byte: usize,
    /// Bytes in one frame of a stream. Default: 64 MiB.
    pub frame: usize,
}

impl Default for Limits {
    #[inline]
    fn default() -> Self {
        Self { depth: 256, stack: 1 << 20, memory: 64 << 20, memory_per_input_byte: 64, frame: 64 << 20 }
    }
}

impl Limits {
    /// Sets [`depth`](Self::depth). Deep data may need a larger [`stack`](Self::stack) too.
    ///
    /// ```
    /// let limits = polywire::Limits::default().with_depth(1000);
    /// assert_eq!(limits.depth, 1000);
    /// ```
    #[must_use]
    pub const fn with_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Sets [`stack`](Self::stack). The calling thread must have that much to spare.
    ///
    /// ```
    /// let limits = polywire::Limits::default().with_stack(64 << 10);
    /// assert_eq!(limits.stack, 64 << 10);
    /// ```
    #[must_use]
    pub const fn with_stack(self, stack: usize) -> Self {
        Self { stack, ..self }
    }

    /// Sets [`memory`](Self::memory).
    ///
    /// ```
    /// let limits = polywire::Limits::default().with_memory(1 << 30);
    /// assert_eq!(limits.memory, 1 << 30);
    /// ```
    #[must_use]
    pub const fn with_memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// Sets [`memory_per_input_byte`](Self::memory_per_input_byte).
    ///
    /// ```
    /// let limits = polywire::Limits::default().with_memory_per_input_byte(8);
    /// assert_eq!(limits.memory_per_input_byte, 8);
    /// ```
    #[must_use]
    pub const fn with_memory_per_input_byte(self, memory_per_input_byte: usize) -> Self {
        Self { memory_per_input_byte, ..self }
    }

    /// The memory that decoding `input_len` bytes may build.
    #[doc(hidden)]
    #[inline]
    pub const fn memory_for(&self, input_len: usize) -> usize {
        // No allocation may pass `isize::MAX`, and asking for one panics.
        const MOST: usize = isize::MAX as usize / 4;
        let memory = self.memory.saturating_add(input_len.saturating_mul(self.memory_per_input_byte));
        if memory < MOST { memory } else { MOST }
    }

    /// Sets [`frame`](Self::frame).
    ///
    /// ```
    /// let limits = polywire::Limits::default().with_frame(1 << 20);
    /// assert_eq!(limits.frame, 1 << 20);
    /// ```
    #[must_use]
    pub const fn with_frame(self, frame: usize) -> Self {
        Self { frame, ..self }
    }
}
