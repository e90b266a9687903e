//! The fast path for values of bounded size, short strings and short lists of numbers.

use core::slice::from_ref;

use super::{PackedWriter, compact::VarintWriter};
use crate::{
    Sealed,
    buffer::{Batch, Put, WINDOW},
    codec::{Encode, FastWriter, Flat, allow_fast, is_plain_number, write_fast_option},
    error::{Result, or_return},
    scalar::Scalar,
    shape::{Describe, Enum},
};

pub(super) struct PackedFastWriter<P>(pub P);

impl<P> Sealed for PackedFastWriter<P> {}

impl<P: Put> FastWriter for PackedFastWriter<P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, _: u32, value: N) {
        self.0.put(value.to_bits() as u64, N::KIND.width());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, _: u32, is_some: bool) {
        self.0.put(is_some.into(), 1);
    }

    /// Whether a number is there predicts badly, so it is always stored, and passed only if it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<T: Encode>(&mut self, _: u32, value: &Option<T>) {
        match T::POD {
            Some(pod) if const { is_plain_number::<T>() } => {
                // A choice between two values would be compiled to a branch again, and one between two addresses is not.
                let bytes = value.as_ref().map_or(&[0; 8][..size_of::<T>()], |number| pod.bytes(from_ref(number)));
                let mut word = [0; 8];
                word[..size_of::<T>()].copy_from_slice(bytes);
                self.presence(0, value.is_some());
                self.0.put(u64::from_le_bytes(word), size_of::<T>() * usize::from(value.is_some()));
            }
            _ => write_fast_option(self, 0, value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn flat(&mut self, flat: Flat, bytes: &[u8]) {
        match length_word(flat, bytes) as u64 {
            word @ ..0x80 => self.0.put(word, 1),
            word @ ..0x4000 => self.0.put(word & 0x7F | 0x80 | (word >> 7) << 8, 2),
            _ => return self.0.give_up(),
        }
        self.0.put_bytes(bytes);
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
    fn compact<T: Encode + ?Sized>(&mut self, _: u32, value: &T) {
        if const { matches!(T::SIZE_BOUND, Some(bound) if bound.growth > 0) } {
            value.encode_fast(&mut VarintWriter(self), 0);
        } else {
            value.encode_fast(self, 0);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, _: u32) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) {}
}

/// The number that comes before a string or a list.
#[cfg_attr(not(debug_assertions), inline(always))]
fn length_word(flat: Flat, bytes: &[u8]) -> usize {
    match flat {
        Flat::Text => bytes.len() << 1,
        Flat::Items(width) => bytes.len() / width,
    }
}

/// The most bytes that a `T` takes, if those fit a window.
const fn window_size<T: Describe + ?Sized>() -> Option<usize> {
    match T::SIZE_BOUND {
        Some(bound) if bound.bytes <= WINDOW => Some(bound.bytes),
        _ => None,
    }
}

/// Whether [`put_fast`] can write a `T`.
pub(super) const fn has_fast_path<T: Encode + ?Sized>() -> bool {
    window_size::<T>().is_some() || T::FLAT.is_some()
}

/// Writes a field or an item whose type [`has_fast_path`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_fast<T: Encode + ?Sized>(batch: &mut Batch<'_, PackedWriter<'_>>, value: &T) -> Result<()> {
    if const { window_size::<T>().is_some() } {
        or_return!(allow_fast::<true, T>(value, &batch.peek().state.depth));
        let window = or_return!(batch.window(const { if let Some(size) = window_size::<T>() { size } else { 0 } }));
        value.encode_fast(&mut PackedFastWriter(window), 0);
    } else if !or_return!(try_put_flat(batch, value)) {
        or_return!(fallback(or_return!(batch.writer()), value));
        batch.cursor();
    }
    Ok(())
}

/// Writes a short string or list, unless the general path has more to do for it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn try_put_flat<T: Encode + ?Sized>(batch: &mut Batch<'_, PackedWriter<'_>>, value: &T) -> Result<bool> {
    or_return!(batch.close());
    let (writer, bytes) = (batch.peek(), value.flat_bytes());
    let body = bytes.unwrap_or_default();
    let (flat, width) = match T::FLAT {
        Some(flat @ Flat::Text) if !writer.state.interning => (flat, 0),
        Some(flat @ Flat::Items(width)) if writer.meter.is_none() && writer.state.depth.has_free_level() => {
            (flat, width)
        }
        _ => return Ok(false),
    };
    // The word is a varint of one byte, if the value is short.
    let (word, is_some) = (length_word(flat, body), usize::from(bytes.is_some()));
    let (head, head_len) = if T::NULLABLE { (is_some | word << 8, 1 + is_some) } else { (word, 1) };
    batch.try_put_short(head as u64, head_len, body, width)
}

#[cold]
#[inline(never)]
fn fallback<T: Encode + ?Sized>(writer: &mut PackedWriter<'_>, value: &T) -> Result<()> {
    value.encode(writer, ())
}
