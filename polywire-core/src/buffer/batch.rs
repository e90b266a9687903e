//! Several small writes under one capacity test, with the cursor in a register.

#![allow(unsafe_code)]

use core::{mem::MaybeUninit, ops::Range};

use super::{
    Output, Put,
    copy::{SHORT, copy_few, copy_short, is_few},
};
use crate::error::{Result, or_return};

/// The capacity of a window. It is one less than a power of two, so it also serves as an offset mask.
pub(crate) const WINDOW: usize = 127;
/// The memory behind a window: its capacity, and 8 bytes for a store that begins at its end.
const ROOM: usize = WINDOW + 8;

/// Backs a window when the output has fewer than [`ROOM`] spare bytes.
pub(crate) struct Scratch([MaybeUninit<u8>; ROOM]);

impl Scratch {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; ROOM])
    }
}

/// A writer that owns an [`Output`]. Implement it with [`has_output`].
///
/// # Safety
///
/// `output` must return the same `Output` on every call, and must not change it.
pub(crate) unsafe trait HasOutput<'o> {
    fn output(&mut self) -> &mut Output<'o>;
}

/// Implements [`HasOutput`] for a struct with the field `out: Output<'o>`.
macro_rules! has_output {
    ($writer:ident) => {
        #[allow(unsafe_code)]
        // SAFETY: it only borrows a field. The pattern rules out a `DerefMut`, which could run other code.
        unsafe impl<'o> $crate::buffer::HasOutput<'o> for $writer<'o> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn output(&mut self) -> &mut $crate::buffer::Output<'o> {
                let Self { out: out @ $crate::buffer::Output { .. }, .. } = self;
                out
            }
        }
    };
}
pub(crate) use has_output;

/// The memory of an open window. Only this file can reach one, so none is ever moved to another batch.
///
/// Invariant: `start` is writable for [`ROOM`] bytes, and the first `len & WINDOW` are initialised.
struct Region {
    start: *mut u8,
    len: usize,
}

/// Room for [`WINDOW`] bytes. Further writes wrap around to its start, so none needs a bounds check.
pub(crate) struct Window<'b>(&'b mut Region);

impl Put for Window<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, word: u64, len: usize) {
        let region = &mut *self.0;
        // SAFETY: the mask keeps the unaligned store within the region. It begins where the
        // initialised bytes end, and covers all that `len` adds.
        unsafe { region.start.add(region.len & WINDOW).cast::<u64>().write_unaligned(word.to_le()) };
        region.len = region.len.wrapping_add(len.min(8));
    }
}

/// Borrows a writer and gathers small writes in a [`Window`]. In straight-line code the optimiser
/// knows `reserved` at each point, and removes the tests of it.
///
/// Invariant: while `reserved` is not 0, `region` is open. It then begins at `scratch` if
/// `in_scratch`, and otherwise at the output's cursor, which cannot move because the writer is lent
/// mutably only after [`Self::close`]. `spare`, if any, equals the output's.
pub(crate) struct Batch<'a, W> {
    writer: &'a mut W,
    /// A `&'a mut Scratch`. It is raw so that moving the batch does not invalidate `region`.
    scratch: *mut u8,
    /// A copy that can stay in registers: the compiler must assume that any byte written may change the output's.
    spare: Option<Range<*mut u8>>,
    region: Region,
    reserved: usize,
    in_scratch: bool,
}

