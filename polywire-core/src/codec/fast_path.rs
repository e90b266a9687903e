//! The fast path through a format, for small values with a [`SizeBound`](crate::shape::SizeBound).
//!
//! A `step` is a field's id minus the previous field's, or the id itself for the first field.

use arrayvec::ArrayVec;

use super::{Decode, Encode};
use crate::{
    Sealed,
    error::Result,
    limits::Depth,
    scalar::Scalar,
    shape::{Describe, Enum},
};

/// A value of varying length that lies in memory as one run of bytes.
#[derive(Clone, Copy)]
pub enum Flat {
    /// A string.
    Text,
    /// A list of `Pod` items of this size.
    Items(usize),
}

/// Writes into room that was reserved for the whole value, so that nothing can fail.
pub trait FastWriter: Sealed + Sized {
    /// Writes a primitive number or a `bool`.
    fn number<N: Scalar>(&mut self, step: u32, value: N);

    /// Writes null, or the marker that precedes the content of a `Some`.
    fn presence(&mut self, step: u32, is_some: bool);

    /// Writes an `Option`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<T: Encode>(&mut self, step: u32, value: &Option<T>) {
        write_fast_option(self, step, value);
    }

    /// Writes a string or a list of `Pod` items. Only a writer that takes types with a `FAST_DEPTH` is asked to.
    fn flat(&mut self, _flat: Flat, _bytes: &[u8]) {}

    /// Writes the unit variant at `index`.
    fn variant(&mut self, step: u32, variants: &'static Enum, index: usize);

    /// Writes an array.
    fn array<T: Encode, const N: usize>(&mut self, step: u32, items: &[T; N]);

    /// Writes a field of a `compact` type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact<T: Encode + ?Sized>(&mut self, step: u32, value: &T) {
        value.encode_fast(self, step);
    }

    /// Begins a struct.
    fn open(&mut self, step: u32);

    /// Ends a struct.
    fn close(&mut self);
}

/// Accepts the exact bytes that the same type writes. After a `None` nothing has been consumed, and the
/// format's [`Reader`](super::Reader) takes over.
pub trait FastReader: Sealed + Sized {
    /// Called before a struct that has a field with `default`, `required` or `was`. A reader that skips unknown
    /// fields, or gives absent ones their empty value, must stop doing so or decline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exactly(&mut self) -> Option<()> {
        Some(())
    }

    /// Reads a primitive number or a `bool`.
    fn number<N: Scalar>(&mut self, step: u32) -> Option<N>;

    /// Whether the content of a `Some` follows.
    fn presence(&mut self, step: u32) -> Option<bool>;

    /// Reads an `Option`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<'de, T: Decode<'de>>(&mut self, step: u32) -> Option<Option<T>> {
        read_fast_option(self, step)
    }

    /// The index of a unit variant, which the caller checks.
    fn variant(&mut self, step: u32, variants: &'static Enum) -> Option<usize>;

    /// Reads an array.
    fn array<'de, T: Decode<'de>, const N: usize>(&mut self, step: u32) -> Option<[T; N]>;

    /// Reads a field of a `compact` type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact<'de, T: Decode<'de>>(&mut self, step: u32) -> Option<T> {
        T::decode_fast(self, step)
    }

    /// Begins a struct.
    fn open(&mut self, step: u32) -> Option<()>;

    /// Ends a struct.
    fn close(&mut self) -> Option<()>;
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_fast_option<T: Encode>(writer: &mut impl FastWriter, step: u32, value: &Option<T>) {
    writer.presence(step, value.is_some());
    if let Some(value) = value {
        value.encode_fast(writer, step);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_fast_option<'de, T: Decode<'de>>(reader: &mut impl FastReader, step: u32) -> Option<Option<T>> {
    if reader.presence(step)? { T::decode_fast(reader, step).map(Some) } else { Some(None) }
}

/// Whether a `T` is one number of at most 8 bytes, for which any bits are valid.
pub(crate) const fn is_plain_number<T: Describe>() -> bool {
    T::POD.is_some() && matches!(T::SIZE_BOUND, Some(bound) if bound.height == 0)
}

/// The `FLAT` of a type that wraps a `T`, and so cannot tell its null from one of its own.
pub const fn flat_unless_nullable<T: Encode + ?Sized>() -> Option<Flat> {
    if T::NULLABLE { None } else { T::FLAT }
}

/// The `FAST_DEPTH` of a struct, from those of its fields.
pub const fn fast_depth_of(mut fields: &[Option<u32>]) -> Option<u32> {
    let mut deepest = 0;
    while let [Some(depth), rest @ ..] = fields {
        (deepest, fields) = (if *depth > deepest { *depth } else { deepest }, rest);
    }
    if fields.is_empty() { Some(deepest + 1) } else { None }
}

/// Reads the items of an array; `step` gives that of the item at an index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn fast_items<'de, T: Decode<'de>, const N: usize>(
    reader: &mut impl FastReader,
    step: impl Fn(usize) -> u32,
) -> Option<[T; N]> {
    let mut items = ArrayVec::new();
    for index in 0..N {
        items.try_push(T::decode_fast(reader, step(index))?).ok()?;
    }
    items.into_inner().ok()
}

/// Checks a fast-path value against the depth limit. `BLOCKS` says that the format writes an array of `Pod`
/// items as one block, in which the items add no level.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn allow_fast<const BLOCKS: bool, T: Encode + ?Sized>(value: &T, depth: &Depth) -> Result<()> {
    let greatest = const { if let Some(bound) = T::SIZE_BOUND { bound.height } else { 0 } };
    if const { matches!(T::SIZE_BOUND, Some(bound) if bound.height > 0) } && greatest > depth.left() {
        return allow_measured::<BLOCKS, T>(value, depth);
    }
    Ok(())
}

/// Measures the real depth: a `None` nests less than the type's maximum.
#[cold]
#[inline(never)]
fn allow_measured<const BLOCKS: bool, T: Encode + ?Sized>(value: &T, depth: &Depth) -> Result<()> {
    let mut counter = DepthCounter::<BLOCKS> { level: 0, height: 0 };
    value.encode_fast(&mut counter, 0);
    depth.allow(counter.height)
}

struct DepthCounter<const BLOCKS: bool> {
    level: u32,
    height: u32,
}

impl<const BLOCKS: bool> Sealed for DepthCounter<BLOCKS> {}

impl<const BLOCKS: bool> FastWriter for DepthCounter<BLOCKS> {
    fn number<N: Scalar>(&mut self, _: u32, _: N) {}

    fn presence(&mut self, _: u32, _: bool) {}

    fn variant(&mut self, _: u32, _: &'static Enum, _: usize) {}

    fn array<T: Encode, const N: usize>(&mut self, step: u32, items: &[T; N]) {
        self.open(step);
        if !(BLOCKS && T::POD.is_some()) {
            items.iter().for_each(|item| item.encode_fast(self, step));
        }
        self.close();
    }

    fn compact<T: Encode + ?Sized>(&mut self, step: u32, value: &T) {
        if !T::HAS_INTEGERS {
            return value.encode_fast(self, step);
        }
        // Varints make no block.
        let mut counter = DepthCounter::<false> { level: self.level, height: self.height };
        value.encode_fast(&mut counter, step);
        self.height = counter.height;
    }

    fn open(&mut self, _: u32) {
        self.level += 1;
        self.height = self.height.max(self.level);
    }

    fn close(&mut self) {
        self.level -= 1;
    }
}
