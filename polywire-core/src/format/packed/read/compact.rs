//! Reading a value whose integers are varints, under the reader's own schema. Each of its parts goes back to the
//! exact reader as a [`Compact`], and returns here only if it too has integers in reach.

use alloc::borrow::Cow;

use super::{
    super::{NAME, syntax::ObjectRef},
    ExactReader,
    fast_path::PackedFastReader,
};
use crate::{
    Decode, Sealed,
    buffer::Compact,
    codec::{Collect, CollectMap, DecodeFields, DecodeVariants, FastReader, ReadState, Reader, fast_items},
    error::Result,
    scalar::Scalar,
    shape::{Describe, Enum, Record},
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
        if const { C::Item::HAS_INTEGERS } { self.0.seq(()).map(|Compact(items)| items) } else { self.0.seq(()) }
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

/// The fast path for an integer, and for options and arrays of one.
pub(super) struct VarintReader<'a, 'de>(pub &'a mut PackedFastReader<'de>);

impl Sealed for VarintReader<'_, '_> {}

impl FastReader for VarintReader<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, _: u32) -> Option<N> {
        self.0.0.varint()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, step: u32) -> Option<bool> {
        self.0.presence(step)
    }

    fn variant(&mut self, step: u32, variants: &'static Enum) -> Option<usize> {
        self.0.variant(step, variants)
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
