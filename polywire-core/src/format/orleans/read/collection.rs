//! Sequences and maps, in whichever of .NET's layouts they come.
//!
//! - list: `{0: count, 1: item, 1: item, ...}`
//! - hash: `{0: comparer, 1: count, 2: item, ...}`, a map's keys and values in turn
//! - wrapper: `{0: list or hash, 1: comparer, ...}`
//!
//! The number of items must equal the count: nothing else tells a set from a map.

use super::{
    super::wire::*,
    OrleansReader, Slot, Wanted,
    fast_path::{has_fast_path, read_fast},
    lenient::has_lenient_path,
    mismatch,
};
use crate::{
    Decode,
    buffer::{Ahead, Filled, Place, in_place},
    codec::{Collect, CollectMap, CollectionBuilder, MapBuilder, Reader, from_block, only_if},
    error::{Error, Result, error, or_return},
    format::common::replay::ResumePoint,
    scalar::Kind,
    shape::{Describe, TypeTag},
};

/// .NET writes no larger count for a collection that it knows only by its interface.
const CAPPED_COUNT: usize = 16_384;

/// What precedes a collection's first item.
#[derive(Clone, Copy)]
struct Preamble {
    count: usize,
    layout: CollectionLayout,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CollectionLayout {
    List,
    Hash,
    /// A wrapper around null, as for a default `ImmutableArray`. There is no inner end tag.
    Null,
}

/// `Some` if the collection is inside a wrapper, with a resume point if the wrapper holds it by reference.
type Wrapper = Option<Option<ResumePoint>>;

impl<'de> OrleansReader<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_seq<C: Collect<'de>>(&mut self, slot: Slot) -> Result<C> {
        if slot.wire() == LENGTH_PREFIXED {
            let (kind, bytes) = or_return!(self.typed_block(slot));
            return from_block(kind, bytes, &mut self.state);
        }
        let mut wrapper = None;
        let preamble = or_return!(self.open(slot, &mut wrapper));
        let mut items =
            or_return!(CollectionBuilder::<C>::new(preamble.count, self.input.remaining(), &mut self.state.budget));
        let (mut delta, mut count, mut is_changed) = (1, preamble.count, false);
        loop {
            if items.len() == count {
                if wrapper.is_none() && self.input.peek() == Some(END) {
                    self.input.advance(1);
                    break;
                }
                if or_return!(self.close_or_extend(
                    slot,
                    preamble,
                    &wrapper,
                    count,
                    CollectionBuilder::<C>::COST,
                    "Codec`1"
                )) {
                    break;
                }
                count += 1;
            }
            or_return!(items.add_with(|place| self.item(delta, &mut is_changed, place)));
            delta = 0;
        }
        Ok(items.finish())
    }

    fn typed_block(&mut self, slot: Slot) -> Result<(Kind, &'de [u8])> {
        Ok((self.block_kind(slot)?, self.block()?))
    }

