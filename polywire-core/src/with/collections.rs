//! Collections of adapters, which adapt each item, key and value.

use alloc::{
    boxed::Box,
    collections::{BTreeMap, BTreeSet, VecDeque},
    vec::Vec,
};
use core::marker::PhantomData;

use super::{AsIs, Lent, Owned, lend};
use crate::{
    Adapter, Decode, Encode,
    codec::{
        Collect, CollectMap, MapLayout, ReadState, Reader, Seq, SeqLayout, Writer,
        derived::{Adapt, AdaptRef, adapt_ref},
        first_repeat, sort_by_value, with_unique_keys,
    },
    error::{Result, error},
    impls::standard::{
        Entries, Items, Mapping, Sequence, decode_map, decode_seq, encode_entries, encode_items, map_shape, seq_shape,
    },
    shape::{Describe, SeqKind, Shape, ShapeFn, builtin_label, shape_of},
};

/// The codec of a sequence whose items go through `A`.
pub struct EachItem<A, S = AsIs>(A, S);

/// The .NET collection that a sequence imitates.
pub trait SeqStyle {
    /// Its names, in place of the sequence's own. Without any it is `T[]`.
    const NAMES: Option<&'static [&'static str]> = None;
    /// Its layout.
    const LAYOUT: SeqLayout = SeqLayout::Bare;
    /// Whether it is always sorted.
    const SORTED: bool = false;
}

impl SeqStyle for AsIs {}

impl SeqStyle for Box<[AsIs]> {
    const NAMES: Option<&'static [&'static str]> = Some(&[]);
}

/// The shape of `C`: the structure of `plain` under the given .NET names. `plain` must not have the
/// identity of `C`, since the result may refer to it.
const fn renamed<C>(
    plain: &'static Shape,
    names: Option<&'static [&'static str]>,
    arguments: &'static [ShapeFn],
) -> Shape {
    match names {
        None => Shape::new::<C>(plain.name, plain.form).with_label(plain.label),
        Some([]) => Shape::new::<C>(plain.name, plain.form),
        // Wrapped in `Same`, so that formats do not name it as .NET's `T[]`.
        Some(names) => Shape::same::<C>(plain).with_label(builtin_label(None, names, arguments)),
    }
}

impl<'a, C: Sequence<Item: 'a>, A: Adapter<'a, C::Item>, S: SeqStyle> Describe for Lent<'a, C, EachItem<A, S>> {
    const SHAPE: &'static Shape = &renamed::<Self>(
        &const { seq_shape::<[Self; 0], A::Wire>(C::NAME, C::KIND) },
        S::NAMES,
        &const { [shape_of::<A::Wire> as _] },
    );
}

impl<'a, C: Sequence<Item: 'a>, A: Adapter<'a, C::Item>, S: SeqStyle> Encode for Lent<'a, C, EachItem<A, S>> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let collection = self.lent()?;
        let items = || collection.items().map(adapt_ref::<A, _>);
        let seq = Seq { kind: C::KIND, len: items().len(), layout: S::LAYOUT };
        let write = |writer: &mut W| {
            if S::SORTED {
                let sorted = sort_by_value(items(), |item| item, writer.state())?;
                return encode_items::<C, _, W>(seq, true, sorted.into_iter(), writer, slot);
            }
            encode_items::<C, _, W>(seq, C::ORDERED, items(), writer, slot)
        };
        if matches!(C::KIND, SeqKind::Set) { with_adapted_keys(writer, items, write) } else { write(writer) }
    }

    fn is_empty_value(&self) -> bool {
        // An array is empty if all its items are; any other sequence, if it has no items.
        let is_absent = |item| matches!(C::KIND, SeqKind::Array(_)) && adapt_ref::<A, _>(item).is_empty_value();
        self.lent().is_ok_and(|items| items.items().all(is_absent))
    }
}

impl<'de, C: Sequence<Item: 'de>, A: Adapter<'de, C::Item>, S: SeqStyle> Decode<'de> for Lent<'de, C, EachItem<A, S>> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let Unwrapping(Items(items), _) = decode_seq::<Unwrapping<'de, Items<C>, A>, R>(reader, slot)?;
        C::finish(items).map(Self::owned)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        let len = if let SeqKind::Array(len) = C::KIND { len } else { 0 };
        state.budget.charge(len)?;
        let mut items = C::with_capacity(len);
        for _ in 0..len {
            C::push(&mut items, Adapt::<A, C::Item>::absent(state)?.0)?;
        }
        C::finish(items).map(Self::owned)
    }
}

/// Runs `write`, unless keys would be read back as equal, as when their adapter rounds them.
fn with_adapted_keys<'a, A: Adapter<'a, T>, T: 'a, I: ExactSizeIterator<Item = AdaptRef<'a, A, T>>, W: Writer>(
    writer: &mut W,
    keys: impl Fn() -> I,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    let is_exact = [typeid::of::<AsIs>(), typeid::of::<Owned>()].contains(&typeid::of::<A>());
    match if is_exact { None } else { first_repeat(keys(), writer.state()) } {
        Some(index) => {
            Err(error!(InvalidValue, "the adapter makes this key or item equal to an earlier one").in_item(index))
        }
        None => with_unique_keys(writer, |state| state.lossy_writes, keys, write),
    }
}

