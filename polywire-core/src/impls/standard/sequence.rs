//! Vectors, slices and the other sequences.

use alloc::{
    borrow::Cow,
    boxed::Box,
    collections::{BinaryHeap, LinkedList, VecDeque},
    vec::Vec,
};
use core::iter::once;

use crate::{
    Decode, Encode,
    buffer::{Filled, Place, Pod, in_place, overwrite},
    codec::{
        Collect, Flat, ReadState, Reader, Seq, Writer, cannot_be_owned,
        large::{is_huge, is_large, large_inline_seq, large_seq},
        only_if, sort_by_value,
    },
    error::{Result, error, or_return},
    limits::{Budget, Depth},
    scalar::Kind,
    shape::{Describe, Form, Label, SeqKind, Shape, builtin_label, shape_of},
};

/// The operations of a list, array or set type, which its plain codec and its adapters share.
pub trait Sequence: Sized {
    /// What it holds.
    type Item;
    /// The builder that decoding fills.
    type Partial;

    /// The Rust name.
    const NAME: &'static str;
    /// What it is on the wire.
    const KIND: SeqKind = SeqKind::List;
    /// Whether equal collections give their items in the same order.
    const ORDERED: bool = true;
    /// The memory that one item takes in it.
    const ITEM_COST: usize = size_of::<Self::Item>();
    /// As [`Collect::IN_PLACE`].
    const IN_PLACE: bool = false;

    /// Its items.
    fn items(&self) -> impl ExactSizeIterator<Item = &Self::Item>;
    /// An empty one.
    fn with_capacity(capacity: usize) -> Self::Partial;
    /// Adds an item, or refuses it.
    fn push(partial: &mut Self::Partial, item: Self::Item) -> Result<()>;
    /// Turns the builder into the collection. An array fails if it has too few items.
    fn finish(partial: Self::Partial) -> Result<Self>;

    /// Adds the item that `fill` builds, or refuses it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_with(
        partial: &mut Self::Partial,
        fill: impl for<'p> FnOnce(Place<'p, Self::Item>) -> Result<Filled<'p>>,
    ) -> Result<()> {
        Self::push(partial, or_return!(in_place(fill)))
    }

    /// Fills a builder from a block of [`Pod`] items.
    #[inline]
    fn from_pod(bytes: &[u8], pod: Pod<Self::Item>) -> Result<Self::Partial> {
        let mut partial = Self::with_capacity(bytes.len() / size_of::<Self::Item>());
        Self::overwrite(&mut partial, bytes, pod).map(|()| partial)
    }

    /// Gives a builder that has its memory, and its items too unless it is a set.
    fn reopen(&mut self) -> Self::Partial {
        Self::with_capacity(0)
    }

    /// Takes the items out of a set, as the keys of entries.
    fn drain_set(&mut self) -> Vec<(Self::Item, ())> {
        Vec::new()
    }

    /// The items of a builder, unless it is a set.
    fn items_mut(_: &mut Self::Partial) -> &mut [Self::Item] {
        &mut []
    }

    /// Drops a builder's items from `len` on.
    fn truncate(_: &mut Self::Partial, _len: usize) {}

    /// Makes room in a builder for `capacity` items in all.
    fn reserve(_: &mut Self::Partial, _capacity: usize) {}

    /// [`Self::from_pod`] into the memory of a builder.
    fn overwrite(partial: &mut Self::Partial, bytes: &[u8], pod: Pod<Self::Item>) -> Result<()> {
        let chunks = bytes.chunks_exact(size_of::<Self::Item>());
        Self::truncate(partial, 0);
        Self::reserve(partial, chunks.len());
        for (index, item) in chunks.filter_map(|chunk| pod.read(chunk)).enumerate() {
            Self::push(partial, item).map_err(|error| error.in_item(index))?;
        }
        Ok(())
    }
}

/// Collects a [`Sequence`] whose items have their own codec.
pub(crate) struct Items<C: Sequence>(pub C::Partial);

impl<'de, C: Sequence<Item: Decode<'de>>> Collect<'de> for Items<C> {
    type Item = C::Item;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;
    const IN_PLACE: bool = C::IN_PLACE;

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, item: C::Item) -> Result<()> {
        C::push(&mut self.0, item)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_with(&mut self, fill: impl for<'p> FnOnce(Place<'p, C::Item>) -> Result<Filled<'p>>) -> Result<()> {
        C::push_with(&mut self.0, fill)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_pod(bytes: &[u8], pod: Pod<C::Item>, _: &mut Budget) -> Result<Self> {
        C::from_pod(bytes, pod).map(Self)
    }
}

