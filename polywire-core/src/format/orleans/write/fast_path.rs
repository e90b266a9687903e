//! The fast path: writes a value of bounded size after one capacity check.

use super::{
    super::wire::{fast_path::*, *},
    scalar::{ShortForm, short_form},
};
use crate::{
    Sealed,
    buffer::{Batch, Put, Window},
    codec::{Encode, FastWriter, allow_fast},
    error::{Result, or_return},
    scalar::Scalar,
    shape::Enum,
};

/// Writes a value whose type has an [`size_and_depth`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write_fast<T: Encode + ?Sized>(
    batch: &mut Batch<'_, super::OrleansWriter<'_>>,
    delta: u32,
    value: &T,
) -> Result<()> {
    let (size, _) = const { size_and_depth_or_zero(T::SIZE_BOUND) };
    or_return!(allow_fast::<false, T>(value, &batch.peek().state.depth));
    value.encode_fast(&mut OrleansFastWriter(or_return!(batch.window(size + delta_word(delta).1))), delta);
    Ok(())
}

struct OrleansFastWriter<'a>(Window<'a>);

impl OrleansFastWriter<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tagged(&mut self, delta: u32, (wire, (payload, len)): ShortForm) {
        if delta < EXTENDED.into() && len < 8 {
            return self.0.put(payload << 8 | u64::from(wire | delta as u8), len + 1);
        }
        let (word, word_len) = delta_word(delta);
        self.0.put(word << 8 | u64::from(wire | delta_bits(delta)), word_len + 1);
        self.0.put(payload, len);
    }
}

impl Sealed for OrleansFastWriter<'_> {}

impl FastWriter for OrleansFastWriter<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, delta: u32, value: N) {
        self.tagged(delta, short_form(value).unwrap_or((FIXED64, (value.to_bits() as u64, 8))));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, delta: u32, is_some: bool) {
        if !is_some {
            self.tagged(delta, (REFERENCE, (NULL.into(), 1)));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, delta: u32, variants: &'static Enum, index: usize) {
        // A small id, zigzagged, as a varint of one byte.
        self.tagged(delta, (VARINT, (u64::from(variants.id_of(index)) << 2 | 1, 1)));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array<T: Encode, const N: usize>(&mut self, delta: u32, items: &[T; N]) {
        self.open(delta);
        self.number(0, N as u8);
        for (index, item) in items.iter().enumerate() {
            item.encode_fast(self, (index == 0).into());
        }
        self.close();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, delta: u32) {
        self.tagged(delta, (OBJECT, (0, 0)));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) {
        self.0.put(END.into(), 1);
    }
}
