//! The old entries of a set or map. They cannot be changed where they are, so they are taken out, and each new key
//! and value is read over one of them.

use alloc::vec::{IntoIter, Vec};

use super::reuses;
use crate::shape::Describe;

/// An emptied collection, and what it held. A set's values are `()`.
pub(crate) struct Spares<C, K, V> {
    pub(super) emptied: C,
    entries: IntoIter<(K, V)>,
    /// The value of the key that was taken last.
    value: Option<V>,
}

impl<C, K, V> Spares<C, K, V> {
    pub(crate) fn new(entries: Vec<(K, V)>, emptied: C) -> Self {
        Self { emptied, entries: entries.into_iter(), value: None }
    }
}

/// The keys or the values of the spares `L`.
pub(super) trait Side<L> {
    type Item;

    /// The next one, if it is worth reading over.
    fn take(spares: &mut L) -> Option<Self::Item>;
}

pub(super) struct Keys;

impl<C, K: Describe, V> Side<Spares<C, K, V>> for Keys {
    type Item = K;

    #[inline]
    fn take(spares: &mut Spares<C, K, V>) -> Option<K> {
        let (key, value) = if const { reuses::<K>() } { spares.entries.next()? } else { return None };
        spares.value = Some(value);
        Some(key)
    }
}

pub(super) struct Values;

impl<C, K, V: Describe> Side<Spares<C, K, V>> for Values {
    type Item = V;

    #[inline]
    fn take(spares: &mut Spares<C, K, V>) -> Option<V> {
        if const { reuses::<V>() } { spares.value.take().or_else(|| Some(spares.entries.next()?.1)) } else { None }
    }
}
