//! The fast path for a small record whose type has changed, which follows the steps of a remap.

use super::super::layout::{MOST_FLAGS, MOST_STEPS, Remap, Step};
use crate::{
    Decode, Sealed,
    buffer::Input,
    codec::{FastReader, fast_items, is_plain_number},
    limits::Budget,
    scalar::{Kind, Scalar},
    shape::{Describe, Enum, Form},
};

/// Room to load a word at any offset that a byte can hold, so that no load needs a bounds check.
type Window = [u8; 256 + 8];

pub(super) const fn can_remap<T: Describe>() -> bool {
    T::SIZE_BOUND.is_some() && matches!(T::SHAPE.resolved().form, Form::Record(_))
}

/// On `None` nothing is consumed, and the general path takes over.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_remapped<'de, T: Decode<'de>>(
    remap: &Remap,
    input: &mut Input<'de>,
    budget: &mut Budget,
) -> Option<T> {
    // Passing a dropped enum takes a level too.
    let levels = const { if let Some(bound) = T::SIZE_BOUND { bound.height + 1 } else { 0 } };
    let window = input.rest().first_chunk().filter(|_| levels <= budget.depth.left())?;
    let mut shifts = [0; MOST_FLAGS];
    let (len, cost) = measure(remap, window, &mut shifts)?;
    let value = T::decode_fast(&mut RemappedReader { remap, window, shifts: &shifts, next: 0 }, 0)?;
    budget.affords(cost.into()).then(|| input.advance(len.into()))?;
    Some(value)
}

/// Checks a record's flags, and notes the bytes of content that the first so many of them have. Gives the record's
/// length, and what the general path charges for passing the dropped values.
#[inline]
fn measure(remap: &Remap, window: &Window, shifts: &mut [u8; MOST_FLAGS]) -> Option<(u8, u8)> {
    let (mut shift, mut cost) = (0_u8, 0);
    for (flag, noted) in remap.flags.iter().zip(&mut shifts[1..]) {
        let byte = Some(window[usize::from(shift.wrapping_add(flag.offset))]).filter(|&byte| byte <= flag.most)?;
        shift += flag.content & byte.wrapping_neg();
        *noted = shift;
        if flag.is_dropped {
            cost += 1 + byte.min(flag.content);
        }
    }
    Some((remap.least_len + shift, cost))
}

struct RemappedReader<'a> {
    remap: &'a Remap,
    window: &'a Window,
    shifts: &'a [u8; MOST_FLAGS],
    /// The index of the next step, which the compiler mostly knows.
    next: usize,
}

impl<'a> RemappedReader<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self) -> &'a Step {
        self.next += 1;
        &self.remap.steps[(self.next - 1) % MOST_STEPS]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset_of(&self, step: &Step) -> usize {
        self.shifts[usize::from(step.flags_before) % MOST_FLAGS].wrapping_add(step.offset).into()
    }
}

impl Sealed for RemappedReader<'_> {}

impl FastReader for RemappedReader<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, _: u32) -> Option<N> {
        const MASKS: [u64; 16] = {
            let (mut masks, mut width) = ([u64::MAX; 16], 0);
            while width < 8 {
                masks[width] = (1 << (8 * width)) - 1;
                width += 1;
            }
            masks
        };
        let step = self.step();
        let mask = MASKS[usize::from(step.width) % 16];
        let mut bits = u64::from_le_bytes(*self.window[self.offset_of(step)..].first_chunk()?) & mask;
        if const { N::KIND.is_signed() } {
            let sign = mask ^ (mask >> 1);
            bits = (bits ^ sign).wrapping_sub(sign);
        }
        if const { matches!(N::KIND, Kind::Bool) } && bits > 1 {
            return None;
        }
        N::from_bits(N::KIND.extend(bits.into())).ok()
    }

    /// Only [`Self::option`] knows where the content ends.
    fn presence(&mut self, _: u32) -> Option<bool> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<'de, T: Decode<'de>>(&mut self, _: u32) -> Option<Option<T>> {
        let step = self.step();
        let is_some = self.window[self.offset_of(step)] & step.width | step.always != 0;
        if const { !is_plain_number::<T>() } && !is_some {
            self.next = step.end.into();
            return Some(None);
        }
        // As on the exact fast path, a number is loaded without a branch on whether it is there.
        let mut value = Some(T::decode_fast(self, 0)?);
        if !is_some {
            value = None;
        }
        Some(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, _: u32, _: &'static Enum) -> Option<usize> {
        let step = self.step();
        Some(self.window[self.offset_of(step)]).filter(|&index| index <= step.most).map(usize::from)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array<'de, T: Decode<'de>, const N: usize>(&mut self, _: u32) -> Option<[T; N]> {
        fast_items(self, |_| 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, _: u32) -> Option<()> {
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Option<()> {
        Some(())
    }
}
