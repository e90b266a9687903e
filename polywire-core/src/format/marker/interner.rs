//! The numbers that a writer has given to type names and lists of keys.

use alloc::boxed::Box;

use arrayvec::ArrayVec;
use hashbrown::HashMap;

/// The first entries stay off the heap; most messages have no more.
#[derive(Default)]
pub(crate) struct Interner {
    bytes: ArrayVec<u8, 768>,
    /// Where each entry ends in `bytes`, and its number.
    first: ArrayVec<(u16, u32), 32>,
    later: Option<Box<HashMap<Box<[u8]>, u32>>>,
    /// Entries of preserved messages, by address. Such a message can repeat a long name at two bytes a time, so
    /// hashing the name each time would be quadratic.
    preserved: Option<Box<HashMap<usize, u32>>>,
}

impl Interner {
    /// The number of entries.
    pub(crate) fn len(&self) -> u32 {
        (self.first.len() + self.later.as_ref().map_or(0, |later| later.len())) as u32
    }

    /// The number of an entry that was seen before. A new entry is recorded under `next`, and gives `None`.
    pub(crate) fn earlier(&mut self, entry: &[u8], next: u32) -> Option<u32> {
        let mut start = 0;
        for &(end, number) in &self.first {
            if self.bytes[core::mem::replace(&mut start, end.into())..end.into()] == *entry {
                return Some(number);
            }
        }
        if let Some(&number) = self.later.as_ref().and_then(|later| later.get(entry)) {
            return Some(number);
        }
        if !self.first.is_full() && self.bytes.try_extend_from_slice(entry).is_ok() {
            self.first.push((self.bytes.len() as u16, next));
        } else {
            self.later.get_or_insert_default().insert(entry.into(), next);
        }
        None
    }

    /// The number that [`Self::note_preserved`] recorded for the bytes at this address.
    pub(crate) fn preserved(&self, original: &[u8]) -> Option<u32> {
        self.preserved.as_ref()?.get(&original.as_ptr().addr()).copied()
    }

    pub(crate) fn note_preserved(&mut self, original: &[u8], number: u32) {
        self.preserved.get_or_insert_default().insert(original.as_ptr().addr(), number);
    }
}
