//! `IndexMap` and `IndexSet`, as .NET's `Dictionary` and `HashSet`. Their order is data, so they
//! are never sorted.

use core::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use crate::{
    Adapter,
    impls::standard::{map_codec, set_codec},
    with::{EachEntry, EachItem, lend},
};

/// Each entry stores its hash, and has an index in a table that is half empty at worst.
const OVERHEAD: usize = 3 * size_of::<usize>();

map_codec! {
    [K, V, S] IndexMap<K, V, S> where [K: Hash + Eq, S: BuildHasher + Default], "IndexMap", ordered = true, overhead = OVERHEAD,
        |capacity| Self::with_capacity_and_hasher(capacity, S::default()), |all| all.drain(..), reserve;
}

set_codec! {
    [T, S] IndexSet<T, S> where [T: Hash + Eq, S: BuildHasher + Default], "IndexSet", ordered = true, overhead = OVERHEAD,
        |capacity| Self::with_capacity_and_hasher(capacity, S::default()), |all| all.drain(..), reserve;
}

// Without std there is no default hasher, so the adapter type accepts any.
lend! {
    [T: Hash + Eq + 'a, S: BuildHasher + Default, A: Adapter<'a, T>, Any] IndexSet<A, Any> => IndexSet<T, S>, EachItem<A>;
    [T: Hash + Eq + 'a, U: 'a, S: BuildHasher + Default, K: Adapter<'a, T>, V: Adapter<'a, U>, Any]
        IndexMap<K, V, Any> => IndexMap<T, U, S>, EachEntry<K, V>;
}
