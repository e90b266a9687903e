//! Lends an old value across a format.
//!
//! A format makes values and takes no seed. So it is asked for a stand-in, a type with the shape of a `T` and no
//! content, while the `&mut T` waits in the decode's budget. When the format calls the stand-in back, that
//! borrows the `T` and reads over it.
//!
//! # Why a borrow finds a live value of its own type
//!
//! 1. A stand-in for `T` can be named only in this file, which names it only to a format, inside a loan of a `T`.
//! 2. So the format calls it during that loan and from no deeper one, whose code cannot name this stand-in. Any
//!    code that could begin a deeper loan runs inside a borrow, or after the last one.
//! 3. A borrow empties the budget's pointer and puts it back afterwards, whatever was lent in between. So no two
//!    references to the value are live, and a format may call a stand-in any number of times, or never.
//!
//! What users write cannot break this: readers and field sources are sealed. The formats' part is to give the same
//! budget at every call, and to catch no panic. Debug builds also compare the types.

#![allow(unsafe_code)]

use core::{marker::PhantomData, mem, ptr, sync::atomic::AtomicPtr};

use super::{
    Cursor, Recycled, Refill, Spares, Storage,
    fields::{case_or_replace, variant_or_replace},
    spares::{Keys, Side, Values},
};
use crate::{
    UnknownFields,
    buffer::{Filled, Place, Pod},
    codec::{
        Collect, CollectMap, Decode, DecodeCases, DecodeFields, DecodeVariants, FastReader, FieldSource, ReadState,
        Reader,
        compact::decode_compact,
        derived::{Cases, Fields, Present, Variants, read_payload, required},
    },
    error::{Result, or_return},
    impls::standard::{decode_map, decode_seq, read_option},
    limits::Budget,
    scalar::Number,
    shape::{Absence, Describe, Field, SeqKind, Shape, SizeBound},
};

/// Where a lent value waits.
#[derive(Default)]
pub(crate) struct Lent {
    /// Atomic only to leave the budget `Send`.
    value: AtomicPtr<()>,
    #[cfg(debug_assertions)]
    type_id: Option<core::any::TypeId>,
}

impl Lent {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of<T>(value: &mut T) -> Self {
        Self {
            value: AtomicPtr::new(ptr::from_mut(value).cast()),
            #[cfg(debug_assertions)]
            type_id: Some(typeid::of::<T>()),
        }
    }
}

/// Evaluates `$read` while `$value` is lent to `$budget`.
macro_rules! lend {
    ($value:expr, $budget:expr, $read:expr) => {{
        $budget.lent = Lent::of($value);
        let result = $read;
        $budget.lent = Lent::default();
        result
    }};
}

/// Evaluates `$read` with the lent `$type`. Only a stand-in for that type may use it.
macro_rules! borrow {
    ($budget:expr, |$value:ident: $type:ty| $read:expr) => {{
        let mut lent = mem::take(&mut $budget.lent);
        #[cfg(debug_assertions)]
        assert_eq!(lent.type_id, Some(typeid::of::<$type>()));
        // SAFETY: by the rules above, the pointer is null, or from a `&mut` of this type that is live and not in use.
        let $value = unsafe { lent.value.get_mut().cast::<$type>().as_mut() }.expect("a loan");
        let result = $read;
        $budget.lent = lent;
        result
    }};
}

/// The stand-in for a lent `T`. It is invariant, so that it stands for no other lifetimes.
pub struct Over<T>(PhantomData<fn(T) -> T>);

impl<T> Over<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn done((): ()) -> Self {
        Self(PhantomData)
    }
}

/// What a message that is read as a `T` borrows: nothing, unless `T` is a stand-in. It is the outermost loan, and
/// lasts as long as the message's state.
pub struct Loan<'a, T>(Lent, PhantomData<(&'a mut (), Over<T>)>);

impl<'a, T> Loan<'a, Over<T>> {
    #[inline]
    pub(crate) fn of(value: &'a mut T) -> Self {
        Self(Lent::of(value), PhantomData)
    }
}

impl<'a, T> Loan<'a, T> {
    #[inline]
    pub(crate) fn none() -> Self {
        Self(Lent::default(), PhantomData)
    }

    /// For an engine whose place has lost its type too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn erase(self) -> Loan<'a, ()> {
        Loan(self.0, PhantomData)
    }

    /// An engine calls this before it reads the `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn grant(self, state: &mut ReadState) {
        state.budget.lent = self.0;
    }
}

impl<T: Describe> Describe for Over<T> {
    const SHAPE: &'static Shape = T::SHAPE;
    const HAS_INTEGERS: bool = T::HAS_INTEGERS;
}

