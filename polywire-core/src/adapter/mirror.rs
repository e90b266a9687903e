//! Containers of adapters, which adapt the same containers of values.

use alloc::{
    boxed::Box,
    collections::{BTreeMap, BTreeSet, VecDeque},
    vec::Vec,
};
use core::marker::PhantomData;

use super::Adapter;
use crate::{
    Decode, Encode,
    codec::{Collect, CollectMap, MapLayout, Reader, Seq, Writer},
    derived::{Adapt, AdaptRef, adapt_ref},
    error::{Result, error},
    limits::Budget,
    scalar::Number,
    shape::{Describe, SeqKind, Shape},
    types::{Entries, Items, Mapping, Sequence, decode_map, decode_seq, encode_entries, encode_items},
};

/// A wire type that borrows its value when encoding and owns it when decoding. `How` picks the codec.
pub struct Lent<'a, T, How>(Held<'a, T>, PhantomData<fn() -> How>);

enum Held<'a, T> {
    Borrowed(&'a T),
    Owned(T),
}

impl<'a, T, How> Lent<'a, T, How> {
    pub(crate) fn borrowed(value: &'a T) -> Self {
        Self(Held::Borrowed(value), PhantomData)
    }

    pub(crate) fn owned(value: T) -> Self {
        Self(Held::Owned(value), PhantomData)
    }

    /// The value to encode. Polywire encodes only what [`Adapter::to_wire`] gave it.
    pub(crate) fn lent(&self) -> Result<&'a T> {
        match self.0 {
            Held::Borrowed(value) => Ok(value),
            Held::Owned(_) => Err(error!(Unsupported, "an adapter's wire value was decoded, and cannot be encoded")),
        }
    }

    pub(crate) fn into_owned(self) -> Result<T> {
        match self.0 {
            Held::Owned(value) => Ok(value),
            Held::Borrowed(_) => {
                Err(error!(Unsupported, "an adapter's wire value only borrows, and cannot be converted back"))
            }
        }
    }
}

/// Implements [`Adapter`] with a [`Lent`] as the wire type.
macro_rules! lend {
    ($([$($generics:tt)*] $adapter:ty => $value:ty, $how:ty $(where [$($bounds:tt)*])?;)*) => {$(
        impl<'a, $($generics)*> $crate::Adapter<'a, $value> for $adapter
        where
            $value: 'a,
            $($($bounds)*)?
        {
            type Wire = $crate::adapter::Lent<'a, $value, $how>;

            fn to_wire(value: &'a $value) -> $crate::Result<Self::Wire> {
                Ok($crate::adapter::Lent::borrowed(value))
            }

            fn from_wire(wire: Self::Wire) -> $crate::Result<$value> {
                wire.into_owned()
            }
        }
    )*};
}
pub(crate) use lend;

/// The adapter that changes nothing. In a `with` type, `_` stands for it.
pub struct AsIs;

impl<T: Describe> Describe for Lent<'_, T, AsIs> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<T: Encode> Encode for Lent<'_, T, AsIs> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        self.lent()?.encode(writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        self.lent().is_ok_and(T::is_empty_value)
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Lent<'de, T, AsIs> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode(reader, slot).map(Self::owned)
    }

    fn absent(budget: &mut Budget) -> Result<Self> {
        T::absent(budget).map(Self::owned)
    }

    fn from_number(number: Number, budget: &mut Budget) -> Result<Self> {
        T::from_number(number, budget).map(Self::owned)
    }
}

impl<'a, T, A: Adapter<'a, T>> Adapter<'a, Option<T>> for Option<A> {
    type Wire = Option<A::Wire>;

    fn to_wire(value: &'a Option<T>) -> Result<Self::Wire> {
        value.as_ref().map(A::to_wire).transpose()
    }

    fn from_wire(wire: Self::Wire) -> Result<Option<T>> {
        wire.map(A::from_wire).transpose()
    }
}

impl<'a, T, A: Adapter<'a, T>> Adapter<'a, Box<T>> for Box<A> {
    type Wire = A::Wire;

    fn to_wire(value: &'a Box<T>) -> Result<Self::Wire> {
        A::to_wire(value)
    }

    fn from_wire(wire: Self::Wire) -> Result<Box<T>> {
        A::from_wire(wire).map(Box::new)
    }
}

impl<'a, T, E, A: Adapter<'a, T>, B: Adapter<'a, E>> Adapter<'a, Result<T, E>> for Result<A, B> {
    type Wire = Result<A::Wire, B::Wire>;

    fn to_wire(value: &'a Result<T, E>) -> Result<Self::Wire> {
        value.as_ref().map_or_else(|error| B::to_wire(error).map(Err), |value| A::to_wire(value).map(Ok))
    }

    fn from_wire(wire: Self::Wire) -> Result<Result<T, E>> {
        wire.map_or_else(|error| B::from_wire(error).map(Err), |value| A::from_wire(value).map(Ok))
    }
}

