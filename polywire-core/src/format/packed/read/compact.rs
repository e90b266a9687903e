//! Reading a value whose integers are varints, under the reader's own schema. Each of its parts goes back to the
//! exact reader as a [`Compact`], and returns here only if it too has integers in reach.

use alloc::borrow::Cow;

use super::{
    super::{NAME, syntax::ObjectRef},
    ExactReader,
    fast_path::{PackedFastReader, read_fast, try_fast_path},
};
use crate::{
    Decode, Sealed,
    buffer::{Ahead, Compact},
    codec::{
        Collect, CollectMap, CollectionBuilder, DecodeFields, DecodeVariants, FastReader, ReadState, Reader,
        fast_items, missing, read_fast_option,
    },
    error::{Result, or_return},
    scalar::Scalar,
    shape::{Describe, Enum, Record, SeqKind},
};

/// Reads only types that have [`Describe::HAS_INTEGERS`], so its records are tuples and its enums `Result`s.
pub(super) struct CompactReader<'a, 'de>(pub &'a mut ExactReader<'de>);

impl Sealed for CompactReader<'_, '_> {}

impl<'de> Reader<'de> for CompactReader<'_, 'de> {
    type Slot = ();
    type Object = ObjectRef;

    const NAME: &'static str = NAME;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut ReadState {
        self.0.state()
    }

    fn unit(&mut self, (): ()) -> Result<()> {
        self.0.unit(())
    }

    #[inline]
    fn scalar<N: Scalar>(&mut self, (): ()) -> Result<N> {
        if const { N::KIND.is_wide_integer() } {
            N::from_bits(self.0.input.varint(N::KIND)?.bits)
        } else {
            self.0.scalar(())
        }
    }

    fn str(&mut self, (): ()) -> Result<Cow<'de, str>> {
        self.0.str(())
    }

    #[inline]
    fn bytes(&mut self, (): ()) -> Result<Cow<'de, [u8]>> {
        self.0.bytes(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<T: Decode<'de>>(&mut self, (): ()) -> Result<Option<T>> {
        if const { T::HAS_INTEGERS } {
            if self.0.input.presence()? { T::decode(self, ()).map(Some) } else { Ok(None) }
        } else {
            self.0.option(())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seq<C: Collect<'de>>(&mut self, (): ()) -> Result<C> {
        if const { !C::Item::HAS_INTEGERS } {
            return self.0.seq(());
        }
        let count = if let SeqKind::Array(len) = C::KIND { len } else { or_return!(self.0.input.count()) };
        if const { is_flat::<C::Item>() && !C::Item::NULLABLE } && count >= LONG {
            return self.0.integers(count).map(|Compact(items)| items);
        }
        self.0.items(count).map(|Compact(items)| items)
    }

    #[inline]
    fn map<C: CollectMap<'de>>(&mut self, (): ()) -> Result<C> {
        self.0.map(()).map(|Compact(entries)| entries)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: DecodeFields<'de>>(&mut self, (): (), record: &'static Record) -> Result<T> {
        self.0.record((), record).map(|Compact(value)| value)
    }

    #[inline]
    fn variant<T: DecodeVariants<'de>>(&mut self, (): (), variants: &'static Enum) -> Result<T> {
        self.0.variant((), variants).map(|Compact(value)| value)
    }

    fn identify(&mut self, (): ()) -> Result<(Option<u64>, ObjectRef)> {
        self.0.identify(())
    }

    fn object<T: Decode<'de>>(&mut self, pointer: ObjectRef) -> Result<T> {
        self.0.object(pointer)
    }
}

/// Whether a `T` that has integers is just one, or an option of one.
const fn is_flat<T: Describe>() -> bool {
    matches!(T::SIZE_BOUND, Some(bound) if bound.height == 0)
}

/// The fewest integers for which [`ExactReader::integers`] gains anything.
const LONG: usize = 24;

impl<'de> ExactReader<'de> {
    /// Reads varints eight at a time. Where one begins is known only once the last has been loaded, unless all
    /// eight are single bytes.
    #[inline(never)]
    fn integers<C: Collect<'de>>(&mut self, count: usize) -> Result<C> {
        let mut items = CollectionBuilder::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        let (mut ahead, budget) = (Ahead::new(self.input.rest()), &mut self.state.budget);
        'fast: while count - items.len() >= 8 {
            let mut after = ahead;
            if let Some(bytes) = after.split_off(8).filter(|bytes| bytes.is_ascii()) {
                for &byte in bytes {
                    let word = u64::from(byte & 0x7F).to_le_bytes();
                    let item = read_fast(&mut Ahead::new(&word), &budget.depth);
                    or_return!(items.push(item.ok_or_else(missing)));
                }
                ahead = after;
                continue;
            }
            for _ in 0..8 {
                let Some(item) = try_fast_path(&mut ahead, budget) else { break 'fast };
                or_return!(items.add(item));
            }
        }
        self.input.leave(ahead.left());
        while items.len() < count {
            or_return!(items.add_with(|place| self.value_into(place)));
        }
        Ok(items.finish())
    }
}

/// The fast path for an integer, and for options and arrays of one.
pub(super) struct VarintReader<'a, 'de> {
    pub plain: &'a mut PackedFastReader<'de>,
    /// 0 inside a `None`, and otherwise 1. The compiler would branch on a `bool`.
    pub count: u8,
}

impl Sealed for VarintReader<'_, '_> {}

impl FastReader for VarintReader<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, _: u32) -> Option<N> {
        N::from_bits(self.plain.0.varint(N::KIND, self.count)?.bits).ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, step: u32) -> Option<bool> {
        self.plain.presence(step)
    }

    /// Whether an integer is there predicts badly, so one is always read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<'de, T: Decode<'de>>(&mut self, step: u32) -> Option<Option<T>> {
        if const { !is_flat::<T>() } {
            return read_fast_option(self, step);
        }
        let [count @ (0 | 1)] = self.plain.0.take()? else { return None };
        let mut number = Some(T::decode_fast(&mut VarintReader { plain: self.plain, count }, step)?);
        if count == 0 {
            number = None;
        }
        Some(number)
    }

    fn variant(&mut self, step: u32, variants: &'static Enum) -> Option<usize> {
        self.plain.variant(step, variants)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array<'de, T: Decode<'de>, const N: usize>(&mut self, _: u32) -> Option<[T; N]> {
        fast_items(self, |_| 0)
    }

    fn open(&mut self, _: u32) -> Option<()> {
        None
    }

    fn close(&mut self) -> Option<()> {
        None
    }
}