impl<'de, T: Decode<'de>> Decode<'de> for Over<T> {
    const TEXT: bool = T::TEXT;
    const ITEM_WIDTH: usize = T::ITEM_WIDTH;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        borrow!(reader.state().budget, |old: T| T::decode_over(old, reader, slot)).map(Self::done)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, budget: &mut Budget) -> Option<Self> {
        borrow!(budget, |old: T| T::text_over(old, text, budget)).map(Self::done)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_items(bytes: &'de [u8], budget: &mut Budget) -> Option<Self> {
        borrow!(budget, |old: T| T::items_over(old, bytes, budget)).map(Self::done)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        borrow!(state.budget, |old: T| T::absent_over(old, state)).map(Self::done)
    }
}

/// Reads a field, or makes its type's empty value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn field<'de, T: Decode<'de>, S: FieldSource<'de>>(
    old: &mut T,
    source: &mut S,
    field: &'static Field,
) -> Result<()> {
    lend!(old, source.state().budget, source.named_field(field, Over::<T>::absent)).map(drop)
}

/// Reads a field, and says whether it was there. If `strict`, one that is `required` must be.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn present<'de, T: Decode<'de>, S: FieldSource<'de>>(
    old: &mut T,
    source: &mut S,
    field: &'static Field,
    strict: bool,
) -> Result<bool> {
    let absent = if strict && field.absence == Absence::Required { required } else { Present::<Over<T>>::absent };
    lend!(old, source.state().budget, source.named_field(field, absent)).map(|present| present.0.is_some())
}

/// Reads an `Option` over the content of a `Some`, and says whether it still is one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn some_over<'de, T: Decode<'de>, R: Reader<'de>>(
    old: &mut T,
    reader: &mut R,
    slot: R::Slot,
) -> Result<bool> {
    lend!(old, reader.state().budget, read_option::<Over<T>, R>(reader, slot)).map(|option| option.is_some())
}

#[inline]
pub(super) fn payload<'de, T: Cases, P: Decode<'de>, R: Reader<'de>>(
    old: &mut P,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    lend!(old, reader.state().budget, read_payload::<T, Over<P>, R>(reader, slot)).map(drop)
}

#[inline]
pub(super) fn compact<'de, T: Decode<'de>, R: Reader<'de>>(old: &mut T, reader: &mut R, slot: R::Slot) -> Result<()> {
    lend!(old, reader.state().budget, decode_compact::<Over<T>, R>(reader, slot)).map(drop)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn record<'de, T: Fields + DecodeFields<'de>, R: Reader<'de>>(
    old: &mut T,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    lend!(old, reader.state().budget, reader.record::<Over<T>>(slot, T::RECORD)).map(drop)
}

impl<'de, T: DecodeFields<'de>> DecodeFields<'de> for Over<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, inherited: Option<&mut UnknownFields>) -> Result<Self> {
        borrow!(source.state().budget, |old: T| T::decode_fields_over(old, source, inherited)).map(Self::done)
    }
}

/// The stand-in for an enum. It brings back what the `other` variant is made of, since that is made without a state.
struct OverEnum<T>(Option<UnknownFields>, PhantomData<Over<T>>);

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn variant<'de, T: Variants + DecodeVariants<'de>, R: Reader<'de>>(
    old: &mut T,
    reader: &mut R,
    slot: R::Slot,
) -> Result<Option<UnknownFields>> {
    lend!(old, reader.state().budget, reader.variant::<OverEnum<T>>(slot, T::ENUM)).map(|other| other.0)
}

impl<'de, T: Variants + DecodeVariants<'de>> DecodeVariants<'de> for OverEnum<T> {
    #[inline]
    fn decode_variant<S: FieldSource<'de>>(index: usize, source: &mut S) -> Result<Self> {
        borrow!(source.state().budget, |old: T| variant_or_replace(old, index, source))
            .map(|()| Self(None, PhantomData))
    }

    fn other(original: UnknownFields) -> Result<Self> {
        Ok(Self(Some(original), PhantomData))
    }
}

#[inline]
pub(super) fn case<'de, T: Cases + DecodeCases<'de>, R: Reader<'de>>(
    old: &mut T,
    reader: &mut R,
    slot: R::Slot,
) -> Result<Option<UnknownFields>> {
    lend!(old, reader.state().budget, reader.case::<OverEnum<T>>(slot, T::CASES)).map(|other| other.0)
}

