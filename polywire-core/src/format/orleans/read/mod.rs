//! The reader. When the expected field comes next, recognising its header is one byte comparison.
//! Unknown and absent fields, type names and references are handled in `slow_path`.

mod collection;
mod comparer;
mod fast_path;
mod field_cursor;
mod fields;
mod lenient;
mod references;
mod scalar;
mod slow_path;
mod variants;

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::any::Any;

pub(super) use self::scalar::read_number;
use self::{
    references::{ObjectIndex, TypeNames},
    slow_path::Wanted,
};
use super::{EntryPoints, NAME, wire::*};
use crate::{
    Decode, Sealed,
    buffer::{Filled, Input, Place},
    codec::{
        AbsentFn, Collect, CollectMap, Comparer, DecodeFields, DecodeVariants, LazyBox, Options, ReadState, Reader,
        erased::{AnyPlace, Arguments, Decoder},
    },
    dynamic::{PointerKind, Registered},
    error::{Error, Result, error, or_return},
    format::Extent,
    scalar::{Kind, Scalar},
    shape::{Describe, Enum, Form, Record, Shape, Style, TypeTag},
    unknown::Raw,
};

pub(super) struct OrleansReader<'de> {
    input: Input<'de>,
    state: ReadState,
    numbering: LazyBox<ObjectIndex>,
    type_names: TypeNames,
    /// After an absent field the data's last field id lags behind the type's. This then holds
    /// [`FieldCursor::to_pending`](field_cursor::FieldCursor::to_pending), and is 0 otherwise.
    pending_id: u64,
}

/// The parsed header of the field whose payload comes next in the input.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The tag, with [`Slot::REPLAYED`] in place of the delta.
    tag: u8,
    type_at: usize,
}

impl Slot {
    /// Set when a reference led here. The input will jump back afterwards, so skipping the value is a no-op.
    const REPLAYED: u8 = 1;

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn plain(wire: u8) -> Self {
        Self { tag: wire, type_at: 0 }
    }