/// The shape of a `C` that holds `T`s. An array has no label, which makes it .NET's `T[]`.
pub(crate) const fn seq_shape<C: ?Sized, T: Describe>(name: &'static str, kind: SeqKind) -> Shape {
    let label = match kind {
        SeqKind::List => builtin_label(None, &["System.Collections.Generic.List`1"], &const { [shape_of::<T> as _] }),
        SeqKind::Set => builtin_label(None, &["System.Collections.Generic.HashSet`1"], &const { [shape_of::<T> as _] }),
        SeqKind::Array(_) => Label::NONE,
    };
    Shape::new::<C>(name, Form::Seq(kind, shape_of::<T>)).with_label(label)
}

/// Counts one level of nesting. The fast path does not record arrays in a shared object's depth, so
/// an array that is eligible for it is not recorded here either, and both paths agree.
#[cfg_attr(not(debug_assertions), inline(always))]
fn enter<T: Describe>(kind: SeqKind, depth: &mut Depth) -> Result<()> {
    match kind {
        SeqKind::Array(_) if T::SIZE_BOUND.is_some() => depth.enter(),
        _ if const { T::SIZE_BOUND.is_some() || matches!(T::SHAPE.form, Form::Str) } => depth.descend_last(),
        _ => depth.descend(),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode_seq<'de, C: Collect<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<C> {
    or_return!(enter::<C::Item>(C::KIND, &mut reader.state().budget.depth));
    let items = if const { is_large::<C::Item>() } {
        only_if!(is_large::<C::Item>(), large_seq::<C, R>, &mut *reader, slot)
    } else if const { is_huge::<C>() } {
        only_if!(is_huge::<C>(), large_inline_seq::<C, R>, &mut *reader, slot)
    } else {
        reader.seq(slot)
    };
    reader.state().budget.depth.leave();
    items
}

/// Notes the stack that a reader needs for a `C` that is written from slices, but is not filled in place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn meter_inserted<C, T, W: Writer>(writer: &mut W) {
    if const { is_huge::<C>() || is_large::<T>() } {
        if let Some(meter) = writer.meter() {
            meter.stack.inserted(size_of::<C>().max(size_of::<T>()));
        }
    }
}

/// Writes items one by one. Those of an unordered set are sorted if the format or the options require it.
#[inline]
pub(crate) fn encode_items<C: Sequence, T: Encode, W: Writer>(
    seq: Seq,
    ordered: bool,
    items: impl Iterator<Item = T>,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    encode_costed_items((size_of::<C::Item>(), C::ITEM_COST), seq, ordered, items, writer, slot)
}

