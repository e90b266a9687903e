//! Adapters that write .NET's immutable, sorted, read-only, frozen and concurrent collections.

use core::marker::PhantomData;

use super::{
    AsIs, EachEntry, EachItem,
    collections::{MapStyle, SeqStyle},
    lend,
};
use crate::{
    Adapter,
    codec::{MapLayout, SeqLayout},
    types::{Mapping, Sequence},
};

macro_rules! sequences {
    ($($(#[$doc:meta])* $name:ident in $namespace:literal $(from $assembly:literal)?: $layout:ident, sorted = $sorted:literal;)*) => {$(
        #[doc = concat!("Writes any sequence or set as .NET's `", stringify!($name), "<T>`, its items through `A`.")]
        ///
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name<A = AsIs>(PhantomData<A>);

        impl SeqStyle for $name {
            const NAMES: Option<&'static [&'static str]> =
                Some(&[concat!("System.Collections.", $namespace, ".", stringify!($name), "`1" $(, ",", $assembly)?)]);
            const LAYOUT: SeqLayout = SeqLayout::$layout;
            const SORTED: bool = $sorted;
        }

        lend! {
            [C: Sequence<Item: 'a>, A: Adapter<'a, C::Item>] $name<A> => C, EachItem<A, $name>;
        }
    )*};
}

macro_rules! maps {
    ($($(#[$doc:meta])* $name:ident in $namespace:literal $(from $assembly:literal)?: $layout:expr, sorted = $sorted:literal;)*) => {$(
        #[doc = concat!("Writes any map as .NET's `", stringify!($name), "<TKey, TValue>`, keys through `K` and values through `V`.")]
        ///
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name<K = AsIs, V = AsIs>(PhantomData<(K, V)>);

        impl MapStyle for $name {
            const NAMES: Option<&'static [&'static str]> =
                Some(&[concat!("System.Collections.", $namespace, ".", stringify!($name), "`2" $(, ",", $assembly)?)]);
            const LAYOUT: MapLayout = $layout;
            const SORTED: bool = $sorted;
        }

        lend! {
            [C: Mapping<Key: 'a, Value: 'a>, K: Adapter<'a, C::Key>, V: Adapter<'a, C::Value>] $name<K, V> => C, EachEntry<K, V, $name>;
        }
    )*};
}

sequences! {
    ImmutableArray in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false;
    /// ```
    /// use polywire::{Polywire, with::ImmutableList};
    ///
    /// #[derive(Polywire)]
    /// #[schema(transparent)]
    /// struct Scores(#[field(with = ImmutableList)] Vec<i32>);
    ///
    /// let bytes = polywire::to_vec(&Scores(vec![1]))?;
    /// assert_eq!(bytes, [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0]);
    /// assert_eq!(polywire::from_slice::<Vec<i32>>(&bytes)?, [1]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ImmutableList in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false;
    /// The first item is the front.
    ImmutableQueue in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false;
    /// The first item is the top.
    ImmutableStack in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false;
    ImmutableHashSet in "Immutable" from "System.Collections.Immutable": WrappedWithComparer, sorted = false;
    /// Items are sorted by what they encode, in every format.
    ImmutableSortedSet in "Immutable" from "System.Collections.Immutable": WrappedWithComparer, sorted = true;
    FrozenSet in "Frozen" from "System.Collections.Immutable": WrappedWithComparer, sorted = false;
    /// Items are sorted by what they encode, in every format.
    SortedSet in "Generic" from "System.Collections": WrappedWithComparer, sorted = true;
    ReadOnlyCollection in "ObjectModel": Wrapped, sorted = false;
    /// The first item is the front.
    ConcurrentQueue in "Concurrent": Wrapped, sorted = false;
}

maps! {
    ImmutableDictionary in "Immutable" from "System.Collections.Immutable": MapLayout::WrappedWithComparer, sorted = false;
    /// Entries are sorted by what their keys encode, in every format.
    ImmutableSortedDictionary in "Immutable" from "System.Collections.Immutable": MapLayout::Pairs(2), sorted = true;
    FrozenDictionary in "Frozen" from "System.Collections.Immutable": MapLayout::Pairs(1), sorted = false;
    /// Entries are sorted by what their keys encode, in every format.
    SortedDictionary in "Generic" from "System.Collections": MapLayout::Pairs(1), sorted = true;
    /// Entries are sorted by what their keys encode, in every format.
    SortedList in "Generic" from "System.Collections": MapLayout::Pairs(1), sorted = true;
    ReadOnlyDictionary in "ObjectModel": MapLayout::Wrapped, sorted = false;
    ConcurrentDictionary in "Concurrent" from "System.Collections.Concurrent": MapLayout::Wrapped, sorted = false;
}