    #[inline]
    fn of(header: Header) -> Self {
        Self { tag: header.tag & !EXTENDED, type_at: header.type_at }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wire(self) -> u8 {
        self.tag & WIRE
    }
}

/// The one wire type that a `T` is written with, if it has just one.
const fn fixed_wire<T: Describe>() -> Option<u8> {
    match T::SHAPE.innermost().form {
        Form::Scalar(kind) => scalar_wire(kind),
        Form::Str => Some(LENGTH_PREFIXED),
        Form::Record(_) | Form::Map(..) => Some(OBJECT),
        Form::Enum(variants) if variants.is_fieldless() => Some(VARINT),
        _ => None,
    }
}

const fn scalar_wire(kind: Kind) -> Option<u8> {
    match kind {
        Kind::Bool | Kind::U8 | Kind::U16 | Kind::I8 | Kind::I16 => Some(VARINT),
        Kind::F32 => Some(FIXED32),
        Kind::F64 => Some(FIXED64),
        _ => None,
    }
}

impl<'de> OrleansReader<'de> {
    #[inline]
    pub(super) fn new(options: &Options, input: &'de [u8]) -> Self {
        Self {
            input: Input::new(input),
            state: ReadState::new(options, input.len()),
            numbering: LazyBox::NONE,
            type_names: TypeNames::default(),
            pending_id: 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn erase<'t, 'p, T: Decode<'de> + 't>(
        place: Place<'p, T>,
        absent: AbsentFn<T>,
    ) -> AnyPlace<'t, 'p, Self> {
        AnyPlace::new(place, absent, const { &Decoder::<Self, T>::new(T::decode_in_place) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn root<'p>(&mut self, place: AnyPlace<'_, 'p, Self>) -> Result<Filled<'p>> {
        let slot = match self.plain_tag(None, place.is_nullable(), 0) {
            None => or_return!(self.root_slowly(place.shape())),
            usual => usual,
        };
        match slot {
            Some(slot) => place.decode(self, slot),
            None => place.absent(&mut self.state),
        }
    }

    /// Reads a root header that has a type or is null. Returns `None` for a null if `shape` is not nullable.
    #[cold]
    fn root_slowly(&mut self, shape: &'static Shape) -> Result<Option<Slot>> {
        let slot = Header::read(&mut self.input).map(Slot::of)?;
        // The root has no earlier field to refer to, so `follow` never returns a resume point.
        Ok(self.follow(slot, shape)?.map(|(slot, _)| slot))
    }

    #[inline]
    pub(super) fn finish(&mut self, extent: Extent) -> Result<usize> {
        if self.numbering.is_some() {
            self.link_preserved()?;
        }
        extent.finish(self.input.position(), self.input.all(), &mut self.state)
    }

    /// Takes the next tag if it has this delta, no type information, and needs no reference followed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_slot<T: Describe>(&mut self, delta: u32) -> Option<Slot> {
        self.plain_tag(const { fixed_wire::<T>() }, T::NULLABLE, delta)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_tag(&mut self, usual: Option<u8>, nullable: bool, delta: u32) -> Option<Slot> {
        let tag = self.input.peek().filter(|_| delta < EXTENDED.into())?;
        let (tag, delta) = (u64::from(tag), delta as u8);
        // XOR clears the low five bits only if the delta matches and no type follows. Rotating then
        // leaves the wire type's number, 0 to 7, and makes every other tag large.
        let wire = match (usual, (tag ^ u64::from(delta)).rotate_right(5)) {
            (Some(wire), _) if tag == u64::from(wire | delta) => wire,
            (None, 0..=4) => tag as u8 & WIRE,
            (None, 6) if nullable && self.input.peek_array() == Some([REFERENCE | delta, NULL]) => REFERENCE,
            _ => return None,
        };
        self.input.advance(1);
        Some(Slot::plain(wire))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect(&self, slot: Slot, wire: u8, expected: &'static str) -> Result<()> {
        if slot.wire() == wire { Ok(()) } else { Err(mismatch(expected, slot.tag)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block(&mut self) -> Result<&'de [u8]> {
        let len = varint::read_u32(&mut self.input)?;
        self.input.take(len as usize)
    }
}

#[cold]
#[inline(never)]
fn mismatch(expected: &str, tag: u8) -> Error {
    error!(TypeMismatch, "expected {expected}, found {}", wire_name(tag))
}

#[cold]
#[inline(never)]
fn not_a_tuple() -> Error {
    error!(TypeMismatch, "expected a tuple, found an object with a field 0, such as a KeyValuePair or a list")
}

impl Arguments<'_> for OrleansReader<'_> {
    type Reader = Self;
    type Slot = Slot;
}

impl Sealed for OrleansReader<'_> {}

impl<'de> Reader<'de> for OrleansReader<'de> {
    type Slot = Slot;
    type Object = Slot;

    const NAME: &'static str = NAME;
    const LABELS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut ReadState {
        &mut self.state
    }

    #[inline]
    fn unit(&mut self, slot: Slot) -> Result<()> {
        if slot.wire() == VARINT && varint::read_small(&mut self.input)? == 0 {
            Ok(())
        } else {
            Err(mismatch("the empty tuple", slot.tag))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, slot: Slot) -> Result<N> {
        self.refuse_dense(slot, N::KIND.name())?;
        scalar::read(&mut self.input, slot.tag)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn str(&mut self, slot: Slot) -> Result<Cow<'de, str>> {
        self.expect(slot, LENGTH_PREFIXED, "a string")?;
        self.refuse_dense(slot, "a string")?;
        let len = varint::read_u32(&mut self.input)?;
        self.input.utf8(len as usize).map(Cow::Borrowed)
    }

    #[inline]
    fn bytes(&mut self, slot: Slot) -> Result<Cow<'de, [u8]>> {
        if slot.wire() == LENGTH_PREFIXED && self.block_kind(slot)? == Kind::U8 {
            return self.block().map(Cow::Borrowed);
        }
        Vec::decode(self, slot).map(Cow::Owned)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<T: Decode<'de>>(&mut self, slot: Slot) -> Result<Option<T>> {
        // A reference that gets here is null: the caller has followed all others.
        if slot.wire() == REFERENCE {
            varint::read_small(&mut self.input).map(|_| None)
        } else {
            T::decode(self, slot).map(Some)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seq<C: Collect<'de>>(&mut self, slot: Slot) -> Result<C> {
        self.read_seq(slot)
    }

    #[inline]
    fn map<C: CollectMap<'de>>(&mut self, slot: Slot) -> Result<C> {
        self.read_map(slot)
    }

    fn comparer(&mut self, slot: Slot, collection: &'static Shape) -> Result<Comparer> {
        self.find_comparer(slot, collection)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: DecodeFields<'de>>(&mut self, slot: Slot, record: &'static Record) -> Result<T> {
        self.expect(slot, OBJECT, "an object")?;
        // A tuple counts from 1. Skipping a field 0 would shift a `KeyValuePair` or a list by one place.
        if record.style == Style::Tuple
            && record.sections[0].fields[0].id == 1
            && self.input.peek().is_some_and(|tag| tag < END && tag & EXTENDED == 0)
        {
            return Err(not_a_tuple());
        }
        T::decode_fields(&mut fields::Fields::new(self, record), None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &'static Enum) -> Result<T> {
        self.read_variant(slot, variants)
    }

    fn type_tag(&mut self, slot: Slot) -> Result<TypeTag<'de>> {
        self.tag_of(slot)
    }

    fn dynamic(&mut self, slot: Slot, codec: &Registered, holder: PointerKind) -> Result<Box<dyn Any>> {
        (codec.entry::<EntryPoints>(NAME)?.decode)(self, slot, holder)
    }

    fn skip(&mut self, slot: Slot) -> Result<()> {
        if slot.tag & Slot::REPLAYED != 0 {
            return Ok(());
        }
        if slot.wire() != OBJECT {
            return Header::take_payload(slot.tag, &mut self.input).map(drop);
        }
        skip_field(slot.tag, &mut self.input, &self.state.budget.depth)
    }

    fn capture(&mut self, slot: Slot) -> Result<Raw> {
        let raw = self.preserve(slot)?;
        self.skip(slot).map(|()| raw)
    }

    /// Identifies an object by its payload's offset, which unlike its number needs no counting.
    fn identify(&mut self, slot: Slot) -> Result<(Option<u64>, Slot)> {
        Ok((Some(self.input.position() as u64), slot))
    }

    fn object<T: Decode<'de>>(&mut self, slot: Slot) -> Result<T> {
        T::decode(self, slot)
    }

    fn pass_object<T: Decode<'de>>(&mut self, slot: Slot) -> Result<()> {
        self.skip(slot)
    }
}
