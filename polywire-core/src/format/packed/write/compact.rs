//! Writing a value whose integers are varints. Each of its parts goes back to the plain writer as a [`Compact`],
//! and returns here only if it too has integers in reach.

use super::{super::NAME, PackedWriter, fast_path::PackedFastWriter};
use crate::{
    Encode, Sealed,
    buffer::{Compact, Put, put_varint},
    codec::{EncodeFields, FastWriter, MapLayout, Seq, WriteState, Writer},
    error::Result,
    limits::Meter,
    scalar::Scalar,
    shape::{Describe, Enum, Record},
};

/// Takes only types that have [`Describe::HAS_INTEGERS`], so its records are tuples and its enums `Result`s.
pub(super) struct CompactWriter<'a, 'o>(pub &'a mut PackedWriter<'o>);

impl Sealed for CompactWriter<'_, '_> {}

impl Writer for CompactWriter<'_, '_> {
    type Slot = ();

    const NAME: &'static str = NAME;
    const REFERENCES: bool = PackedWriter::REFERENCES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut WriteState {
        self.0.state()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn meter(&mut self) -> Option<&mut Meter> {
        self.0.meter()
    }

    fn unit(&mut self, (): ()) -> Result<()> {
        self.0.unit(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, (): (), value: N) -> Result<()> {
        if const { N::KIND.is_wide_integer() } { self.0.out.varint(value) } else { self.0.scalar((), value) }
    }

    fn str(&mut self, (): (), value: &str) -> Result<()> {
        self.0.str((), value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn none<T: Describe + ?Sized>(&mut self, (): ()) -> Result<()> {
        self.0.none::<T>(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn some<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        self.0.some((), Compact::of(value))
    }

    #[inline]
    fn seq<T: Encode>(&mut self, (): (), seq: Seq, items: impl Iterator<Item = T>) -> Result<()> {
        self.0.seq((), seq, items.map(Compact))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn runs<'a, T: Encode + 'a>(&mut self, (): (), seq: Seq, runs: impl Iterator<Item = &'a [T]>) -> Result<()> {
        if const { T::HAS_INTEGERS } {
            self.0.runs((), seq, runs.map(Compact::each_of))
        } else {
            self.0.runs((), seq, runs)
        }
    }

    #[inline]
    fn map<K: Encode, V: Encode>(
        &mut self,
        (): (),
        layout: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        self.0.map((), layout, len, entries.map(|(key, value)| (Compact(key), Compact(value))))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: EncodeFields + ?Sized>(&mut self, (): (), record: &'static Record, value: &T) -> Result<()> {
        self.0.record((), record, Compact::of(value))
    }

    #[inline]
    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        (): (),
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.0.variant((), variants, index, Compact::of(value))
    }

    fn expired<T: Describe + ?Sized>(&mut self, (): (), address: usize) -> Result<()> {
        self.0.expired::<T>((), address)
    }
}

/// The fast path for an integer, and for options and arrays of one.
pub(super) struct VarintWriter<'a, P>(pub &'a mut PackedFastWriter<P>);

impl<P> Sealed for VarintWriter<'_, P> {}

impl<P: Put> FastWriter for VarintWriter<'_, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, _: u32, value: N) {
        put_varint(&mut self.0.0, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, step: u32, is_some: bool) {
        self.0.presence(step, is_some);
    }

    fn variant(&mut self, step: u32, variants: &'static Enum, index: usize) {
        self.0.variant(step, variants, index);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array<T: Encode, const N: usize>(&mut self, step: u32, items: &[T; N]) {
        for item in items {
            item.encode_fast(self, step);
        }
    }

    fn open(&mut self, _: u32) {}

    fn close(&mut self) {}
}
