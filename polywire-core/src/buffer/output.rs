//! The write cursor.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::{cell::Cell, marker::PhantomData};

use super::copy::{SHORT, copy, copy_short};
use crate::error::{Error, ErrorKind, Result};

/// Where a message goes. A writer that can work only in a vector sets the flag of any other
/// target and fails, and the caller starts over.
pub enum Target<'o> {
    /// Onto the end of a vector, whose length changes only on success.
    Vector(&'o mut Vec<u8>),
    /// Into a slice.
    Slice(&'o mut [u8], &'o Cell<bool>),
    /// Nowhere: only the length is counted. The slice is scratch space that is overwritten as it fills.
    Count(&'o mut [u8], &'o Cell<bool>),
    /// To a sink, each time the slice is full. The end of the message stays at the start of the slice.
    Stream(&'o mut [u8], &'o Sink<'o>),
}

/// Takes a message in pieces.
pub struct Sink<'o> {
    pub(crate) write: &'o dyn Fn(&[u8]) -> Result<()>,
    pub(crate) needs_vector: Cell<bool>,
}

/// What happens when a write does not fit.
enum Overflow<'o> {
    Grow(&'o mut Vec<u8>),
    Fail(&'o Cell<bool>),
    Discard(&'o Cell<bool>),
    Drain(&'o Sink<'o>),
    Finished,
}

/// A write cursor with one capacity test for each write, and everything else out of line.
///
/// Invariants:
/// 1. `start <= next <= end`, and `start..end` is writable memory that is ours for `'o`.
/// 2. `start..next` is initialised.
/// 3. With `Grow`, `start..end` is the end of the vector's allocation, and all before `start` is
///    initialised. The vector's length reaches at least to `start`. It may include part of the message,
///    which dropping an unfinished output removes again.
pub(crate) struct Output<'o> {
    next: *mut u8,
    end: *mut u8,
    start: *mut u8,
    discarded: usize,
    overflow: Overflow<'o>,
    memory: PhantomData<&'o mut [u8]>,
}

impl<'o> Output<'o> {
    #[inline]
    pub(crate) fn new(target: Target<'o>) -> Self {
        let (range, overflow) = match target {
            Target::Vector(vector) => (spare(vector), Overflow::Grow(vector)),
            Target::Slice(slice, retry) => (slice.as_mut_ptr_range(), Overflow::Fail(retry)),
            Target::Count(scratch, retry) => (scratch.as_mut_ptr_range(), Overflow::Discard(retry)),
            Target::Stream(buffer, sink) => (buffer.as_mut_ptr_range(), Overflow::Drain(sink)),
        };
        Self { next: range.start, end: range.end, start: range.start, discarded: 0, overflow, memory: PhantomData }
    }

    /// Commits the message to its target and returns its length.
    #[inline]
    pub(crate) fn finish(&mut self) -> usize {
        let len = self.position();
        // Leaves no room, so that a later write fails and a second call commits nothing.
        (self.start, self.end) = (self.next, self.next);
        if let Overflow::Grow(vector) = core::mem::replace(&mut self.overflow, Overflow::Finished) {
            // SAFETY: by invariants 2 and 3 the vector is initialised up to `next`.
            unsafe { set_end(vector, self.next) };
        }
        len
    }

    /// Bytes written so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn position(&self) -> usize {
        self.discarded.wrapping_add(self.buffered())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn buffered(&self) -> usize {
        self.next.addr().wrapping_sub(self.start.addr())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn room(&self) -> usize {
        self.end.addr().wrapping_sub(self.next.addr())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.len() > self.room() {
            return self.put_slowly(bytes);
        }
        // SAFETY: there is room, and `bytes` cannot overlap memory that is ours (invariant 1).
        unsafe { copy(bytes, self.next) };
        self.next = self.next.wrapping_add(bytes.len());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn byte(&mut self, byte: u8) -> Result<()> {
        self.put_first(u64::from(byte), 1)
    }

    /// Writes the low `len` bytes of `word`, at most 8, with one store.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_first(&mut self, word: u64, len: usize) -> Result<()> {
        let len = len.min(8);
        if self.room() < 8 {
            return self.put_word_slowly(word, len);
        }
        // SAFETY: there is room for 8 bytes, and the store is unaligned.
        unsafe { self.next.cast::<u64>().write_unaligned(word.to_le()) };
        self.next = self.next.wrapping_add(len);
        Ok(())
    }

    /// Writes the low `head_len` bytes of `head`, at most 8, and then `body`, with one test.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_headed(&mut self, head: u64, head_len: usize, body: &[u8]) -> Result<()> {
        let head_len = head_len.min(8);
        if body.len() + 8 > self.room() {
            return self.put_headed_slowly(head, head_len, body);
        }
        let body_start = self.next.wrapping_add(head_len);
        // SAFETY: there is room for 8 bytes and `body`, which cannot overlap our memory.
        unsafe {
            self.next.cast::<u64>().write_unaligned(head.to_le());
            copy(body, body_start);
        }
        self.next = body_start.wrapping_add(body.len());
        Ok(())
    }

    /// [`Self::put_headed`] if the body is short and there is room; else it writes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_put_short(&mut self, head: u64, head_len: usize, body: &[u8]) -> bool {
        let (head_len, fits) = (head_len.min(8), body.len() < SHORT && body.len() + 8 <= self.room());
        if fits {
            let (head_at, body_at) = (self.next, self.next.wrapping_add(head_len));
            self.next = body_at.wrapping_add(body.len());
            // SAFETY: there was room for 8 bytes and the short `body`, which cannot overlap our
            // memory; the two writes initialise all that `next` has moved past.
            unsafe {
                head_at.cast::<u64>().write_unaligned(head.to_le());
                copy_short(body, body_at);
            }
        }
        fits
    }

    /// Writes the low `head_len` bytes of `head`, at most 8, and then all of `word`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_headed_word(&mut self, head: u64, head_len: usize, word: u64) -> Result<()> {
        let head_len = head_len.min(8);
        if self.room() < 16 {
            return self.put_headed_slowly(head, head_len, &word.to_le_bytes());
        }
        // SAFETY: there is room for 16 bytes, and the stores are unaligned.
        unsafe {
            self.next.cast::<u64>().write_unaligned(head.to_le());
            self.next.add(head_len).cast::<u64>().write_unaligned(word.to_le());
        }
        self.next = self.next.wrapping_add(head_len + 8);
        Ok(())
    }

    /// From where the next byte goes to the end of the room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spare(&self) -> core::ops::Range<*mut u8> {
        self.next..self.end
    }

    /// # Safety
    ///
    /// `next` lies within [`Self::spare`], and the bytes up to it have been written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn skip_to(&mut self, next: *mut u8) {
        self.next = next;
    }

    /// [`Self::put`] out of line, for callers that seldom need it.
    #[cold]
    #[inline(never)]
    pub(super) fn put_rarely(&mut self, bytes: &[u8]) -> Result<()> {
        self.put(bytes)
    }

    #[cold]
    #[inline(never)]
    fn put_word_slowly(&mut self, word: u64, len: usize) -> Result<()> {
        self.put(&word.to_le_bytes()[..len])
    }

    #[cold]
    #[inline(never)]
    fn put_headed_slowly(&mut self, head: u64, head_len: usize, body: &[u8]) -> Result<()> {
        self.put_word_slowly(head, head_len)?;
        self.put(body)
    }

    #[cold]
    #[inline(never)]
    fn put_slowly(&mut self, bytes: &[u8]) -> Result<()> {
        let buffered = self.buffered();
        // No buffer holds more. A message that is only counted or passed on could, and its position would wrap.
        if self.position().saturating_add(bytes.len()) > isize::MAX as usize {
            return Err(Error::fixed(ErrorKind::BufferFull, "the message is too long for this machine's addresses"));
        }
        match &mut self.overflow {
            Overflow::Fail(_) | Overflow::Finished => {
                Err(Error::fixed(ErrorKind::BufferFull, "the output slice is too short"))
            }
            Overflow::Discard(_) => {
                self.discarded += buffered + bytes.len();
                self.next = self.start;
                Ok(())
            }
            &mut Overflow::Drain(sink) => {
                (sink.write)(self.buffer())?;
                (self.next, self.discarded) = (self.start, self.discarded + buffered);
                if bytes.len() <= self.room() / 2 {
                    return self.put(bytes);
                }
                self.discarded += bytes.len();
                (sink.write)(bytes)
            }
            Overflow::Grow(vector) => {
                // `Vec` preserves only the bytes within its length, so the message stays within it from now on.
                // SAFETY: by invariants 2 and 3 the vector is initialised up to `next`.
                unsafe { set_end(vector, self.next) };
                let grown = vector.try_reserve(bytes.len().max(256));
                let range = spare(vector);
                (self.start, self.next, self.end) = (range.start.wrapping_sub(buffered), range.start, range.end);
                grown.map_err(|_| Error::fixed(ErrorKind::BufferFull, "the output vector cannot grow"))?;
                self.put(bytes)
            }
        }
    }

    /// Leaves room that [`Self::patch`] fills in later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_zeros(&mut self, len: usize) -> Result<()> {
        const ZEROS: &[u8] = &[0; 256];
        (0..len / ZEROS.len()).try_for_each(|_| self.put(ZEROS))?;
        self.put(&ZEROS[..len % ZEROS.len()])
    }

    /// Overwrites bytes that were written at `position`, unless the message is only being measured.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn patch(&mut self, position: usize, bytes: &[u8]) {
        if let Some(place) = self.written().and_then(|written| written.get_mut(position..)?.get_mut(..bytes.len())) {
            place.copy_from_slice(bytes);
        }
    }

    /// The message so far, unless it is being measured or streamed.
    #[inline]
    pub(crate) fn written(&mut self) -> Option<&mut [u8]> {
        (!matches!(self.overflow, Overflow::Discard(_) | Overflow::Drain(_))).then_some(self.buffer())
    }

    #[inline]
    fn buffer(&mut self) -> &mut [u8] {
        // SAFETY: invariants 1 and 2; the borrow of `self` keeps the cursor still.
        unsafe { core::slice::from_raw_parts_mut(self.start, self.buffered()) }
    }

    /// The message so far. If it is being measured or streamed, asks to start over in a vector.
    pub(crate) fn reread(&mut self) -> Result<&[u8]> {
        if let Overflow::Discard(_) | Overflow::Drain(_) = self.overflow {
            self.require_vector()?;
        }
        Ok(self.written().unwrap_or_default())
    }

    /// Starts over in a vector unless the target is one, for a writer that may write twice.
    pub(crate) fn require_vector(&self) -> Result<()> {
        let (Overflow::Fail(retry) | Overflow::Discard(retry) | Overflow::Drain(Sink { needs_vector: retry, .. })) =
            self.overflow
        else {
            return Ok(());
        };
        retry.set(true);
        Err(Error::fixed(ErrorKind::BufferFull, "the message needs a growable buffer"))
    }

    /// Forgets the message so far.
    pub(crate) fn clear(&mut self) {
        (self.next, self.discarded) = (self.start, 0);
    }
}

impl Drop for Output<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Overflow::Grow(vector) = &mut self.overflow {
            let len = offset_in(vector, self.start);
            vector.truncate(len);
        }
    }
}

/// # Safety
///
/// `end` lies in the vector's allocation, and every byte before it is initialised.
#[inline]
unsafe fn set_end(vector: &mut Vec<u8>, end: *mut u8) {
    let len = offset_in(vector, end);
    // SAFETY: the caller's promise is what `set_len` requires.
    unsafe { vector.set_len(len) };
}

/// Takes the vector and not a slice, since borrowing its bytes would invalidate the cursor.
#[inline]
fn offset_in(vector: &mut Vec<u8>, pointer: *mut u8) -> usize {
    pointer.addr().wrapping_sub(vector.as_mut_ptr().addr())
}

#[inline]
fn spare(vector: &mut Vec<u8>) -> core::ops::Range<*mut u8> {
    let base = vector.as_mut_ptr();
    base.wrapping_add(vector.len())..base.wrapping_add(vector.capacity())
}