/// Collects into `C`, converting each item through the adapter `A` as it is decoded.
struct Unwrapping<'de, C, A>(C, PhantomData<fn(&'de ()) -> A>);

impl<'de, C: Sequence, A: Adapter<'de, C::Item>> Collect<'de> for Unwrapping<'de, Items<C>, A> {
    type Item = Adapt<'de, A, C::Item>;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;

    fn with_capacity(capacity: usize) -> Self {
        Self(Items(C::with_capacity(capacity)), PhantomData)
    }

    fn push(&mut self, item: Self::Item) -> Result<()> {
        C::push(&mut self.0.0, item.0)
    }
}

/// The codec of a map whose keys go through `K` and whose values go through `V`.
pub struct EachEntry<K, V, S = AsIs>(K, V, S);

/// The .NET collection that a map imitates; see [`SeqStyle`].
pub trait MapStyle {
    /// Its names, in place of the map's own.
    const NAMES: Option<&'static [&'static str]> = None;
    /// Its layout.
    const LAYOUT: MapLayout = MapLayout::Bare;
    /// Whether it is always sorted by key.
    const SORTED: bool = false;
}

impl MapStyle for AsIs {}

impl<'a, C: Mapping<Key: 'a, Value: 'a>, K: Adapter<'a, C::Key>, V: Adapter<'a, C::Value>, S: MapStyle> Describe
    for Lent<'a, C, EachEntry<K, V, S>>
{
    const SHAPE: &'static Shape = &renamed::<Self>(
        &const { map_shape::<[Self; 0], K::Wire, V::Wire>(C::NAME) },
        S::NAMES,
        &const { [shape_of::<K::Wire> as _, shape_of::<V::Wire> as _] },
    );
}

impl<'a, C: Mapping<Key: 'a, Value: 'a>, K: Adapter<'a, C::Key>, V: Adapter<'a, C::Value>, S: MapStyle> Encode
    for Lent<'a, C, EachEntry<K, V, S>>
{
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let map = self.lent()?;
        let entries = map
            .entries()
            .map(|(key, value)| -> (AdaptRef<'a, K, _>, AdaptRef<'a, V, _>) { (adapt_ref(key), adapt_ref(value)) });
        let keys = || map.entries().map(|(key, _)| adapt_ref::<K, _>(key));
        with_adapted_keys(writer, keys, |writer| {
            if S::SORTED {
                let sorted = sort_by_value(entries, |(key, _)| key, writer.state())?;
                return encode_entries::<C, _, _, W>(S::LAYOUT, true, sorted.into_iter(), writer, slot);
            }
            encode_entries::<C, _, _, W>(S::LAYOUT, C::ORDERED, entries, writer, slot)
        })
    }

    fn is_empty_value(&self) -> bool {
        self.lent().is_ok_and(|map| map.entries().len() == 0)
    }
}

impl<'de, C: Mapping<Key: 'de, Value: 'de>, K: Adapter<'de, C::Key>, V: Adapter<'de, C::Value>, S: MapStyle> Decode<'de>
    for Lent<'de, C, EachEntry<K, V, S>>
{
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        decode_map::<Unwrapping<'de, Entries<C>, (K, V)>, R>(reader, slot).map(|map| Self::owned(map.0.0))
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self::owned(C::with_capacity(0)))
    }
}

impl<'de, C: Mapping, K: Adapter<'de, C::Key>, V: Adapter<'de, C::Value>> CollectMap<'de>
    for Unwrapping<'de, Entries<C>, (K, V)>
{
    type Key = Adapt<'de, K, C::Key>;
    type Value = Adapt<'de, V, C::Value>;

    const OVERHEAD: usize = C::OVERHEAD;

    fn with_capacity(capacity: usize) -> Self {
        Self(Entries(C::with_capacity(capacity)), PhantomData)
    }

    fn insert(&mut self, key: Self::Key, value: Self::Value) -> bool {
        self.0.0.insert_new(key.0, value.0)
    }
}

lend! {
    [T: 'a, A: Adapter<'a, T>] Vec<A> => Vec<T>, EachItem<A>;
    [T: 'a, A: Adapter<'a, T>] Box<[A]> => Box<[T]>, EachItem<A, Box<[AsIs]>>;
    [T: 'a, A: Adapter<'a, T>] VecDeque<A> => VecDeque<T>, EachItem<A>;
    [T: 'a, A: Adapter<'a, T>, const N: usize] [A; N] => [T; N], EachItem<A>;
    [T: Ord + 'a, A: Adapter<'a, T>] BTreeSet<A> => BTreeSet<T>, EachItem<A>;
    [T: Ord + 'a, U: 'a, K: Adapter<'a, T>, V: Adapter<'a, U>] BTreeMap<K, V> => BTreeMap<T, U>, EachEntry<K, V>;
}

#[cfg(feature = "std")]
mod hashed {
    use core::hash::{BuildHasher, Hash};
    use std::collections::{HashMap, HashSet};

    use super::{Adapter, EachEntry, EachItem, lend};

    lend! {
        [T: Hash + Eq + 'a, S: BuildHasher + Default, A: Adapter<'a, T>] HashSet<A> => HashSet<T, S>, EachItem<A>;
        [T: Hash + Eq + 'a, U: 'a, S: BuildHasher + Default, K: Adapter<'a, T>, V: Adapter<'a, U>] HashMap<K, V> => HashMap<T, U, S>, EachEntry<K, V>;
    }
}