/// [`encode_items`] for a set that may lack the bounds of a [`Sequence`], given an item's size and cost.
#[inline]
pub(crate) fn encode_costed_items<T: Encode, W: Writer>(
    (size, cost): (usize, usize),
    seq: Seq,
    ordered: bool,
    items: impl Iterator<Item = T>,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    if let Some(meter) = writer.meter() {
        meter.sequence(seq.kind, seq.len, cost, size);
    }
    let state = writer.state();
    state.depth.descend()?;
    if !ordered && (W::SORTS || state.sorted) {
        let sorted = sort_by_value(items, |item| item, state)?;
        writer.seq(slot, seq, sorted.into_iter())?;
    } else {
        writer.seq(slot, seq, items)?;
    }
    writer.state().depth.leave();
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_runs<'a, T: Encode + 'a, W: Writer>(
    seq: Seq,
    runs: impl Iterator<Item = &'a [T]>,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    or_return!(enter::<T>(seq.kind, &mut writer.state().depth));
    or_return!(writer.runs(slot, seq, runs));
    writer.state().depth.leave();
    Ok(())
}

/// Implements the codec traits for a [`Sequence`]. The closure is the body of `encode`, and the
/// `where` clause applies to decoding alone. The braces hold further items of `Encode` and of `Decode`.
macro_rules! sequence_codec {
    ($(
        [$($generics:tt)*] $type:ty $(where [$($bounds:tt)*])?, $name:expr, $kind:expr,
        |$this:ident, $writer:ident, $slot:ident| $encode:expr $(, {$($encode_items:tt)*}, {$($decode_items:tt)*})?;
    )*) => {$(
        const _: () = {
            use $crate::{Decode, Encode, Result, buffer::{Filled, Place, in_place}, codec::{ReadState, Reader, Writer}, error::or_return, shape::{Describe, Shape}, impls::standard::{Items, Sequence, decode_seq, seq_shape}};

            impl<$($generics)*> Describe for $type where T: Describe {
                const SHAPE: &'static Shape = &seq_shape::<Self, T>($name, $kind);
                const BORROWS: bool = T::BORROWS;
                const HAS_INTEGERS: bool = $crate::shape::may_have_integers::<T>();
            }

            impl<$($generics)*> Encode for $type where T: Encode {
                $($($encode_items)*)?

                #[inline]
                fn encode<W: Writer>(&self, $writer: &mut W, $slot: W::Slot) -> Result<()> {
                    let $this = self;
                    $encode
                }

                #[inline]
                fn is_empty_value(&self) -> bool {
                    self.is_empty()
                }
            }

            impl<'de, $($generics)*> Decode<'de> for $type where T: Decode<'de>, $($($bounds)*)? {
                $($($decode_items)*)?

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                    in_place(|place| Self::decode_in_place(reader, slot, place))
                }

                fn decode_in_place<'p, R: Reader<'de>>(reader: &mut R, slot: R::Slot, place: Place<'p, Self>) -> Result<Filled<'p>> {
                    place.take(Self::finish(or_return!(decode_seq::<Items<Self>, R>(reader, slot)).0))
                }

                #[inline]
                fn absent(_: &mut ReadState) -> Result<Self> {
                    Self::finish(<Self as Sequence>::with_capacity(0))
                }

                fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
                    $crate::impls::standard::seq_over(old, reader, slot)
                }

                fn absent_over(old: &mut Self, _: &mut ReadState) -> Result<()> {
                    old.clear();
                    Ok(())
                }
            }
        };
    )*};
}
pub(crate) use sequence_codec;

