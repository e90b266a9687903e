//! Sets. A repeated item is an error, since dropping it would lose data.

use alloc::collections::BTreeSet;

/// Hash tables and B-trees are about half empty at worst.
pub(crate) const fn set_item_cost<T>() -> usize {
    2 * size_of::<T>()
}

/// Implements `Sequence` and the codec for a set with the usual methods.
macro_rules! set_codec {
    ($([$($generics:tt)*] $type:ty where [$($bounds:tt)*], $name:literal, ordered = $ordered:literal, $(overhead = $overhead:expr,)? |$capacity:pat_param| $new:expr, |$this:ident| $drain:expr $(, $reserve:ident)?;)*) => {$(
        impl<$($generics)*> $crate::impls::standard::Sequence for $type where $($bounds)* {
            type Item = T;
            type Partial = Self;

            const NAME: &'static str = $name;
            const KIND: $crate::shape::SeqKind = $crate::shape::SeqKind::Set;
            const ORDERED: bool = $ordered;
            const ITEM_COST: usize = $crate::impls::standard::set_item_cost::<T>() $(+ $overhead)?;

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

            fn drain_set(&mut self) -> alloc::vec::Vec<(T, ())> {
                let $this = self;
                $drain.map(|item| (item, ())).collect()
            }

            fn reopen(&mut self) -> Self {
                self.clear();
                core::mem::take(self)
            }

            $(fn reserve(set: &mut Self, capacity: usize) {
                set.$reserve(capacity);
            })?
        }

        $crate::impls::standard::sequence_codec! {
            [$($generics)*] $type where [$($bounds)*], $name, $crate::shape::SeqKind::Set, |set, writer, slot| {
                let seq = $crate::codec::Seq::new($crate::shape::SeqKind::Set, set.len());
                let cost = (size_of::<T>(), $crate::impls::standard::set_item_cost::<T>() $(+ $overhead)?);
                $crate::codec::with_unique_keys(writer, |state| state.lossy_writes, || set.iter(), |writer| {
                    $crate::impls::standard::encode_costed_items(cost, seq, $ordered, set.iter(), writer, slot)
                })
            };
        }
    )*};
}
pub(crate) use set_codec;

set_codec! {
    [T] BTreeSet<T> where [T: Ord], "BTreeSet", ordered = true, |_| Self::new(), |all| core::mem::take(all).into_iter();
}

#[cfg(feature = "std")]
set_codec! {
    [T, S] std::collections::HashSet<T, S> where [T: core::hash::Hash + Eq, S: core::hash::BuildHasher + Default],
        "HashSet", ordered = false, |capacity| Self::with_capacity_and_hasher(capacity, S::default()), |all| all.drain(), reserve;
}
