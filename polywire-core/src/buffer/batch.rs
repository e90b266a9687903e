//! Several small writes under one capacity test, with the cursor in a register.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use super::Output;
use crate::error::{Result, or_return};

/// The most bytes that one window takes. It is a mask too.
pub(crate) const WINDOW: usize = 127;
/// A window and the overhang of its last store.
const ROOM: usize = WINDOW + 8;

/// Where a window lies when the output has less room than a window may need.
pub(crate) struct Scratch([MaybeUninit<u8>; ROOM]);

impl Scratch {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; ROOM])
    }
}

/// A writer with one [`Output`].
pub(crate) trait Writes<'o> {
    /// The same one every time, untouched.
    fn output(&mut self) -> &mut Output<'o>;
}

/// Room for [`WINDOW`] bytes. More than that wrap around, so that no write needs a test.
///
/// Invariant: `start` is writable for [`ROOM`] bytes, and the first `len & WINDOW` are initialised.
pub(crate) struct Window {
    start: *mut u8,
    len: usize,
}

impl Window {
    /// Writes the low `len` bytes of `word`, at most 8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put(&mut self, word: u64, len: usize) {
        // SAFETY: the mask keeps the unaligned store within the room. It begins where the
        // initialised bytes end, and covers all that `len` adds.
        unsafe { self.start.add(self.len & WINDOW).cast::<u64>().write_unaligned(word.to_le()) };
        self.len = self.len.wrapping_add(len.min(8));
    }
}

/// A writer that may have a window open, which is closed before anyone else gets at it. In
/// straight-line code `reserved` folds to constants.
pub(crate) struct Batch<'a, W> {
    writer: &'a mut W,
    scratch: &'a mut Scratch,
    /// It means nothing while `reserved` is 0.
    window: Window,
    reserved: usize,
    in_scratch: bool,
}

impl<'a, 'o, W: Writes<'o>> Batch<'a, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(writer: &'a mut W, scratch: &'a mut Scratch) -> Self {
        Self {
            writer,
            scratch,
            window: Window { start: core::ptr::null_mut(), len: 0 },
            reserved: 0,
            in_scratch: false,
        }
    }

    /// A window with room for `most` more bytes, which is at most [`WINDOW`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn window(&mut self, most: usize) -> Result<&mut Window> {
        if self.reserved + most > WINDOW {
            or_return!(self.close());
        }
        if self.reserved == 0 {
            let (next, room) = self.writer.output().spare();
            self.in_scratch = room < ROOM;
            self.window =
                Window { start: if self.in_scratch { self.scratch.0.as_mut_ptr().cast() } else { next }, len: 0 };
        }
        self.reserved += most.max(1);
        Ok(&mut self.window)
    }

    /// The writer, to look at.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn peek(&self) -> &W {
        self.writer
    }

    /// The writer, with everything so far written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn writer(&mut self) -> Result<&mut W> {
        or_return!(self.close());
        Ok(self.writer)
    }

    /// Writes one byte and closes the window, without opening one for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close_with(&mut self, byte: u8) -> Result<()> {
        if self.reserved == 0 {
            return self.writer.output().byte(byte);
        }
        or_return!(self.window(1)).put(byte.into(), 1);
        self.close()
    }

    /// Hands the window's bytes to the output.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(&mut self) -> Result<()> {
        if core::mem::take(&mut self.reserved) == 0 {
            return Ok(());
        }
        let (out, start, len) = (self.writer.output(), self.window.start, self.window.len & WINDOW);
        if self.in_scratch {
            // SAFETY: by the window's invariant these bytes of the scratch space are initialised.
            return out.put_rarely(unsafe { core::slice::from_raw_parts(start, len) });
        }
        // SAFETY: the window began at the output's cursor, which cannot have moved since, and by
        // its invariant these bytes lie within the room and are initialised.
        unsafe { out.skip_to(start.add(len)) };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::buffer::Target;

    impl<'o> Writes<'o> for Output<'o> {
        fn output(&mut self) -> &mut Self {
            self
        }
    }

    /// Writes the bytes 0 to 199 in pieces of five, and claims `most` for each piece.
    fn count(target: Target<'_>, most: usize) -> Result<usize> {
        let (mut out, mut scratch) = (Output::new(target), Scratch::new());
        let mut batch = Batch::new(&mut out, &mut scratch);
        for piece in 0..40 {
            batch.window(most)?.put(0x04_0302_0100 + piece * 0x05_0505_0505, 5);
        }
        batch.close().map(|()| out.finish())
    }

    #[test]
    fn every_amount_of_room_gives_the_same_bytes_or_refuses() {
        let expected: Vec<u8> = (0..200).collect();
        for room in 0..350 {
            let (mut vector, mut slice) = (Vec::with_capacity(room), alloc::vec![0; room]);
            let capacity = vector.capacity();
            assert_eq!(count(Target::Vector(&mut vector), 5).unwrap(), 200);
            assert_eq!(vector, expected);
            assert_eq!(vector.capacity() == capacity, room >= 200);
            let written = count(Target::Slice(&mut slice, &false.into()), 5).ok().map(|len| &slice[..len]);
            assert_eq!(written, (room >= 200).then_some(&expected[..]));
            assert_eq!(count(Target::Count(&mut slice, &false.into()), 5).unwrap(), 200);
        }
    }

    #[test]
    fn a_false_claim_wraps_inside_the_window() {
        let mut slice = [0xFF; ROOM + 1];
        assert_eq!(count(Target::Slice(&mut slice, &false.into()), 1).unwrap(), 200 & WINDOW);
        assert_eq!(slice[ROOM], 0xFF);
    }
}
