//! Adapters that write .NET's immutable, sorted, read-only, frozen and concurrent collections.

use core::marker::PhantomData;

use super::super::{
    AsIs, EachEntry, EachItem,
    collections::{MapStyle, SeqStyle},
    lend,
};
use crate::{
    Adapter,
    codec::{MapLayout, SeqLayout},
    impls::standard::{Mapping, Sequence},
};

/// The example of an adapter: `$value` in a `$field` is written as `$bytes`.
macro_rules! example {
    ($name:ident, $field:literal, $value:literal, $bytes:tt) => {
        concat!(
            "```\n",
            "use polywire::{Polywire, with::",
            stringify!($name),
            "};\n\n",
            "#[derive(Polywire)]\n",
            "#[schema(transparent)]\n",
            "struct Scores(#[field(with = ",
            stringify!($name),
            ")] ",
            $field,
            ");\n\n",
            "let bytes = polywire::to_vec(&Scores(",
            $value,
            "))?;\n",
            "assert_eq!(bytes, ",
            stringify!($bytes),
            ");\n",
            "assert_eq!(polywire::from_slice::<Scores>(&bytes)?.0, ",
            $value,
            ");\n",
            "# Ok::<(), polywire::Error>(())\n",
            "```"
        )
    };
}

macro_rules! sequences {
    ($($(#[$doc:meta])* $name:ident in $namespace:literal $(from $assembly:literal)?: $layout:ident, sorted = $sorted:literal, $bytes:tt;)*) => {$(
        #[doc = concat!("Writes any sequence or set as .NET's `", stringify!($name), "<T>`, its items through `A`.")]
        ///
        $(#[$doc])*
        ///
        #[doc = example!($name, "Vec<i32>", "vec![1]", $bytes)]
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
    ($($(#[$doc:meta])* $name:ident in $namespace:literal $(from $assembly:literal)?: $layout:expr, sorted = $sorted:literal, $bytes:tt;)*) => {$(
        #[doc = concat!("Writes any map as .NET's `", stringify!($name), "<TKey, TValue>`, keys through `K` and values through `V`.")]
        ///
        $(#[$doc])*
        ///
        #[doc = example!($name, "std::collections::BTreeMap<u32, u32>", "[(1, 2)].into()", $bytes)]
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
    ImmutableArray in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0];
    ImmutableList in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0];
    /// The first item is the front.
    ImmutableQueue in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0];
    /// The first item is the top.
    ImmutableStack in "Immutable" from "System.Collections.Immutable": Wrapped, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0];
    ImmutableHashSet in "Immutable" from "System.Collections.Immutable": WrappedWithComparer, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xC1, 0x01, 0xE0];
    /// Items are sorted by what they encode, in every format.
    ImmutableSortedSet in "Immutable" from "System.Collections.Immutable": WrappedWithComparer, sorted = true,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xC1, 0x01, 0xE0];
    FrozenSet in "Frozen" from "System.Collections.Immutable": WrappedWithComparer, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xC1, 0x01, 0xE0];
    /// Items are sorted by what they encode, in every format.
    SortedSet in "Generic" from "System.Collections": WrappedWithComparer, sorted = true,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xC1, 0x01, 0xE0];
    ReadOnlyCollection in "ObjectModel": Wrapped, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0];
    /// The first item is the front.
    ConcurrentQueue in "Concurrent": Wrapped, sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0];
}

maps! {
    ImmutableDictionary in "Immutable" from "System.Collections.Immutable": MapLayout::WrappedWithComparer, sorted = false,
        [0x20, 0x20, 0x01, 0x03, 0x01, 0x03, 0x00, 0x05, 0xE0, 0xC1, 0x01, 0xE0];
    /// Entries are sorted by what their keys encode, in every format.
    ImmutableSortedDictionary in "Immutable" from "System.Collections.Immutable": MapLayout::Pairs(2), sorted = true,
        [0x20, 0x20, 0x00, 0x03, 0x21, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0, 0xC1, 0x01, 0xC1, 0x01, 0xE0];
    FrozenDictionary in "Frozen" from "System.Collections.Immutable": MapLayout::Pairs(1), sorted = false,
        [0x20, 0x20, 0x00, 0x03, 0x21, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0, 0xC1, 0x01, 0xE0];
    /// Entries are sorted by what their keys encode, in every format.
    SortedDictionary in "Generic" from "System.Collections": MapLayout::Pairs(1), sorted = true,
        [0x20, 0x20, 0x00, 0x03, 0x21, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0, 0xC1, 0x01, 0xE0];
    /// Entries are sorted by what their keys encode, in every format.
    SortedList in "Generic" from "System.Collections": MapLayout::Pairs(1), sorted = true,
        [0x20, 0x20, 0x00, 0x03, 0x21, 0x00, 0x03, 0x01, 0x05, 0xE0, 0xE0, 0xC1, 0x01, 0xE0];
    ReadOnlyDictionary in "ObjectModel": MapLayout::Wrapped, sorted = false,
        [0x20, 0x20, 0x01, 0x03, 0x01, 0x03, 0x00, 0x05, 0xE0, 0xE0];
    ConcurrentDictionary in "Concurrent" from "System.Collections.Concurrent": MapLayout::Wrapped, sorted = false,
        [0x20, 0x20, 0x01, 0x03, 0x01, 0x03, 0x00, 0x05, 0xE0, 0xE0];
}
