//! The read cursor.

#![allow(unsafe_code)]

use core::marker::PhantomData;

use crate::error::{Error, ErrorKind, Result};

/// A read cursor that advances with one store.
///
/// Invariant: `start <= next <= end`, and `start..end` is a `&'de [u8]`.
#[derive(Clone, Copy)]
pub(crate) struct Input<'de> {
    next: *const u8,
    end: *const u8,
    start: *const u8,
    bytes: PhantomData<&'de [u8]>,
}

impl<'de> Input<'de> {
    #[inline]
    pub(crate) fn new(bytes: &'de [u8]) -> Self {
        let range = bytes.as_ptr_range();
        Self { next: range.start, end: range.end, start: range.start, bytes: PhantomData }
    }

    /// A cursor over the same bytes at another position, or at the end if that is past it.
    #[inline]
    pub(crate) fn moved_to(&self, position: usize) -> Self {
        let position = position.min(self.all().len());
        Self { next: self.start.wrapping_add(position), ..*self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn position(&self) -> usize {
        self.next.addr().wrapping_sub(self.start.addr())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn remaining(&self) -> usize {
        self.end.addr().wrapping_sub(self.next.addr())
    }

    #[inline]
    pub(crate) fn all(&self) -> &'de [u8] {
        // SAFETY: by the invariant this is the slice that `new` was given.
        unsafe { core::slice::from_raw_parts(self.start, self.end.addr() - self.start.addr()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rest(&self) -> &'de [u8] {
        // SAFETY: by the invariant `next..end` is a tail of that slice.
        unsafe { core::slice::from_raw_parts(self.next, self.remaining()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    /// The next `N` bytes, for one wide load.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn peek_array<const N: usize>(&self) -> Option<[u8; N]> {
        self.rest().first_chunk().copied()
    }

    /// Moves past bytes that were peeked. The optimiser merges this bounds check with the peek's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn advance(&mut self, count: usize) {
        if count <= self.remaining() {
            self.next = self.next.wrapping_add(count);
        }
    }

    /// Moves forward to where `left` bytes remain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leave(&mut self, left: usize) {
        if left <= self.remaining() {
            self.next = self.end.wrapping_sub(left);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&mut self, count: usize) -> Result<&'de [u8]> {
        let Some(bytes) = self.rest().get(..count) else { return Err(self.ended()) };
        self.next = self.next.wrapping_add(count);
        Ok(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some(bytes) = self.peek_array() else { return Err(self.ended()) };
        self.next = self.next.wrapping_add(N);
        Ok(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn byte(&mut self) -> Result<u8> {
        self.array().map(|[byte]| byte)
    }

    /// The error for input that ends too soon. Inlined, so that a local cursor can stay in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ended(&self) -> Error {
        ended_at(self.all().len())
    }

    /// Saves the position for a later error. Cheaper than [`Self::position`], which subtracts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn mark(&self) -> Mark {
        Mark(self.next.addr())
    }

    /// Sets an error's offset to a mark of this input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_offset(&self, mark: Mark, error: Error) -> Error {
        error.at(mark.0.wrapping_sub(self.start.addr()))
    }

    /// [`Self::with_offset`] and the field's name in one call.
    #[cold]
    #[inline(never)]
    pub(crate) fn with_offset_and_field(&self, mark: Mark, name: &str, error: Error) -> Error {
        self.with_offset(mark, error).in_field(name)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

#[cold]
#[inline(never)]
fn ended_at(len: usize) -> Error {
    Error::fixed(ErrorKind::UnexpectedEnd, "the input ends inside a value").at(len)
}