/// Implements [`Sequence`] for a collection that is made from a vector.
macro_rules! built_from_vec {
    ($([$($generics:tt)*] $type:ty, $name:literal, $from_vec:expr, $into_vec:expr $(, $constant:ident: $constant_type:ty = $value:expr)*;)*) => {$(
        impl<$($generics)*> Sequence for $type {
            type Item = T;
            type Partial = alloc::vec::Vec<T>;

            const NAME: &'static str = $name;
            $(const $constant: $constant_type = $value;)*

            #[inline]
            fn items(&self) -> impl ExactSizeIterator<Item = &T> {
                self.iter()
            }

            #[inline]
            fn with_capacity(capacity: usize) -> Self::Partial {
                $crate::buffer::heap::with_capacity(capacity)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn push(partial: &mut Self::Partial, item: T) -> $crate::Result<()> {
                partial.push(item);
                Ok(())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn push_with(partial: &mut Self::Partial, fill: impl for<'p> FnOnce(Place<'p, T>) -> Result<Filled<'p>>) -> Result<()> {
                $crate::buffer::push_in_place(partial, fill)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn finish(partial: Self::Partial) -> $crate::Result<Self> {
                Ok(($from_vec)(partial))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_pod(bytes: &[u8], pod: $crate::buffer::Pod<T>) -> $crate::Result<Self::Partial> {
                Ok(pod.to_vec(bytes))
            }

            #[inline]
            fn reopen(&mut self) -> Vec<T> {
                ($into_vec)(core::mem::take(self))
            }

            #[inline]
            fn items_mut(partial: &mut Vec<T>) -> &mut [T] {
                partial
            }

            #[inline]
            fn truncate(partial: &mut Vec<T>, len: usize) {
                partial.truncate(len);
            }

            #[inline]
            fn reserve(partial: &mut Vec<T>, capacity: usize) {
                overwrite::reserve(partial, capacity);
            }

            #[inline]
            fn overwrite(partial: &mut Vec<T>, bytes: &[u8], pod: Pod<T>) -> Result<()> {
                overwrite::items(partial, bytes, pod);
                Ok(())
            }
        }
    )*};
}

built_from_vec! {
    [T] Vec<T>, "Vec", Vec::from, Vec::from, IN_PLACE: bool = true;
    [T] Box<[T]>, "slice", Vec::into_boxed_slice, Vec::from, IN_PLACE: bool = true;
    [T] VecDeque<T>, "VecDeque", VecDeque::from, Vec::from, IN_PLACE: bool = true;
    [T] LinkedList<T>, "LinkedList", LinkedList::from_iter, Vec::from_iter, ITEM_COST: usize = size_of::<(T, [usize; 2])>();
    [T: Ord] BinaryHeap<T>, "BinaryHeap", BinaryHeap::from, Vec::from;
}

sequence_codec! {
    [T] Vec<T>, Self::NAME, Self::KIND, |items, writer, slot| items.as_slice().encode(writer, slot), {
        const FLAT: Option<Flat> = <[T]>::FLAT;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn flat_bytes(&self) -> Option<&[u8]> {
            self.as_slice().flat_bytes()
        }
    }, {
        const ITEM_WIDTH: usize = if T::POD.is_some() && size_of::<T>() <= 64 { size_of::<T>() } else { 0 };

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn from_items(bytes: &'de [u8], budget: &mut Budget) -> Option<Self> {
            T::POD.filter(|_| budget.affords(bytes.len())).map(|pod| pod.to_vec(bytes))
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn items_over(old: &mut Self, bytes: &'de [u8], budget: &mut Budget) -> Option<()> {
            T::POD.filter(|_| budget.affords(bytes.len())).map(|pod| overwrite::items(old, bytes, pod))
        }
    };
    [T] VecDeque<T>, Self::NAME, Self::KIND, |items, writer, slot| {
        encode_runs(Seq::new(SeqKind::List, items.len()), <[&[T]; 2]>::from(items.as_slices()).into_iter(), writer, slot)
    };
    [T] LinkedList<T>, Self::NAME, Self::KIND, |items, writer, slot| {
        meter_inserted::<Self, T, W>(writer);
        if let Some(meter) = writer.meter() {
            meter.charge(items.len() * (Self::ITEM_COST - size_of::<T>()));
        }
        encode_runs(Seq::new(SeqKind::List, items.len()), items.iter().map(core::slice::from_ref), writer, slot)
    };
    [T: Ord] BinaryHeap<T>, Self::NAME, Self::KIND, |heap, writer, slot| {
        meter_inserted::<Self, T, W>(writer);
        if writer.state().sorted {
            let mut items: Vec<&T> = heap.iter().collect();
            items.sort();
            encode_runs(Seq::new(SeqKind::List, items.len()), items.into_iter().map(core::slice::from_ref), writer, slot)
        } else {
            heap.as_slice().encode(writer, slot)
        }
    };
}

impl<T: Describe> Describe for [T] {
    const SHAPE: &'static Shape = &Shape::new::<Self>("slice", Form::Seq(SeqKind::List, shape_of::<T>));
    const BORROWS: bool = T::BORROWS;
}

impl<T: Encode> Encode for [T] {
    const FLAT: Option<Flat> = if T::POD.is_some() { Some(Flat::Items(size_of::<T>())) } else { None };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn flat_bytes(&self) -> Option<&[u8]> {
        T::POD.map(|pod| pod.bytes(self))
    }

    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        encode_runs(Seq::new(SeqKind::List, self.len()), once(self), writer, slot)
    }

    #[inline]
    fn is_empty_value(&self) -> bool {
        self.is_empty()
    }
}

impl<'de: 'a, 'a> Decode<'de> for &'a [u8] {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        match reader.bytes(slot)? {
            Cow::Borrowed(bytes) => Ok(bytes),
            Cow::Owned(bytes) if bytes.is_empty() => Ok(&[]),
            Cow::Owned(_) if !R::BORROWS => Err(cannot_be_owned("&[u8]")),
            Cow::Owned(_) => Err(error!(
                TypeMismatch,
                "the bytes are not one block, so `&[u8]` cannot borrow them; use `Cow<[u8]>` or `Vec<u8>`"
            )),
        }
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(&[])
    }
}

impl<'de: 'a, 'a, T: Decode<'de> + Clone> Decode<'de> for Cow<'a, [T]> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        match T::POD {
            Some(pod) if const { matches!(T::SHAPE.scalar(), Some(Kind::U8)) } => Ok(match reader.bytes(slot)? {
                Cow::Borrowed(bytes) => pod.borrow(bytes),
                Cow::Owned(bytes) => Cow::Owned(pod.to_vec(&bytes)),
            }),
            _ => Vec::decode(reader, slot).map(Cow::Owned),
        }
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Cow::Borrowed(&[]))
    }

    fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
        match old {
            Cow::Owned(old) if const { !matches!(T::SHAPE.scalar(), Some(Kind::U8)) } => {
                Vec::decode_over(old, reader, slot)
            }
            _ => Self::decode(reader, slot).map(|new| *old = new),
        }
    }
}
