//! Types that are written as a simpler one.

use core::{
    cell::Cell,
    cmp::Reverse,
    num::{NonZero, Saturating, Wrapping},
    ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive},
    sync::atomic::{self, Ordering},
};

use crate::error::error;

/// Implements the codec traits for a type by converting it to and from a wire type.
///
/// The first closure borrows the value and may use `?`; the second returns a `Result`. If the second
/// refuses the wire type's empty value, the type has none: tell schema locks so with `caveat = NEVER_EMPTY`.
macro_rules! surrogate_codec {
    ($(
        [$($param:ident),*] $type:ty as $name:expr, $wire:ty $(, label = $label:expr)? $(, caveat = $caveat:ident)?
        $(, flavor = $flavor:ident)?,
        |$value:ident| $to:expr, |$read:pat_param| $from:expr;
    )*) => {$(
        const _: () = {
            use $crate::{Decode, Encode, Result, codec::{ReadState, Reader, Writer}, scalar::Number, shape::{Describe, Form, Shape}};

            impl<$($param: Describe),*> Describe for $type {
                const SHAPE: &'static Shape = &Shape::new::<Self>($name, Form::Same(<$wire>::SHAPE))$(.with_label($label))?
                    $(.with_caveat($crate::shape::Caveat::$caveat))?
                    $(.with_flavor($crate::shape::Flavor::$flavor))?;
                const BORROWS: bool = <$wire>::BORROWS;
            }

            impl<$($param: Encode),*> Encode for $type {
                #[inline]
                fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                    let $value = self;
                    Encode::encode(&$to, writer, slot)
                }

                fn is_empty_value(&self) -> bool {
                    let $value = self;
                    let is_empty = || -> Result<bool> { Ok(Encode::is_empty_value(&$to)) };
                    is_empty().unwrap_or(false)
                }
            }

            #[inline]
            fn convert<$($param),*>($read: $wire) -> Result<$type> {
                $from
            }

            impl<'de, $($param: Decode<'de>),*> Decode<'de> for $type {
                #[inline]
                fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                    convert(Decode::decode(reader, slot)?)
                }

                fn absent(state: &mut ReadState) -> Result<Self> {
                    convert(Decode::absent(state)?).map_err(|_| $crate::codec::missing())
                }

                fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
                    convert(Decode::from_number(number, state)?)
                }
            }
        };
    )*};
}
pub(crate) use surrogate_codec;

/// Implements the codec traits for the unsized view of an owned type, such as `Path` for `PathBuf`.
/// It decodes behind `Box`, `Rc`, `Arc` and `Cow`, always by way of the owned type.
macro_rules! unsized_view {
    ($($type:ident, $owner:ident, |$value:ident| $to:expr;)*) => {$(
        const _: () = {
            use alloc::borrow::Cow;

            use $crate::{Decode, Encode, Result, codec::{ReadState, Reader, Writer}, shape::{Describe, Form, Shape}};

            impl Describe for $type {
                const SHAPE: &'static Shape = &Shape::new::<Self>(stringify!($type), Form::Same($owner::SHAPE));
            }

            impl Encode for $type {
                #[inline]
                fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                    let $value = self;
                    Encode::encode($to, writer, slot)
                }

                fn is_empty_value(&self) -> bool {
                    self == &*$owner::default()
                }
            }

            impl<'de> Decode<'de> for Cow<'_, $type> {
                fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                    $owner::decode(reader, slot).map(Cow::Owned)
                }

                fn absent(state: &mut ReadState) -> Result<Self> {
                    $owner::absent(state).map(Cow::Owned)
                }
            }

            $crate::refs::unsized_pointees!([] $type, $owner;);
        };
    )*};
}
pub(super) use unsized_view;

macro_rules! non_zero {
    ($($int:ty),*) => {surrogate_codec! {$(
        [] NonZero<$int> as "NonZero", $int, caveat = NEVER_EMPTY,
            |value| value.get(),
            |int| NonZero::new(int).ok_or_else(|| error!(InvalidValue, "0 is no NonZero<{}>", stringify!($int)));
    )*}};
}

non_zero!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

macro_rules! atomics {
    ($($atomic:ident($int:ty) $width:literal),*) => {$(
        #[cfg(target_has_atomic = $width)]
        surrogate_codec! { [] atomic::$atomic as stringify!($atomic), Cell<$int>, |value| Cell::new(value.load(Ordering::Relaxed)), |cell| Ok(cell.get().into()); }
    )*};
}

atomics!(
    AtomicBool(bool) "8", AtomicU8(u8) "8", AtomicU16(u16) "16", AtomicU32(u32) "32", AtomicU64(u64) "64", AtomicUsize(usize) "ptr",
    AtomicI8(i8) "8", AtomicI16(i16) "16", AtomicI32(i32) "32", AtomicI64(i64) "64", AtomicIsize(isize) "ptr"
);

surrogate_codec! {
    [T] Wrapping<T> as "Wrapping", T, |value| &value.0, |inner| Ok(Wrapping(inner));
    [T] Saturating<T> as "Saturating", T, |value| &value.0, |inner| Ok(Saturating(inner));
    [T] Reverse<T> as "Reverse", T, |value| &value.0, |inner| Ok(Reverse(inner));
    [T] Range<T> as "Range", (T, T), flavor = Range,
        |range| (&range.start, &range.end), |(start, end)| Ok(start..end);
    [T] RangeInclusive<T> as "RangeInclusive", (T, T), flavor = RangeInclusive,
        |range| (range.start(), inclusive_end(range)?), |(start, end)| Ok(start..=end);
    [T] RangeFrom<T> as "RangeFrom", (T,), flavor = RangeFrom,
        |range| (&range.start,), |(start,)| Ok(start..);
    [T] RangeTo<T> as "RangeTo", (T,), flavor = RangeTo,
        |range| (&range.end,), |(end,)| Ok(..end);
    [T] RangeToInclusive<T> as "RangeToInclusive", (T,), flavor = RangeToInclusive,
        |range| (&range.end,), |(end,)| Ok(..=end);
    [T] Bound<T> as "Bound", Option<(T, bool)>,
        |bound| match bound {
            Bound::Included(value) => Some((value, true)),
            Bound::Excluded(value) => Some((value, false)),
            Bound::Unbounded => None,
        },
        |bound| Ok(bound.map_or(Bound::Unbounded, |(value, included)| if included { Bound::Included(value) } else { Bound::Excluded(value) }));
}

/// A range that has been iterated to its end would read back with one item.
fn inclusive_end<T>(range: &RangeInclusive<T>) -> crate::Result<&T> {
    match core::ops::RangeBounds::end_bound(range) {
        Bound::Included(end) => Ok(end),
        _ => Err(error!(InvalidValue, "an exhausted RangeInclusive cannot be written")),
    }
}
