//! Maps.

use alloc::{collections::BTreeMap, vec::Vec};

use crate::{
    Decode, Encode,
    codec::{
        CollectMap, MapLayout, Reader, Writer,
        large::{is_large, large_map},
        sort_by_value,
    },
    error::Result,
    shape::{Describe, Form, Shape, builtin_label, shape_of},
};

/// The operations of a map type, which its plain codec and its adapters share.
pub trait Mapping: Sized {
    /// Its keys.
    type Key;
    /// Its values.
    type Value;

    /// The Rust name.
    const NAME: &'static str;
    /// Whether equal maps give their entries in the same order.
    const ORDERED: bool;
    /// Bytes charged for each entry on top of twice its size.
    const OVERHEAD: usize = 0;

    /// Its entries.
    fn entries(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Value)>;
    /// An empty one.
    fn with_capacity(capacity: usize) -> Self;
    /// Adds an entry, and says whether its key is new.
    fn insert_new(&mut self, key: Self::Key, value: Self::Value) -> bool;

    /// Takes its entries out, for new ones to be read over.
    fn drain_entries(&mut self) -> Vec<(Self::Key, Self::Value)> {
        Vec::new()
    }

    /// Moves its memory to an empty one that has room for `capacity` entries.
    fn recycle(&mut self, capacity: usize) -> Self {
        Self::with_capacity(capacity)
    }
}

/// Collects a [`Mapping`] whose keys and values have their own codecs.
pub(crate) struct Entries<C>(pub C);

impl<'de, C: Mapping<Key: Decode<'de>, Value: Decode<'de>>> CollectMap<'de> for Entries<C> {
    type Key = C::Key;
    type Value = C::Value;

    const OVERHEAD: usize = C::OVERHEAD;

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity))
    }

    #[inline]
    fn insert(&mut self, key: C::Key, value: C::Value) -> bool {
        self.0.insert_new(key, value)
    }
}

pub(crate) const fn map_shape<C, K: Describe, V: Describe>(name: &'static str) -> Shape {
    let arguments = &const { [shape_of::<K> as _, shape_of::<V> as _] };
    Shape::new::<C>(name, Form::Map(shape_of::<K>, shape_of::<V>)).with_label(builtin_label(
        None,
        &["System.Collections.Generic.Dictionary`2"],
        arguments,
    ))
}

#[inline]
pub(crate) fn decode_map<'de, C: CollectMap<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<C> {
    reader.state().budget.depth.descend()?;
    let map = if const { is_large::<(C::Key, C::Value)>() } { large_map(reader, slot) } else { reader.map(slot) };
    reader.state().budget.depth.leave();
    map
}

/// Writes entries. Those of an unordered map are sorted by key if the format or the options require it.
#[inline]
pub(crate) fn encode_entries<C: Mapping, K: Encode, V: Encode, W: Writer>(
    layout: MapLayout,
    ordered: bool,
    entries: impl ExactSizeIterator<Item = (K, V)>,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    encode_costed_entries((size_of::<(C::Key, C::Value)>(), C::OVERHEAD), layout, ordered, entries, writer, slot)
}

/// [`encode_entries`] for a map that may lack the bounds of a [`Mapping`], given an entry's size and overhead.
#[inline]
pub(crate) fn encode_costed_entries<K: Encode, V: Encode, W: Writer>(
    (size, overhead): (usize, usize),
    layout: MapLayout,
    ordered: bool,
    entries: impl ExactSizeIterator<Item = (K, V)>,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    if let Some(meter) = writer.meter() {
        meter.map(entries.len(), size, overhead);
    }
    let (state, len) = (writer.state(), entries.len());
    state.depth.descend()?;
    if !ordered && (W::SORTS || state.sorted) {
        let sorted = sort_by_value(entries, |(key, _)| key, state)?;
        writer.map(slot, layout, len, sorted.into_iter())?;
    } else {
        writer.map(slot, layout, len, entries)?;
    }
    writer.state().depth.leave();
    Ok(())
}

/// Implements [`Mapping`] and the codec for a map with the usual methods.
macro_rules! map_codec {
    ($([$($generics:tt)*] $type:ty where [$($bounds:tt)*], $name:literal, ordered = $ordered:literal, $(overhead = $overhead:expr,)? |$capacity:pat_param| $new:expr, |$this:ident| $drain:expr $(, $reserve:ident)?;)*) => {$(
        const _: () = {
            use $crate::{Decode, Encode, Result, codec::{MapKey, MapLayout, with_unique_keys, ReadState, Reader, Writer}, shape::{Describe, Shape}, impls::standard::{Entries, Mapping, decode_map, encode_costed_entries, map_shape}};

            impl<$($generics)*> Mapping for $type where $($bounds)* {
                type Key = K;
                type Value = V;

                const NAME: &'static str = $name;
                const ORDERED: bool = $ordered;
                $(const OVERHEAD: usize = $overhead;)?

                fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
                    self.iter()
                }

                fn with_capacity($capacity: usize) -> Self {
                    $new
                }

                #[inline]
                fn insert_new(&mut self, key: K, value: V) -> bool {
                    self.insert(key, value).is_none()
                }

                fn drain_entries(&mut self) -> alloc::vec::Vec<(K, V)> {
                    let $this = self;
                    $drain.collect()
                }

                $(fn recycle(&mut self, capacity: usize) -> Self {
                    self.clear();
                    self.$reserve(capacity);
                    core::mem::take(self)
                })?
            }

            impl<$($generics)*> Describe for $type where K: Describe, V: Describe {
                const SHAPE: &'static Shape = &map_shape::<Self, K, V>($name);
                const BORROWS: bool = K::BORROWS || V::BORROWS;
            }

            impl<$($generics)*> Encode for $type where K: Encode, V: Encode {
                #[inline]
                fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                    let cost = (size_of::<(K, V)>(), 0 $(+ $overhead)?);
                    if const { !MapKey::<K>::NEEDED } {
                        return encode_costed_entries(cost, MapLayout::Bare, $ordered, self.iter(), writer, slot);
                    }
                    with_unique_keys(writer, |state| state.lossy_keys, || self.keys(), |writer| {
                        let entries = self.iter().map(|(key, value)| (MapKey(key), value));
                        encode_costed_entries(cost, MapLayout::Bare, $ordered, entries, writer, slot)
                    })
                }

                #[inline]
                fn is_empty_value(&self) -> bool {
                    self.is_empty()
                }
            }

            impl<'de, $($generics)*> Decode<'de> for $type where K: Decode<'de>, V: Decode<'de>, $($bounds)* {
                #[inline]
                fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                    decode_map(reader, slot).map(|Entries(map)| map)
                }

                #[inline]
                fn absent(_: &mut ReadState) -> Result<Self> {
                    Ok(<Self as Mapping>::with_capacity(0))
                }

                fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
                    $crate::impls::standard::map_over(old, reader, slot)
                }

                fn absent_over(old: &mut Self, _: &mut ReadState) -> Result<()> {
                    old.clear();
                    Ok(())
                }
            }
        };
    )*};
}
pub(crate) use map_codec;

map_codec! {
    [K, V] BTreeMap<K, V> where [K: Ord], "BTreeMap", ordered = true, |_| Self::new(), |all| core::mem::take(all).into_iter();
}

#[cfg(feature = "std")]
map_codec! {
    [K, V, S] std::collections::HashMap<K, V, S> where [K: core::hash::Hash + Eq, S: core::hash::BuildHasher + Default],
        "HashMap", ordered = false, |capacity| Self::with_capacity_and_hasher(capacity, S::default()), |all| all.drain(), reserve;
}
