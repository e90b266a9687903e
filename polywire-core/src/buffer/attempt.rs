//! Writing a whole message into room that is there already, or not at all.

#![allow(unsafe_code)]

use core::marker::PhantomData;

use super::{Put, Target, copy::copy_inline};

/// A write cursor that neither grows nor fails. It leaves out what does not fit and counts on, so no write has an
/// error path, and the cursor stays in registers.
///
/// Invariant: `start` is writable for `last + 8` bytes, and while `len <= last` the first `len` are initialised.
/// `'a` brands it, as it does a [`Place`](super::Place).
pub(crate) struct Attempt<'a> {
    start: *mut u8,
    len: usize,
    last: usize,
    brand: PhantomData<fn(&'a ()) -> &'a ()>,
}

impl Attempt<'_> {
    /// Gives the length of what `write` wrote, if that fits with 8 bytes to spare. Otherwise the target has no more
    /// bytes than before, though its spare room may have been overwritten.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run(
        target: &mut Target<'_>,
        write: impl for<'a> FnOnce(Attempt<'a>) -> Attempt<'a>,
    ) -> Option<usize> {
        let (start, room) = match target {
            Target::Vector(vector) => {
                (vector.spare_capacity_mut().as_mut_ptr().cast(), vector.capacity() - vector.len())
            }
            Target::Slice(slice, _) => (slice.as_mut_ptr(), slice.len()),
            Target::Count(..) | Target::Stream(..) => return None,
        };
        let done = write(Attempt { start, len: 0, last: room.checked_sub(8)?, brand: PhantomData });
        if done.len > done.last {
            return None;
        }
        if let Target::Vector(vector) = target {
            // SAFETY: by its brand the cursor began at the vector's end, and by its invariant these bytes are initialised.
            unsafe { vector.set_len(vector.len() + done.len) };
        }
        Some(done.len)
    }
}

impl Put for Attempt<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_up(&mut self) {
        self.len = self.last + 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, word: u64, len: usize) {
        if self.len <= self.last {
            // SAFETY: by the invariant there is room for 8 bytes, and the store is unaligned.
            unsafe { self.start.add(self.len).cast::<u64>().write_unaligned(word.to_le()) };
            self.len += len.min(8);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_bytes(&mut self, bytes: &[u8]) {
        // Neither is above `isize::MAX`.
        let end = self.len + bytes.len();
        if end > self.last {
            return self.give_up();
        }
        // SAFETY: there is room, and `bytes` cannot overlap the target, which is borrowed exclusively.
        unsafe { copy_inline(bytes, self.start.add(self.len)) };
        self.len = end;
    }
}