impl<'de, T: DecodeCases<'de>> DecodeCases<'de> for OverEnum<T> {
    #[inline]
    fn decode_case<R: Reader<'de>>(index: usize, reader: &mut R, slot: R::Slot) -> Result<Self> {
        borrow!(reader.state().budget, |old: T| case_or_replace(old, index, reader, slot))
            .map(|()| Self(None, PhantomData))
    }

    fn other(original: UnknownFields) -> Result<Self> {
        Ok(Self(Some(original), PhantomData))
    }
}

/// Reads a sequence over the items of an old one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn overwrite_items<'de, 'a, C: Storage<Item: Decode<'de>>, R: Reader<'de>>(
    cursor: &mut Cursor<'a, C>,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    lend!(cursor, reader.state().budget, decode_seq::<OverItems<'a, C>, R>(reader, slot)).map(drop)
}

/// The stand-in for a sequence, which only counts its items.
struct OverItems<'a, C>(usize, PhantomData<Over<Cursor<'a, C>>>);

/// The stand-in for the item at the cursor.
struct OverItem<'a, C>(PhantomData<Over<Cursor<'a, C>>>);

impl<'de, 'a, C: Storage<Item: Decode<'de>>> Collect<'de> for OverItems<'a, C> {
    type Item = OverItem<'a, C>;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;

    #[inline]
    fn with_capacity(_: usize) -> Self {
        Self(0, PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        borrow!(budget, |cursor: Cursor<'a, C>| cursor.reserve(capacity));
        Self(0, PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, _: Self::Item) -> Result<()> {
        self.0 += 1;
        C::admit(self.0)
    }
}

impl<C: Storage<Item: Describe>> Describe for OverItem<'_, C> {
    const SHAPE: &'static Shape = C::Item::SHAPE;
    const HAS_INTEGERS: bool = C::Item::HAS_INTEGERS;
}

impl<'de, 'a, C: Storage<Item: Decode<'de>>> Decode<'de> for OverItem<'a, C> {
    const TEXT: bool = C::Item::TEXT;
    const ITEM_WIDTH: usize = C::Item::ITEM_WIDTH;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        borrow!(reader.state().budget, |cursor: Cursor<'a, C>| cursor.decode(reader, slot)).map(|()| Self(PhantomData))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, budget: &mut Budget) -> Option<Self> {
        borrow!(budget, |cursor: Cursor<'a, C>| cursor.text(text, budget)).map(|()| Self(PhantomData))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_items(bytes: &'de [u8], budget: &mut Budget) -> Option<Self> {
        borrow!(budget, |cursor: Cursor<'a, C>| cursor.items(bytes, budget)).map(|()| Self(PhantomData))
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        borrow!(state.budget, |cursor: Cursor<'a, C>| cursor.absent(state)).map(|()| Self(PhantomData))
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        borrow!(state.budget, |cursor: Cursor<'a, C>| cursor.number(number, state)).map(|()| Self(PhantomData))
    }
}

/// Reads a sequence of new items into the memory of an old one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn refill_items<'de, C: Refill<'de>, R: Reader<'de>>(
    old: &mut C,
    reader: &mut R,
    slot: R::Slot,
) -> Result<C> {
    lend!(old, reader.state().budget, decode_seq::<Refilled<C>, R>(reader, slot)).map(|items| items.0)
}

/// Reads a map of new entries into the memory of an old one.
#[inline]
pub(crate) fn refill_map<'de, C: CollectMap<'de> + Recycled, R: Reader<'de>>(
    old: &mut C,
    reader: &mut R,
    slot: R::Slot,
) -> Result<C> {
    lend!(old, reader.state().budget, decode_map::<Refilled<C>, R>(reader, slot)).map(|entries| entries.0)
}

/// The stand-in for a collection, which takes the memory of the lent one when it begins.
struct Refilled<C>(C, PhantomData<Over<C>>);

impl<'de, C: Refill<'de>> Collect<'de> for Refilled<C> {
    type Item = C::Item;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;
    const IN_PLACE: bool = C::IN_PLACE;

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity), PhantomData)
    }

    #[inline]
    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(borrow!(budget, |old: C| old.recycle(capacity)), PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, item: C::Item) -> Result<()> {
        self.0.push(item)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_with(&mut self, fill: impl for<'p> FnOnce(Place<'p, C::Item>) -> Result<Filled<'p>>) -> Result<()> {
        self.0.push_with(fill)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_pod(bytes: &[u8], pod: Pod<C::Item>, budget: &mut Budget) -> Result<Self> {
        Ok(Self(or_return!(borrow!(budget, |old: C| old.recycle_for_block(bytes, pod))), PhantomData))
    }
}

