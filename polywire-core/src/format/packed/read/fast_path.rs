//! The fast path for values of bounded size, short strings and short lists of numbers.

use super::compact::VarintReader;
use crate::{
    Sealed,
    buffer::{Ahead, Peek},
    codec::{Decode, FastReader, fast_items, is_plain_number, read_fast_option},
    limits::{Budget, Depth},
    scalar::Scalar,
    shape::Enum,
};

/// Whether [`try_fast_path`] can read a `T`.
pub(super) const fn has_fast_path<'de, T: Decode<'de>>() -> bool {
    T::TEXT || T::ITEM_WIDTH > 0 || T::SIZE_BOUND.is_some()
}

/// Reads a value on the fast path. On `None` nothing is consumed, and the general path takes over.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn try_fast_path<'de, T: Decode<'de>>(ahead: &mut Ahead<'de>, budget: &mut Budget) -> Option<T> {
    if const { T::TEXT } {
        return read_text(ahead, budget);
    }
    if const { T::ITEM_WIDTH > 0 } {
        return read_items(ahead, budget);
    }
    let mut after = *ahead;
    let value = read_fast(&mut after, &budget.depth)?;
    if const { !is_plain_number::<T>() } {
        after.rebase()?;
    }
    *ahead = after;
    Some(value)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_text<'de, T: Decode<'de>>(ahead: &mut Ahead<'de>, budget: &mut Budget) -> Option<T> {
    let mut after = *ahead;
    let text = if !T::NULLABLE || read_fast(&mut after, &budget.depth)? {
        // A short length, doubled, is a varint of one byte.
        let word = read_fast::<u8>(&mut after, &budget.depth).filter(|word| word & 0x81 == 0)?;
        Some(after.text::<T>(word >> 1)?)
    } else {
        None
    };
    after.rebase()?;
    let value = T::from_text(text, budget)?;
    *ahead = after;
    Some(value)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_items<'de, T: Decode<'de>>(ahead: &mut Ahead<'de>, budget: &mut Budget) -> Option<T> {
    let mut after = *ahead;
    let count = read_fast::<u8>(&mut after, &budget.depth).filter(|&count| count < 0x80)?;
    let bytes = after.split_off(usize::from(count) * T::ITEM_WIDTH).filter(|_| budget.depth.has_free_level())?;
    let value = T::from_items(bytes, budget)?;
    *ahead = after;
    Some(value)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_fast<'de, T: Decode<'de>>(ahead: &mut Ahead<'_>, depth: &Depth) -> Option<T> {
    let (size, height) = const { if let Some(bound) = T::SIZE_BOUND { (bound.bytes, bound.height) } else { (0, 0) } };
    if height > depth.left() {
        return None;
    }
    let has_varints = const { matches!(T::SIZE_BOUND, Some(bound) if bound.has_varints()) };
    let mut reader = PackedFastReader(if has_varints { ahead.peek_all() } else { ahead.peek(size) }?);
    let value = T::decode_fast(&mut reader, 0)?;
    ahead.pass(reader.0);
    Some(value)
}

pub(super) struct PackedFastReader<'a>(pub Peek<'a>);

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

    /// Whether a number is there predicts badly, so it is always loaded, and passed only if it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<'de, T: Decode<'de>>(&mut self, _: u32) -> Option<Option<T>> {
        if const { !is_plain_number::<T>() } {
            return read_fast_option(self, 0);
        }
        let flag = self.0.flag().filter(|&flag| flag <= 1)?;
        let mut number = Some(T::POD?.in_register(T::decode_fast(&mut Self(self.0), 0)?));
        self.0.skip_if(flag, size_of::<T>());
        if flag == 0 {
            number = None;
        }
        Some(number)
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
    fn compact<'de, T: Decode<'de>>(&mut self, _: u32) -> Option<T> {
        if const { matches!(T::SIZE_BOUND, Some(bound) if bound.growth > 0) } {
            T::decode_fast(&mut VarintReader { plain: self, count: 1 }, 0)
        } else {
            T::decode_fast(self, 0)
        }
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
