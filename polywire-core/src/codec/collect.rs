//! Builds collections from what a format reads, within the memory limit.

use super::{Decode, ReadState, not_a_number};
use crate::{
    buffer::{Filled, Place, Pod, in_place},
    error::{Error, Result, error, or_return},
    limits::Budget,
    scalar::{Kind, Number},
    shape::{Describe, Form, SeqKind},
};

/// A sequence under construction.
pub trait Collect<'de>: Sized {
    /// The type of its items.
    type Item: Decode<'de>;

    /// List, set or array. Positional formats write no length for an array.
    const KIND: SeqKind;
    /// The memory that one item takes in it.
    const ITEM_COST: usize = size_of::<Self::Item>();
    /// Whether an item that [`Self::push_with`] adds is never moved through the stack.
    const IN_PLACE: bool = false;

    /// An empty collection.
    fn with_capacity(capacity: usize) -> Self;

    /// [`Self::with_capacity`] as a format calls it. A collection that is read over an old one finds that in the budget.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(capacity: usize, _: &mut Budget) -> Self {
        Self::with_capacity(capacity)
    }

    /// Adds an item, or refuses it.
    fn push(&mut self, item: Self::Item) -> Result<()>;

    /// Adds the item that `fill` builds, or refuses it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_with(&mut self, fill: impl for<'p> FnOnce(Place<'p, Self::Item>) -> Result<Filled<'p>>) -> Result<()> {
        self.push(or_return!(in_place(fill)))
    }

    /// Builds one by copying a block of `Pod` items.
    fn from_pod(_bytes: &[u8], _pod: Pod<Self::Item>, _: &mut Budget) -> Result<Self> {
        Err(takes_no_block())
    }
}

#[cold]
pub(super) fn takes_no_block() -> Error {
    error!(Unsupported, "the collection cannot be filled from a block")
}

/// A map under construction.
pub trait CollectMap<'de>: Sized {
    /// Its keys.
    type Key: Decode<'de>;
    /// Its values.
    type Value: Decode<'de>;

    /// The memory that an entry takes beyond its share of a hash table or tree.
    const OVERHEAD: usize = 0;

    /// An empty map.
    fn with_capacity(capacity: usize) -> Self;

    /// As [`Collect::begin`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(capacity: usize, _: &mut Budget) -> Self {
        Self::with_capacity(capacity)
    }

    /// Adds an entry, and says whether its key is new.
    fn insert(&mut self, key: Self::Key, value: Self::Value) -> bool;
}

/// A sequence that a format fills item by item.
pub(crate) struct CollectionBuilder<C> {
    items: C,
    len: usize,
}

impl<'de, C: Collect<'de>> CollectionBuilder<C> {
    pub(crate) const COST: usize = Budget::item_cost(C::ITEM_COST);

    /// Charges for the `count` items that the input claims. Reserves room for at most one item for each byte
    /// of input that is left.
    #[inline]
    pub(crate) fn new(count: usize, bytes_left: usize, budget: &mut Budget) -> Result<Self> {
        or_return!(Self::pay(count, budget));
        Ok(Self { items: C::begin(count.min(bytes_left), budget), len: 0 })
    }

    /// Charges for `count` items, whether they arrive one by one or as a block.
    #[inline]
    pub(crate) fn pay(count: usize, budget: &mut Budget) -> Result<()> {
        budget.charge_each(if matches!(C::KIND, SeqKind::Set) { Budget::keyed_count(count) } else { count }, Self::COST)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, item: Result<C::Item>) -> Result<()> {
        self.add(or_return!(item, |error| error.in_item(self.len)))
    }

    /// [`Self::push`] for a hot loop, which saves a move of the item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add(&mut self, item: C::Item) -> Result<()> {
        or_return!(self.items.push(item), |error| error.in_item(self.len));
        self.len += 1;
        Ok(())
    }

    /// Adds the item that `fill` builds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add_with(
        &mut self,
        fill: impl for<'p> FnOnce(Place<'p, C::Item>) -> Result<Filled<'p>>,
    ) -> Result<()> {
        or_return!(self.items.push_with(fill), |error| error.in_item(self.len));
        self.len += 1;
        Ok(())
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn finish(self) -> C {
        self.items
    }
}

/// Builds a sequence from a block of little-endian scalars: by one copy if the items are of that kind, and
/// otherwise by converting each.
#[inline]
pub(crate) fn from_block<'de, C: Collect<'de>>(kind: Kind, bytes: &[u8], state: &mut ReadState) -> Result<C> {
    if bytes.len() % kind.width() != 0 {
        return Err(broken_block(kind, bytes));
    }
    // The constant conditions keep these branches from being compiled for other item types.
    if const { C::Item::POD.is_some() && C::Item::SHAPE.scalar().is_some() } {
        let Some(pod) = C::Item::POD.filter(|_| const { C::Item::SHAPE.scalar() } == Some(kind)) else {
            return convert_block(kind, bytes, state);
        };
        CollectionBuilder::<C>::pay(bytes.len() / kind.width(), &mut state.budget)?;
        C::from_pod(bytes, pod, &mut state.budget)
    } else if const { matches!(C::Item::SHAPE.innermost().form, Form::Scalar(_) | Form::Enum(_) | Form::Option(_)) } {
        convert_block(kind, bytes, state)
    } else if bytes.is_empty() {
        Ok(C::begin(0, &mut state.budget))
    } else {
        Err(not_numbers(C::Item::SHAPE.name, kind))
    }
}

#[cold]
fn broken_block(kind: Kind, bytes: &[u8]) -> Error {
    error!(Malformed, "a block of {} bytes holds no whole number of {}", bytes.len(), kind.name())
}

#[cold]
fn not_numbers(item: &str, kind: Kind) -> Error {
    not_a_number(item, Number::new(kind, 0)).in_item(0)
}

#[cold]
fn convert_block<'de, C: Collect<'de>>(kind: Kind, bytes: &[u8], state: &mut ReadState) -> Result<C> {
    let chunks = bytes.chunks_exact(kind.width());
    let mut items = CollectionBuilder::<C>::new(chunks.len(), bytes.len(), &mut state.budget)?;
    for chunk in chunks {
        items.push(C::Item::from_number(Number::from_le_bytes(kind, chunk), state))?;
    }
    Ok(items.finish())
}

/// A map that a format fills entry by entry.
pub(crate) struct MapBuilder<C> {
    entries: C,
    len: usize,
}

impl<'de, C: CollectMap<'de>> MapBuilder<C> {
    pub(crate) const COST: usize = Budget::entry_cost(size_of::<(C::Key, C::Value)>(), C::OVERHEAD);

    /// As [`CollectionBuilder::new`].
    #[inline]
    pub(crate) fn new(count: usize, bytes_left: usize, budget: &mut Budget) -> Result<Self> {
        budget.charge_each(Budget::keyed_count(count), Self::COST)?;
        Ok(Self { entries: C::begin(count.min(bytes_left), budget), len: 0 })
    }

    #[inline]
    pub(crate) fn insert(&mut self, entry: Result<(C::Key, C::Value)>) -> Result<()> {
        let index = self.len;
        self.len += 1;
        entry
            .and_then(|(key, value)| {
                if self.entries.insert(key, value) {
                    Ok(())
                } else {
                    Err(error!(InvalidValue, "a map key is repeated"))
                }
            })
            .map_err(|error| error.in_item(index))
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn finish(self) -> C {
        self.entries
    }
}
