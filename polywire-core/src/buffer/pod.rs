//! Plain old data: types that are copied to and from the wire as their bytes.

#![allow(unsafe_code)]

use alloc::{borrow::Cow, vec::Vec};
use core::{marker::PhantomData, mem::MaybeUninit};

/// Proof that a `T` in memory is its encoding in a positional format, so it moves as a block.
///
/// A `Pod<T>` exists only if:
/// 1. `T` has no padding and no interior mutability;
/// 2. every bit pattern is a valid `T`, and a copy of one is as good as the original;
/// 3. `T` is not zero-sized, and its bytes are its scalars, little-endian, by ascending id.
pub struct Pod<T: ?Sized>(PhantomData<fn(&T) -> &T>);

/// A `T` under another name, for other trait impls. It is `Pod` if `T` is.
#[repr(transparent)]
pub struct Transparent<T>(pub T);

impl<T: ?Sized> Clone for Pod<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Pod<T> {}

impl<T: ?Sized> Pod<T> {
    pub(crate) const fn compact(proof: Option<Self>) -> Option<Pod<super::Compact<T>>> {
        // `Compact` is transparent.
        if proof.is_some() { Some(Pod(PhantomData)) } else { None }
    }
}

impl<T> Pod<T> {
    /// The proof for a struct, if its fields are all `Pod` and lie back to back in the given order.
    ///
    /// # Safety
    ///
    /// `fields` lists every field of `T` as its offset and [`Pod::size`], and any values of
    /// those fields make a valid `T`.
    pub const unsafe fn of_fields(fields: &[(usize, Option<usize>)]) -> Option<Self> {
        let (mut index, mut end) = (0, 0);
        while index < fields.len() {
            match fields[index] {
                (offset, Some(size)) if offset == end => end += size,
                _ => return None,
            }
            index += 1;
        }
        if end > 0 && end == size_of::<T>() { Some(Self(PhantomData)) } else { None }
    }

    /// The size of a field of `S`, if its type is `Pod`. `_field` is never called: it makes the
    /// compiler check that `T` is the field's real type.
    pub const fn size<S>(_field: fn(&S) -> *const T, proof: Option<Self>) -> Option<usize> {
        if proof.is_some() { Some(size_of::<T>()) } else { None }
    }

    pub(crate) const fn transparent(proof: Option<Self>) -> Option<Pod<Transparent<T>>> {
        if proof.is_some() { Some(Pod(PhantomData)) } else { None }
    }

    pub(crate) const fn array<const N: usize>(proof: Option<Self>) -> Option<Pod<[T; N]>> {
        // An array has no padding between its items, so it inherits all three conditions.
        if proof.is_some() && N > 0 { Some(Pod(PhantomData)) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bytes(self, items: &[T]) -> &[u8] {
        // SAFETY: by condition 1 every byte is initialised and stays as it is while borrowed.
        unsafe { core::slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) }
    }

    /// The item at the start of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(self, bytes: &[u8]) -> Option<T> {
        // SAFETY: the bytes are there, the read is unaligned, and by condition 2 they are a `T`.
        (bytes.len() >= size_of::<T>()).then(|| unsafe { bytes.as_ptr().cast::<T>().read_unaligned() })
    }

    /// The same item, for a choice between it and nothing. On x86 the compiler turns such a choice into a branch if
    /// it knows the item to come straight from memory, so this hides where it came from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn in_register(self, item: T) -> T {
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        if size_of::<T>() <= 8 {
            let mut word = [0; 8];
            word[..size_of::<T>()].copy_from_slice(self.bytes(core::slice::from_ref(&item)));
            let mut word = u64::from_le_bytes(word);
            // SAFETY: it is a comment, and does nothing.
            unsafe { core::arch::asm!("/* {} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags)) };
            return self.read(&word.to_le_bytes()).unwrap_or(item);
        }
        item
    }

    /// Builds an item by letting `fill` overwrite its zeroed bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_zeros(self, fill: impl FnOnce(&mut [u8])) -> T {
        let mut item = MaybeUninit::<T>::zeroed();
        // SAFETY: the slice is the item's own zeroed bytes, and by condition 2 whatever they then
        // hold is a `T`.
        unsafe {
            fill(core::slice::from_raw_parts_mut(item.as_mut_ptr().cast(), size_of::<T>()));
            item.assume_init()
        }
    }

    /// Borrows items of one byte, and copies any others.
    #[inline]
    pub(crate) fn borrow(self, bytes: &[u8]) -> Cow<'_, [T]>
    where
        T: Clone,
    {
        if size_of::<T>() != 1 {
            return Cow::Owned(self.to_vec(bytes));
        }
        // SAFETY: a type of one byte has alignment 1, and by conditions 1 and 2 each byte is a
        // `T` that cannot be changed through the reference.
        Cow::Borrowed(unsafe { core::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) })
    }

    /// Copies every whole item in `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn to_vec(self, bytes: &[u8]) -> Vec<T> {
        let len = bytes.len() / size_of::<T>();
        // SAFETY: these are the parts of a vector of exactly those bytes, which by condition 2 are valid items.
        unsafe { Vec::from_raw_parts(super::heap::copy_to_heap::<T>(&bytes[..len * size_of::<T>()]), len, len) }
    }
}

/// The integers and floats, which meet the conditions where the machine is little-endian.
pub(crate) trait PodNumber: Sized {
    const PROOF: Option<Pod<Self>>;
}

macro_rules! pod_numbers {
    ($($type:ty),*) => {$(
        impl PodNumber for $type {
            const PROOF: Option<Pod<Self>> =
                if cfg!(target_endian = "little") || size_of::<Self>() == 1 { Some(Pod(PhantomData)) } else { None };
        }
    )*};
}

pod_numbers!(u8, u16, u32, u64, u128, i8, i16, i32, i64, i128, f32, f64);
// `f16` is documented as a transparent `u16`, and any bits make one.
#[cfg(feature = "half")]
pod_numbers!(half::f16);

#[cfg(all(test, target_endian = "little"))]
mod tests {
    use super::PodNumber;

    #[test]
    fn every_count_of_items_is_copied_whole() {
        for len in 0..40 {
            let (narrow, wide): (alloc::vec::Vec<u16>, alloc::vec::Vec<u64>) =
                (1..=len).map(|at| (at * 257, !u64::from(at))).unzip();
            assert_eq!(u16::PROOF.map(|pod| pod.to_vec(pod.bytes(&narrow))), Some(narrow));
            assert_eq!(u64::PROOF.map(|pod| pod.to_vec(pod.bytes(&wide))), Some(wide));
        }
    }
}
