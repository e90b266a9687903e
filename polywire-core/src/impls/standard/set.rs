//! Sets. A repeated item is an error, since dropping it would lose data.

use alloc::collections::BTreeSet;

/// Implements `Sequence` and the codec for a set with the usual methods.
macro_rules! set_codec {
    ($([$($generics:tt)*] $type:ty, $name:literal, ordered = $ordered:literal, $(overhead = $overhead:expr,)? |$capacity:pat_param| $new:expr;)*) => {$(
        impl<$($generics)*> $crate::impls::standard::Sequence for $type {
            type Item = T;
            type Partial = Self;

            const NAME: &'static str = $name;
            const KIND: $crate::shape::SeqKind = $crate::shape::SeqKind::Set;
            const ORDERED: bool = $ordered;
            // Hash tables and B-trees are about half empty at worst.
            const ITEM_COST: usize = 2 * size_of::<T>() $(+ $overhead)?;

            fn items(&self) -> impl ExactSizeIterator<Item = &T> {
                self.iter()
            }

            fn with_capacity($capacity: usize) -> Self {
                $new
            }

            #[inline]
            fn push(set: &mut Self, item: T) -> $crate::Result<()> {
                if set.insert(item) { Ok(()) } else { Err($crate::error::error!(InvalidValue, "an item of a set is repeated")) }
            }

            fn finish(set: Self) -> $crate::Result<Self> {
                Ok(set)
            }
        }

        $crate::impls::standard::sequence_codec! {
            [$($generics)*] $type, |set, writer, slot| {
                $crate::impls::standard::encode_items::<Self, _, _>($crate::codec::Seq::new(Self::KIND, set.len()), $ordered, set.iter(), writer, slot)
            };
        }
    )*};
}
pub(crate) use set_codec;

set_codec! {
    [T: Ord] BTreeSet<T>, "BTreeSet", ordered = true, |_| Self::new();
}

#[cfg(feature = "std")]
set_codec! {
    [T: core::hash::Hash + Eq, S: core::hash::BuildHasher + Default] std::collections::HashSet<T, S>, "HashSet", ordered = false,
        |capacity| Self::with_capacity_and_hasher(capacity, S::default());
}
