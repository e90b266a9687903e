//! Reading small values with the cursor in a register.

#![allow(unsafe_code)]

use super::utf8::{ascii_len, check_text};

/// A tentative cursor over the rest of the input. The [`Input`](super::Input) stays where it is until
/// the caller advances it by [`Self::passed`], so a fast path can give up at no cost.
#[derive(Clone, Copy)]
pub(crate) struct Ahead<'a> {
    rest: &'a [u8],
    /// Narrow, so that the compiler sees that adding a length cannot overflow.
    passed: u32,
    /// Invariant: the bytes from the cursor, which only advances, up to the last so many are ASCII. A short length
    /// is ASCII too, so one test often serves several strings.
    unchecked: usize,
}

impl<'a> Ahead<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(rest: &'a [u8]) -> Self {
        Self { rest, passed: 0, unchecked: rest.len() }
    }

    /// How far it has come since [`Self::new`] or [`Self::rebase`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn passed(&self) -> u32 {
        self.passed
    }

    /// The number of bytes still ahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn left(&self) -> usize {
        self.rest.len().wrapping_sub(self.passed as usize)
    }

    /// Counts from here on. After a value of varying length, this makes the next values' offsets constants again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rebase(&mut self) -> Option<()> {
        self.split_off(0).map(drop)
    }

    /// Takes `len` bytes, and counts from their end on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn split_off(&mut self, len: usize) -> Option<&'a [u8]> {
        let (bytes, rest) = self.rest.get(self.passed as usize..)?.split_at_checked(len)?;
        (self.rest, self.passed) = (rest, 0);
        Some(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_is(&self, byte: u8) -> bool {
        self.rest.get(self.passed as usize) == Some(&byte)
    }

    /// A cursor over the next `len` bytes, if there are that many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn peek(&self, len: usize) -> Option<Peek<'a>> {
        let start = self.passed as usize;
        if start + len <= self.rest.len() { Some(Peek::new(&self.rest[start..start + len])) } else { None }
    }

    /// Takes `len` bytes of UTF-8 for a `T`. If that allocates, a call costs little beside it, and saves code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn text<T>(&mut self, len: u8) -> Option<&'a str> {
        let ahead = self.rest.get(self.passed as usize..)?;
        let (bytes, after) = ahead.split_at_checked(len.into())?;
        if const { !core::mem::needs_drop::<T>() } && after.len() < self.unchecked {
            self.unchecked = ahead.len() - ascii_len(ahead);
        }
        if after.len() < self.unchecked {
            if const { !core::mem::needs_drop::<T>() } {
                super::cold_path();
            }
            self.unchecked = ahead.len() - check_text(ahead, bytes.len())?;
        }
        // SAFETY: `check_text` has passed the bytes, or by the invariant they are ASCII.
        let text = unsafe { core::str::from_utf8_unchecked(bytes) };
        self.passed += u32::from(len);
        Some(text)
    }

    /// A cursor over all that is ahead, for a value that may be far shorter than its bound.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn peek_all(&self) -> Option<Peek<'a>> {
        self.rest.get(self.passed as usize..).map(Peek::new)
    }

    /// Advances past what was read from a [`Self::peek`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pass(&mut self, peek: Peek<'_>) {
        self.passed += peek.passed() as u32;
    }
}

/// A cursor over the next few bytes of the input. When their number is a constant, the tests of
/// its bounds fold away.
#[derive(Clone, Copy)]
pub(crate) struct Peek<'a> {
    bytes: &'a [u8],
    /// The position is `at + lag`.
    at: usize,
    /// What [`Self::skip_if`] has lately skipped, and the most that this can be.
    lag: usize,
    most_lag: usize,
}

impl<'a> Peek<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, lag: 0, most_lag: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn passed(&self) -> usize {
        self.at + self.lag
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<const N: usize>(&self) -> Option<[u8; N]> {
        self.bytes.get(self.passed()..self.passed() + N)?.first_chunk().copied()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rest(&self) -> &[u8] {
        self.bytes.get(self.passed()..).unwrap_or_default()
    }

    /// The next eight bytes, which stay unread.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn word(&self) -> Option<u64> {
        self.next().map(u64::from_le_bytes)
    }

    /// Advances past `count` bytes that have been looked at.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn skip(&mut self, count: usize) {
        self.at += count;
    }

    /// Advances past `count` bytes if `flag` is 1, and none if it is 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn skip_if(&mut self, flag: u8, count: usize) {
        self.lag += count * usize::from(flag);
        self.most_lag += count;
    }

    /// Takes the flag for a [`Self::skip_if`]. Where it lies depends on the flags before it, so that each load would
    /// wait for the last. A word that holds it in every case can be loaded early, and shifted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn flag(&mut self) -> Option<u8> {
        if let (1..8, Some(word)) = (self.most_lag, Self { lag: 0, ..*self }.word()) {
            self.at += 1;
            return Some((word >> (8 * self.lag)) as u8);
        }
        *self = Self { at: self.passed(), ..Self::new(self.bytes) };
        self.take().map(|[flag]| flag)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes = self.next()?;
        self.at += N;
        Some(bytes)
    }
}
