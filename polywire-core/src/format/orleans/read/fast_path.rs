//! The fast path: reads values of bounded size, and short strings, with one bounds check each.

use super::super::wire::{fast_path::*, *};
use crate::{
    Sealed,
    buffer::{Ahead, Peek, unzigzag},
    codec::{Decode, FastReader, fast_items},
    limits::{Budget, Depth},
    scalar::{Kind, Scalar},
    shape::Enum,
};

/// Whether [`read_fast`] can read a `T`.
pub(super) const fn has_fast_path<'de, T: Decode<'de>>() -> bool {
    T::TEXT || size_and_depth(T::SIZE_BOUND).is_some()
}

/// Reads a value that is encoded exactly as its own type writes it. Otherwise consumes nothing and returns `None`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_fast<'de, T: Decode<'de>>(ahead: &mut Ahead<'de>, budget: &mut Budget, delta: u32) -> Option<T> {
    if T::TEXT { read_text(ahead, budget, delta) } else { read_bounded(ahead, &budget.depth, delta, &mut None) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_text<'de, T: Decode<'de>>(ahead: &mut Ahead<'de>, budget: &mut Budget, delta: u32) -> Option<T> {
    let (mut after, mut reader) =
        (*ahead, OrleansFastReader::new(ahead.peek(if delta < EXTENDED.into() { 2 } else { 9 })?));
    let (wire, [first]) = (reader.header(delta)?, reader.peek.take()?);
    after.pass(reader.peek);
    let text = match wire {
        LENGTH_PREFIXED if first & 1 == 1 => Some(after.text::<T>(first >> 1)?),
        REFERENCE if T::NULLABLE && first == NULL => None,
        _ => return None,
    };
    let value = T::from_text(text, budget)?;
    *ahead = after;
    Some(value)
}

/// Reads a value whose type has an [`size_and_depth`]. If `has_more` is given, a struct may have further fields
/// after its own. They and its end then stay unread, and it is set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_bounded<'de, T: Decode<'de>>(
    ahead: &mut Ahead<'_>,
    depth: &Depth,
    delta: u32,
    has_more: &mut Option<bool>,
) -> Option<T> {
    let (size, height) = const { size_and_depth_or_zero(T::SIZE_BOUND) };
    if height > depth.left() {
        return None;
    }
    // A varint is loaded as a word, which may reach past the value.
    let mut reader = OrleansFastReader::new(ahead.peek(size + delta_word(delta).1 + 6)?);
    reader.level = has_more.is_none().into();
    let value = T::decode_fast(&mut reader, delta)?;
    *has_more = Some(reader.has_more);
    ahead.pass(reader.peek);
    Some(value)
}

#[derive(Clone, Copy)]
pub(super) struct OrleansFastReader<'a> {
    pub peek: Peek<'a>,
    /// How many objects are open, plus 1 if the outermost must have no further fields. It folds to constants.
    level: u32,
    /// Whether the outermost struct has further fields, which are still unread.
    has_more: bool,
}

impl<'a> OrleansFastReader<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(peek: Peek<'a>) -> Self {
        Self { peek, level: 1, has_more: false }
    }

    /// Reads a header and returns its wire type. If the header has another delta or names a type, the
    /// result equals no wire type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn header(&mut self, delta: u32) -> Option<u8> {
        let [tag] = self.peek.take()?;
        if let (word, len @ 1..) = delta_word(delta) {
            (self.peek.word()? & ((1 << (8 * len)) - 1) == word).then_some(())?;
            self.peek.skip(len);
        }
        Some(tag ^ delta_bits(delta))
    }

    /// A varint of at most `MOST` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn varint<const MOST: usize>(&mut self) -> Option<u64> {
        let word = self.peek.word()?;
        if word & ((1 << MOST) - 1) == 0 {
            return None;
        }
        let extra = if MOST == 2 { !word as usize & 1 } else { (word.trailing_zeros() as usize).min(MOST - 1) };
        self.peek.skip(extra + 1);
        Some(varint::value_of(word, extra))
    }

    /// The first byte of a varint, undecoded. The caller checks that it is the only one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_varint_byte(&mut self, wire: u8) -> Option<u8> {
        (wire == VARINT).then_some(())?;
        self.peek.take().map(|[byte]| byte)
    }

    /// Reads the payload after a header with this wire type, as do the next two.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number_after<N: Scalar>(&mut self, wire: u8) -> Option<N> {
        use Kind::*;
        if const { matches!(N::KIND, Bool) } {
            let byte = self.first_varint_byte(wire).filter(|byte| byte & !2 == 1)?;
            return N::from_bits((byte >> 1 & 1).into()).ok();
        }
        let bits = if const { !matches!(N::KIND, F32 | F64) } && wire == VARINT {
            let bits = match N::KIND {
                U8 | I8 => self.varint::<2>(),
                U64 | I64 => self.varint::<7>(),
                _ => self.varint::<3>(),
            }?;
            if const { N::KIND.width() < 4 } && bits >> (8 * N::KIND.width()) != 0 {
                return None;
            }
            if N::KIND.is_signed() { unzigzag(bits) as u64 } else { bits }
        } else if const { matches!(N::KIND, U32 | I32 | U64 | I64 | F32) } && wire == FIXED32 {
            let bits = u32::from_le_bytes(self.peek.take()?);
            if N::KIND.is_signed() { bits as i32 as u64 } else { bits.into() }
        } else if const { matches!(N::KIND, U64 | I64 | F64) } && wire == FIXED64 {
            u64::from_le_bytes(self.peek.take()?)
        } else {
            return None;
        };
        N::from_bits(if N::KIND.is_signed() { bits as i64 as u128 } else { bits.into() }).ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn variant_after(&mut self, wire: u8, variants: &'static Enum) -> Option<usize> {
        variants.index_of((self.first_varint_byte(wire).filter(|id| id & 3 == 1)? >> 2).into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn array_after<'de, T: Decode<'de>, const N: usize>(&mut self, wire: u8) -> Option<[T; N]> {
        (wire == OBJECT).then_some(())?;
        let wire = self.header(0)?;
        (usize::from(self.first_varint_byte(wire)?) == N << 1 | 1).then_some(())?;
        self.level += 1;
        let items = fast_items(self, |index| (index == 0).into())?;
        self.level -= 1;
        (self.peek.take()? == [END]).then_some(items)
    }
}

impl Sealed for OrleansFastReader<'_> {}

impl FastReader for OrleansFastReader<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exactly(&mut self) -> Option<()> {
        self.level = self.level.max(1);
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, delta: u32) -> Option<N> {
        let wire = self.header(delta)?;
        self.number_after(wire)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, delta: u32) -> Option<bool> {
        let mut ahead = *self;
        let is_null = ahead.header(delta)? == REFERENCE && ahead.peek.take()? == [NULL];
        if is_null {
            *self = ahead;
        }
        Some(!is_null)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, delta: u32, variants: &'static Enum) -> Option<usize> {
        let wire = self.header(delta)?;
        self.variant_after(wire, variants)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array<'de, T: Decode<'de>, const N: usize>(&mut self, delta: u32) -> Option<[T; N]> {
        let wire = self.header(delta)?;
        self.array_after(wire)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, delta: u32) -> Option<()> {
        self.level += 1;
        (self.header(delta)? == OBJECT).then_some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Option<()> {
        self.level -= 1;
        let mut after = self.peek;
        if after.take()? == [END] {
            self.peek = after;
            return Some(());
        }
        self.has_more = true;
        (self.level == 0).then_some(())
    }
}