impl<'de, C: CollectMap<'de> + Recycled> CollectMap<'de> for Refilled<C> {
    type Key = C::Key;
    type Value = C::Value;

    const OVERHEAD: usize = C::OVERHEAD;

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity), PhantomData)
    }

    #[inline]
    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(borrow!(budget, |old: C| old.recycle(capacity)), PhantomData)
    }

    #[inline]
    fn insert(&mut self, key: C::Key, value: C::Value) -> bool {
        self.0.insert(key, value)
    }
}

/// Reads a set into the memory of an old one, each item over a spare one.
pub(crate) fn set_from_spares<'de, C: Collect<'de> + Recycled, R: Reader<'de>>(
    spares: &mut Spares<C, C::Item, ()>,
    reader: &mut R,
    slot: R::Slot,
) -> Result<C> {
    lend!(spares, reader.state().budget, decode_seq::<FromSpares<C>, R>(reader, slot)).map(|items| items.0)
}

/// Reads a map into the memory of an old one, each key and value over a spare one.
pub(crate) fn map_from_spares<'de, C: CollectMap<'de> + Recycled, R: Reader<'de>>(
    spares: &mut Spares<C, C::Key, C::Value>,
    reader: &mut R,
    slot: R::Slot,
) -> Result<C> {
    lend!(spares, reader.state().budget, decode_map::<FromSpares<C>, R>(reader, slot)).map(|entries| entries.0)
}

/// The stand-in for a set or map whose [`Spares`] are lent.
struct FromSpares<C>(C, PhantomData<Over<C>>);

/// The stand-in for one side of an entry of the lent spares `L`.
struct Spare<L, S: Side<L>>(S::Item, PhantomData<Over<L>>);

impl<'de, C: Collect<'de> + Recycled> Collect<'de> for FromSpares<C> {
    type Item = Spare<Spares<C, C::Item, ()>, Keys>;

    const KIND: SeqKind = C::KIND;
    const ITEM_COST: usize = C::ITEM_COST;

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity), PhantomData)
    }

    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(borrow!(budget, |spares: Spares<C, C::Item, ()>| spares.emptied.recycle(capacity)), PhantomData)
    }

    #[inline]
    fn push(&mut self, item: Self::Item) -> Result<()> {
        self.0.push(item.0)
    }
}

impl<'de, C: CollectMap<'de> + Recycled> CollectMap<'de> for FromSpares<C> {
    type Key = Spare<Spares<C, C::Key, C::Value>, Keys>;
    type Value = Spare<Spares<C, C::Key, C::Value>, Values>;

    const OVERHEAD: usize = C::OVERHEAD;

    fn with_capacity(capacity: usize) -> Self {
        Self(C::with_capacity(capacity), PhantomData)
    }

    fn begin(capacity: usize, budget: &mut Budget) -> Self {
        Self(borrow!(budget, |spares: Spares<C, C::Key, C::Value>| spares.emptied.recycle(capacity)), PhantomData)
    }

    #[inline]
    fn insert(&mut self, key: Self::Key, value: Self::Value) -> bool {
        self.0.insert(key.0, value.0)
    }
}

impl<L, S: Side<L, Item: Describe>> Describe for Spare<L, S> {
    const SHAPE: &'static Shape = S::Item::SHAPE;
    const SIZE_BOUND: Option<SizeBound> = S::Item::SIZE_BOUND;
    const HAS_INTEGERS: bool = S::Item::HAS_INTEGERS;
}

impl<'de, L, S: Side<L, Item: Decode<'de>>> Decode<'de> for Spare<L, S> {
    const TEXT: bool = S::Item::TEXT;

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let new = borrow!(reader.state().budget, |spares: L| match S::take(spares) {
            Some(mut old) => S::Item::decode_over(&mut old, reader, slot).map(|()| old),
            None => S::Item::decode(reader, slot),
        });
        new.map(|new| Self(new, PhantomData))
    }

    #[inline]
    fn from_text(text: Option<&'de str>, budget: &mut Budget) -> Option<Self> {
        let new = borrow!(budget, |spares: L| match S::take(spares) {
            Some(mut old) => S::Item::text_over(&mut old, text, budget).map(|()| old),
            None => S::Item::from_text(text, budget),
        });
        new.map(|new| Self(new, PhantomData))
    }

    #[inline]
    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        S::Item::decode_fast(reader, step).map(|new| Self(new, PhantomData))
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        borrow!(state.budget, |_spares: L| S::Item::absent(state)).map(|new| Self(new, PhantomData))
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        borrow!(state.budget, |_spares: L| S::Item::from_number(number, state)).map(|new| Self(new, PhantomData))
    }
}
