//! The fast path for values of bounded size and short strings.

use crate::{
    Sealed,
    buffer::{Ahead, Peek},
    codec::{Decode, FastReader, fast_items},
    limits::{Budget, Depth},
    scalar::Scalar,
    shape::Enum,
};

/// Whether [`try_fast_path`] can read a `T`.
pub(super) const fn has_fast_path<'de, T: Decode<'de>>() -> bool {
    T::TEXT || T::SIZE_BOUND.is_some()
}

/// Reads a value on the fast path. On `None` nothing is consumed, and the general path takes over.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn try_fast_path<'de, T: Decode<'de>>(ahead: &mut Ahead<'de>, budget: &mut Budget) -> Option<T> {
    if T::TEXT { read_text(ahead, budget) } else { read_fast(ahead, &budget.depth) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_text<'de, T: Decode<'de>>(ahead: &mut Ahead<'de>, budget: &mut Budget) -> Option<T> {
    let mut after = *ahead;
    let text = if !T::NULLABLE || read_fast(&mut after, &budget.depth)? {
        // A short length, doubled, is a varint of one byte.
        let word = read_fast::<u8>(&mut after, &budget.depth).filter(|word| word & 0x81 == 0)?;
        Some(after.text(word >> 1)?)
    } else {
        None
    };
    let value = T::from_text(text, budget)?;
    *ahead = after;
    Some(value)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_fast<'de, T: Decode<'de>>(ahead: &mut Ahead<'_>, depth: &Depth) -> Option<T> {
    let (size, height) = const { if let Some(bound) = T::SIZE_BOUND { (bound.bytes, bound.height) } else { (0, 0) } };
    if height > depth.left() {
        return None;
    }
    let mut reader = PackedFastReader(ahead.peek(size)?);
    let value = T::decode_fast(&mut reader, 0)?;
    ahead.pass(reader.0);
    Some(value)
}

struct PackedFastReader<'a>(Peek<'a>);

impl Sealed for PackedFastReader<'_> {}

impl FastReader for PackedFastReader<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, _: u32) -> Option<N> {
        let bits: u128 = match const { N::KIND.width() } {
            1 => u8::from_le_bytes(self.0.take()?).into(),
            2 => u16::from_le_bytes(self.0.take()?).into(),
            4 => u32::from_le_bytes(self.0.take()?).into(),
            _ => u64::from_le_bytes(self.0.take()?).into(),
        };
        if const { matches!(N::KIND, crate::scalar::Kind::Bool) } && bits > 1 {
            return None;
        }
        N::from_bits(N::KIND.extend(bits)).ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, _: u32) -> Option<bool> {
        self.number(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, _: u32, _: &'static Enum) -> Option<usize> {
        // The first byte of a longer varint is at least 128, which the caller refuses as an index.
        self.0.take().map(|[index]| index.into())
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