impl<'a, 'o, W: HasOutput<'o>> Batch<'a, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(writer: &'a mut W, scratch: &'a mut Scratch) -> Self {
        Self {
            writer,
            scratch: scratch.0.as_mut_ptr().cast(),
            spare: None,
            region: Region { start: core::ptr::null_mut(), len: 0 },
            reserved: 0,
            in_scratch: false,
        }
    }

    /// A window with room for `most` more bytes, which is at most [`WINDOW`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn window(&mut self, most: usize) -> Result<Window<'_>> {
        if self.reserved + most > WINDOW {
            or_return!(self.close());
        }
        if self.reserved == 0 {
            let (next, room) = self.cursor();
            self.in_scratch = room < ROOM;
            self.region = Region { start: if self.in_scratch { self.scratch } else { next }, len: 0 };
        }
        self.reserved += most.max(1);
        Ok(Window(&mut self.region))
    }

    /// Where the next byte goes, and the room there. After lending the writer on a rare path, a call of this keeps
    /// the reloading on that path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cursor(&mut self) -> (*mut u8, usize) {
        let spare = self.spare.take().unwrap_or_else(|| self.writer.output().spare());
        let spare = self.spare.insert(spare);
        (spare.start, spare.end.addr().wrapping_sub(spare.start.addr()))
    }

    /// # Safety
    ///
    /// `len` bytes have been written at the [`Self::cursor`], within its room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn advance(&mut self, len: usize) {
        let next = self.cursor().0.wrapping_add(len);
        self.spare = self.spare.take().map(|spare| next..spare.end);
        // SAFETY: the caller's promise is passed on.
        unsafe { self.writer.output().skip_to(next) };
    }

    /// Writes the low `head_len` bytes of `head`, at most 8, and then a short `body`. If that is long or room is
    /// short, it writes nothing and gives `false`.
    ///
    /// `width` is the size of a list's items, or 0 for text. The length of a list predicts badly, so none to four
    /// numbers take the same way: an empty list stores a zero, and does not advance past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_put_short(&mut self, head: u64, head_len: usize, body: &[u8], width: usize) -> Result<bool> {
        or_return!(self.close());
        let ((at, room), head_len) = (self.cursor(), head_len.min(8));
        if body.len() >= SHORT || body.len() + 16 > room {
            return Ok(false);
        }
        let stored = [body, &[0; 8][..width.min(8)]][usize::from(body.is_empty())];
        // SAFETY: there is room for 8 bytes and the longer of `body` and `stored`, which are short and cannot overlap
        // the output. The two writes initialise all that the cursor moves past.
        unsafe {
            at.cast::<u64>().write_unaligned(head.to_le());
            if is_few(width, stored.len()) {
                copy_few(width, stored, at.add(head_len));
            } else {
                copy_short(body, at.add(head_len));
            }
            self.advance(head_len + body.len());
        }
        Ok(true)
    }

    /// Read-only access to the writer, which leaves the window open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn peek(&self) -> &W {
        self.writer
    }

    /// Closes the window and lends the writer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn writer(&mut self) -> Result<&mut W> {
        or_return!(self.close());
        self.spare = None;
        Ok(self.writer)
    }

    /// Writes one byte and closes the window, without opening one for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close_with(&mut self, byte: u8) -> Result<()> {
        if self.reserved == 0 {
            return or_return!(self.writer()).output().byte(byte);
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
        let (out, start, len) = (self.writer.output(), self.region.start, self.region.len & WINDOW);
        if self.in_scratch {
            // SAFETY: by the region's invariant these bytes of the scratch space are initialised.
            let result = out.put_rarely(unsafe { core::slice::from_raw_parts(start, len) });
            self.spare = Some(out.spare());
            return result;
        }
        // SAFETY: by the batch's invariant and `HasOutput`, the region begins at this output's cursor.
        // By its own invariant these bytes are spare capacity and are initialised.
        unsafe { self.advance(len) };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::buffer::Target;

    struct Writer<'o> {
        out: Output<'o>,
    }
    has_output!(Writer);

    /// Writes the bytes 0 to 199 in pieces of five, and claims `most` for each piece.
    fn count(target: Target<'_>, most: usize) -> Result<usize> {
        let (mut writer, mut scratch) = (Writer { out: Output::new(target) }, Scratch::new());
        let mut batch = Batch::new(&mut writer, &mut scratch);
        for piece in 0..40 {
            batch.window(most)?.put(0x04_0302_0100 + piece * 0x05_0505_0505, 5);
        }
        batch.close().map(|()| writer.out.finish())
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
    fn swapped_windows_still_write_to_their_own_outputs() {
        let (retry, mut slices) = (false.into(), [[0; ROOM]; 2]);
        let [mut a, mut b] = slices.each_mut().map(|slice| Writer { out: Output::new(Target::Slice(slice, &retry)) });
        let (mut scratch_a, mut scratch_b) = (Scratch::new(), Scratch::new());
        let (mut batch_a, mut batch_b) = (Batch::new(&mut a, &mut scratch_a), Batch::new(&mut b, &mut scratch_b));
        let (mut first, mut second) = (batch_a.window(2).unwrap(), batch_b.window(2).unwrap());
        core::mem::swap(&mut first, &mut second);
        first.put(0xBBBB, 2);
        second.put(0xAA, 1);
        batch_a.close().and(batch_b.close()).unwrap();
        assert_eq!((&*a.out.written().unwrap(), &*b.out.written().unwrap()), (&[0xAA][..], &[0xBB; 2][..]));
    }

    #[test]
    fn a_false_claim_wraps_inside_the_window() {
        let mut slice = [0xFF; ROOM + 1];
        assert_eq!(count(Target::Slice(&mut slice, &false.into()), 1).unwrap(), 200 & WINDOW);
        assert_eq!(slice[ROOM], 0xFF);
    }
}