    pub(super) fn read_map<C: CollectMap<'de>>(&mut self, slot: Slot) -> Result<C> {
        let mut wrapper = None;
        let preamble = self.open(slot, &mut wrapper)?;
        let pairs = preamble.layout == CollectionLayout::List && preamble.count > 0;
        if pairs && wrapper.is_none() {
            return Err(error!(TypeMismatch, "expected a map, found a list"));
        }
        let mut entries = MapBuilder::<C>::new(preamble.count, self.input.remaining(), &mut self.state.budget)?;
        let (mut delta, mut count) = (1, preamble.count);
        loop {
            while entries.len() < count {
                entries.insert(self.entry(delta, pairs))?;
                delta = 0;
            }
            if self.close_or_extend(slot, preamble, &wrapper, count, MapBuilder::<C>::COST, "Codec`2")? {
                return Ok(entries.finish());
            }
            count += 1;
        }
    }

    #[inline]
    fn entry<K: Decode<'de>, V: Decode<'de>>(&mut self, delta: u32, in_pair: bool) -> Result<(K, V)> {
        let (key_delta, value_delta) = if in_pair { (self.open_pair(delta)?, 1) } else { (delta, 0) };
        let entry = (
            in_place(|place| self.item(key_delta, &mut false, place))?,
            in_place(|place| self.item(value_delta, &mut false, place))?,
        );
        if in_pair { self.end_object().map(|()| entry) } else { Ok(entry) }
    }

    /// Returns the id of the key: 0 in a `KeyValuePair`, 1 in a tuple.
    fn open_pair(&mut self, delta: u32) -> Result<u32> {
        let slot = self.item_slot(delta)?;
        self.expect(slot, OBJECT, "a key and value")?;
        Ok(u32::from(self.input.peek().is_some_and(|tag| tag & EXTENDED == 1)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<'p, T: Decode<'de>>(
        &mut self,
        delta: u32,
        is_changed: &mut bool,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        if const { !has_fast_path::<T>() } {
            return self.any_item(delta, place);
        }
        if const { has_lenient_path::<T>() } {
            return only_if!(has_lenient_path::<T>(), Self::struct_item::<T>, self, delta, is_changed, place);
        }
        let mut ahead = Ahead::new(self.input.rest());
        let Some(value) = read_fast(&mut ahead, &mut self.state.budget, delta & 1) else {
            return self.item_out_of_line(delta, place);
        };
        self.input.advance(ahead.passed() as usize);
        Ok(place.fill(value))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn item_out_of_line<'p, T: Decode<'de>>(
        &mut self,
        delta: u32,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        self.any_item(delta, place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any_item<'p, T: Decode<'de>>(&mut self, delta: u32, place: Place<'p, T>) -> Result<Filled<'p>> {
        let start = self.input.mark();
        let filled = match self.plain_slot::<T>(delta) {
            Some(slot) => T::decode_in_place(self, slot, place),
            None => self.read_slowly(Wanted::Item(delta), Self::erase(place, T::absent)),
        };
        Ok(or_return!(filled, |error| self.input.with_offset(start, error)))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn item_slot(&mut self, delta: u32) -> Result<Slot> {
        let start = self.input.position();
        match step(&mut self.input)? {
            Step::Field(header) if header.delta == delta => Ok(Slot::of(header)),
            Step::Field(_) => Err(not_a_collection().at(start)),
            _ => Err(error!(TypeMismatch, "the collection has fewer items than its count; is it a set read as a map?")
                .at(start)),
        }
    }

    /// The item kind of a length-prefixed block. A `dense` block's header names it; all others hold bytes.
    #[inline]
    pub(super) fn block_kind(&mut self, slot: Slot) -> Result<Kind> {
        if slot.tag & TYPE != WELL_KNOWN {
            return Ok(Kind::U8);
        }
        varint::read_u32(&mut self.input.moved_to(slot.type_at)).map(|id| Kind::with_type_id(id).unwrap_or(Kind::U8))
    }

    /// Stops a `dense` block from being misread as a string or a 128-bit number. Optimised away
    /// for slots that are known to have no type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn refuse_dense(&mut self, slot: Slot, expected: &'static str) -> Result<()> {
        if slot.tag & (WIRE | TYPE) == LENGTH_PREFIXED | WELL_KNOWN {
            self.refuse_items(slot, expected)
        } else {
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse_items(&mut self, slot: Slot, expected: &str) -> Result<()> {
        use Kind::*;
        match self.block_kind(slot)? {
            kind @ (Bool | Char | I8 | I16 | I32 | I64 | U16 | U32 | U64 | F32 | F64) => {
                Err(error!(TypeMismatch, "expected {expected}, found a block of {}", kind.name()))
            }
            _ => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, slot: Slot, wrapper: &mut Wrapper) -> Result<Preamble> {
        self.expect(slot, OBJECT, "a collection")?;
        match self.input.peek_array() {
            Some([tag @ (0 | 1), count]) if count & 1 == 1 => {
                self.input.advance(2);
                Ok(Preamble {
                    count: usize::from(count >> 1),
                    layout: if tag == 0 { CollectionLayout::List } else { CollectionLayout::Hash },
                })
            }
            Some([END, _]) => Ok(Preamble { count: 0, layout: CollectionLayout::List }),
            _ => self.open_any(wrapper),
        }
    }

    #[inline(never)]
    fn open_any(&mut self, wrapper: &mut Wrapper) -> Result<Preamble> {
        let mut comparer_read = false;
        loop {
            let mut ahead = self.input;
            let Step::Field(header) = step(&mut ahead)? else {
                return Ok(Preamble { count: 0, layout: CollectionLayout::List });
            };
            self.input = ahead;
            let slot = Slot::of(header);
            match (header.delta, slot.wire()) {
                (0 | 1, VARINT | FIXED32) if header.delta == 1 || !comparer_read => {
                    let count = self.scalar::<u32>(slot)? as usize;
                    if count > self.input.remaining() {
                        return Err(error!(
                            UnexpectedEnd,
                            "a collection claims {count} items, but {} bytes are left",
                            self.input.remaining()
                        ));
                    }
                    return Ok(Preamble {
                        count,
                        layout: if header.delta == 0 { CollectionLayout::List } else { CollectionLayout::Hash },
                    });
                }
                (0, OBJECT | REFERENCE) if !comparer_read && self.is_comparer(slot)? => {
                    self.skip(slot)?;
                    comparer_read = true;
                }
                (0, OBJECT | REFERENCE) if !comparer_read && wrapper.is_none() => {
                    let followed = self.follow(slot, <[()]>::SHAPE)?;
                    *wrapper = Some(followed.and_then(|(_, resume_point)| resume_point));
                    let Some((inner, _)) = followed else {
                        return Ok(Preamble { count: 0, layout: CollectionLayout::Null });
                    };
                    self.expect(inner, OBJECT, "a collection")?;
                }
                _ => return Err(not_a_collection()),
            }
        }
    }

    /// A comparer always names its type. A wrapper's collection does so only when it is a subtype.
    pub(super) fn is_comparer(&mut self, slot: Slot) -> Result<bool> {
        const COLLECTIONS: [&str; 3] = [
            "System.Collections.Generic.List`1",
            "System.Collections.Generic.Dictionary`2",
            "System.Collections.Generic.Queue`1",
        ];
        Ok(match self.tag_of(slot)? {
            TypeTag::Untyped | TypeTag::Builtin(_) => false,
            TypeTag::Id(_) => true,
            TypeTag::Name(name) => !TypeTag::names_array(&name) && !COLLECTIONS.contains(&TypeTag::head_of(&name)),
        })
    }

    /// Fails unless the collection may have more items than its count. .NET caps the count only under
    /// an interface codec's alias, which ends in ``Codec`1`` for sequences and ``Codec`2`` for maps.
    #[cold]
    #[inline(never)]
    fn allow_extra(&mut self, slot: Slot, count: usize, read: usize, alias_end: &str) -> Result<()> {
        let is_interface = |tag| matches!(tag, TypeTag::Name(name) if TypeTag::head_of(&name).ends_with(alias_end));
        if count == CAPPED_COUNT && (read > count || is_interface(self.tag_of(slot)?)) {
            return Ok(());
        }
        Err(error!(TypeMismatch, "the collection has more items than its count; is it a map read as a sequence?")
            .at(self.input.position()))
    }

    /// Reads the end of a collection after `read` items. If a capped count hides another item, charges
    /// for it and returns `false`.
    #[inline(never)]
    fn close_or_extend(
        &mut self,
        slot: Slot,
        preamble: Preamble,
        wrapper: &Wrapper,
        read: usize,
        item_cost: usize,
        alias_end: &str,
    ) -> Result<bool> {
        if self.close(preamble, wrapper)? {
            return Ok(true);
        }
        self.allow_extra(slot, preamble.count, read, alias_end)?;
        // Twice the cost, since a growing collection doubles its capacity.
        self.state.budget.charge_each(2, item_cost).map(|()| false)
    }

    /// Reads the end of a collection, or returns `false` if there is an item beyond its count.
    fn close(&mut self, preamble: Preamble, wrapper: &Wrapper) -> Result<bool> {
        if preamble.layout != CollectionLayout::Null {
            match step(&mut { self.input })? {
                Step::Field(Header { delta: 0, .. }) => return Ok(false),
                _ => self.end_object()?,
            }
        }
        let Some(resume_point) = *wrapper else { return Ok(true) };
        self.resume_after_reference(resume_point)?;
        // A wrapper has only comparers left. Anything else, such as the elements of a `T[,]`, would be lost.
        while self.input.peek().is_some_and(|tag| tag < END) {
            let header = Header::read(&mut self.input)?;
            let is_null = header.tag & WIRE == REFERENCE && self.input.peek() == Some(NULL);
            if header.delta == 0 || !(is_null || self.is_comparer(Slot::of(header))?) {
                return Err(not_a_collection().at(header.type_at));
            }
            self.skip(Slot::of(header))?;
        }
        self.end_object().map(|()| true)
    }
}

#[cold]
fn not_a_collection() -> Error {
    mismatch("a collection", OBJECT)
}
