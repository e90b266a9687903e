//! The fast path for values of bounded size, and block copies of plain old data.

use super::PackedWriter;
use crate::{
    Sealed,
    buffer::{Batch, Scratch, Window},
    codec::{Encode, FastWriter, Seq},
    error::{Result, or_return},
    scalar::Scalar,
    shape::{Enum, SeqKind},
};

pub(super) struct PackedFastWriter<'a>(pub Window<'a>);

impl Sealed for PackedFastWriter<'_> {}

impl FastWriter for PackedFastWriter<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, _: u32, value: N) {
        self.0.put(value.to_bits() as u64, N::KIND.width());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, _: u32, is_some: bool) {
        self.0.put(is_some.into(), 1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, _: u32, _: &'static Enum, index: usize) {
        self.0.put(index as u64, 1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array<T: Encode, const N: usize>(&mut self, _: u32, items: &[T; N]) {
        for item in items {
            item.encode_fast(self, 0);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, _: u32) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) {}
}

/// The longest list that is written without a branch on its length.
const FEW: usize = 4;

impl PackedWriter<'_> {
    /// Writes a sequence of `Pod` items, each `width` bytes long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn block<'a>(&mut self, seq: Seq, width: usize, mut runs: impl Iterator<Item = &'a [u8]>) -> Result<()> {
        let first = runs.next().unwrap_or_default();
        if width <= 8 && seq.kind == SeqKind::List && seq.len <= FEW && first.len() == seq.len * width {
            return self.few(seq.len, width, first);
        }
        or_return!(self.count(seq));
        or_return!(self.out.put(first));
        runs.try_for_each(|run| self.out.put(run))
    }

    /// Writes a short list without branching on its length, which predicts badly: it always stores
    /// [`FEW`] items, and advances only past the real ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn few(&mut self, len: usize, width: usize, items: &[u8]) -> Result<()> {
        let (items, mut scratch) = ([items, &[0; 8][..width]][usize::from(len == 0)], Scratch::new());
        let mut batch = Batch::new(self, &mut scratch);
        let mut window = or_return!(batch.window(1 + FEW * width));
        window.put(len as u64, 1);
        for index in 0..FEW {
            let (at, mut word) = ((index * width).min(items.len() - width), [0; 8]);
            word[..width].copy_from_slice(&items[at..at + width]);
            window.put(u64::from_le_bytes(word), width & usize::from(index < len).wrapping_neg());
        }
        batch.close()
    }
}