macro_rules! tuples {
    ($(($($adapter:ident $value:ident $index:tt),+))*) => {$(
        impl<'a, $($value, $adapter: Adapter<'a, $value>),+> Adapter<'a, ($($value,)+)> for ($($adapter,)+) {
            type Wire = ($($adapter::Wire,)+);

            fn to_wire(value: &'a ($($value,)+)) -> Result<Self::Wire> {
                Ok(($($adapter::to_wire(&value.$index)?,)+))
            }

            fn from_wire(wire: Self::Wire) -> Result<($($value,)+)> {
                Ok(($($adapter::from_wire(wire.$index)?,)+))
            }
        }
    )*};
}

tuples!((A T 0) (A T 0, B U 1) (A T 0, B U 1, C V 2) (A T 0, B U 1, C V 2, D W 3));

/// The codec of a sequence whose items go through `A`.
pub struct EachItem<A>(A);

impl<'a, C: Sequence<Item: 'a>, A: Adapter<'a, C::Item>> Describe for Lent<'a, C, EachItem<A>> {
    const SHAPE: &'static Shape = &crate::types::seq_shape::<Self, A::Wire>(C::NAME, C::KIND);
}

impl<'a, C: Sequence<Item: 'a>, A: Adapter<'a, C::Item>> Encode for Lent<'a, C, EachItem<A>> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let items = self.lent()?.items();
        encode_items(Seq::new(C::KIND, items.len()), C::ORDERED, items.map(adapt_ref::<A, _>), writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        self.lent().is_ok_and(|items| items.items().len() == 0)
    }
}

impl<'de, C: Sequence<Item: 'de>, A: Adapter<'de, C::Item>> Decode<'de> for Lent<'de, C, EachItem<A>> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let Unwrapping(Items(items), _) = decode_seq::<Unwrapping<'de, Items<C>, A>, R>(reader, slot)?;
        C::finish(items).map(Self::owned)
    }

    fn absent(_: &mut Budget) -> Result<Self> {
        C::finish(C::with_capacity(0)).map(Self::owned).map_err(|_| crate::codec::missing())
    }
}

/// Collects values as their adapted forms arrive.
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
pub struct EachEntry<K, V>(K, V);

impl<'a, C: Mapping<Key: 'a, Value: 'a>, K: Adapter<'a, C::Key>, V: Adapter<'a, C::Value>> Describe
    for Lent<'a, C, EachEntry<K, V>>
{
    const SHAPE: &'static Shape = &crate::types::map_shape::<Self, K::Wire, V::Wire>(C::NAME);
}

impl<'a, C: Mapping<Key: 'a, Value: 'a>, K: Adapter<'a, C::Key>, V: Adapter<'a, C::Value>> Encode
    for Lent<'a, C, EachEntry<K, V>>
{
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let entries = self.lent()?.entries();
        let entries = entries
            .map(|(key, value)| -> (AdaptRef<'a, K, _>, AdaptRef<'a, V, _>) { (adapt_ref(key), adapt_ref(value)) });
        encode_entries(MapLayout::Bare, C::ORDERED, entries, writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        self.lent().is_ok_and(|map| map.entries().len() == 0)
    }
}

impl<'de, C: Mapping<Key: 'de, Value: 'de>, K: Adapter<'de, C::Key>, V: Adapter<'de, C::Value>> Decode<'de>
    for Lent<'de, C, EachEntry<K, V>>
{
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        decode_map::<Unwrapping<'de, Entries<C>, (K, V)>, R>(reader, slot).map(|map| Self::owned(map.0.0))
    }

    fn absent(_: &mut Budget) -> Result<Self> {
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
    [T: Encode + Decode<'a>] AsIs => T, AsIs;
    [T: 'a, A: Adapter<'a, T>] Vec<A> => Vec<T>, EachItem<A>;
    [T: 'a, A: Adapter<'a, T>] VecDeque<A> => VecDeque<T>, EachItem<A>;
    [T: 'a, A: Adapter<'a, T>, const N: usize] [A; N] => [T; N], EachItem<A>;
    [T: Ord + 'a, A: Adapter<'a, T>] BTreeSet<A> => BTreeSet<T>, EachItem<A>;
    [T: Ord + 'a, U: 'a, K: Adapter<'a, T>, V: Adapter<'a, U>] BTreeMap<K, V> => BTreeMap<T, U>, EachEntry<K, V>;
}

#[cfg(feature = "std")]
mod hashed {
    use core::hash::{BuildHasher, Hash};
    use std::collections::{HashMap, HashSet};

    use super::{Adapter, EachEntry, EachItem};

    lend! {
        [T: Hash + Eq + 'a, S: BuildHasher + Default, A: Adapter<'a, T>] HashSet<A> => HashSet<T, S>, EachItem<A>;
        [T: Hash + Eq + 'a, U: 'a, S: BuildHasher + Default, K: Adapter<'a, T>, V: Adapter<'a, U>] HashMap<K, V> => HashMap<T, U, S>, EachEntry<K, V>;
    }
}
