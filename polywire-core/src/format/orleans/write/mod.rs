//! The writer. A small field whose delta fits its tag is one store.

mod collection;
mod comparer;
mod copy;
mod fast_path;
mod fields;
mod references;
mod scalar;
mod type_names;

use core::any::Any;

use self::{
    fields::Fields,
    references::Numbering,
    type_names::{TypeName, TypeTable},
};
use super::{EntryPoints, NAME, wire::*};
use crate::{
    Encode, Sealed,
    buffer::{Output, Target, has_output},
    codec::{Comparer, EncodeFields, LazyBox, MapLayout, Options, Seq, WriteState, Writer, each_item},
    dynamic::Registered,
    error::{Error, Result},
    format::common::typing::{check_typed, is_plain_pointer},
    refs::Identity,
    scalar::Scalar,
    shape::{Describe, Enum, Polymorphic, Record, Shape, Style},
    unknown::Raw,
};

pub(super) struct OrleansWriter<'o> {
    out: Output<'o>,
    state: WriteState,
    /// The type to write in the next header whose slot has [`Slot::TYPED`].
    pending_type: &'static Shape,
    types: TypeTable,
    numbering: LazyBox<Numbering>,
}

/// A field's id delta in the low half, and flags above it. Any flag makes [`Slot::fits_tag`] false, so the
/// common case needs one comparison.
#[derive(Clone, Copy)]
pub(super) struct Slot(u64);

impl Slot {
    pub(super) const ROOT: Self = Self(0);
    /// The header names the writer's pending type.
    const TYPED: u64 = 1 << 32;
    /// The field is the first occurrence of a shared object.
    const DEFINING: u64 = 1 << 33;
    /// The field is the `default` case of a `polymorphic` enum. Its type is the pending one, but is not written.
    const DECLARED: u64 = 1 << 34;
    /// The field is a collection with the innermost of the writer's pending comparers.
    const COMPARER: u64 = 1 << 35;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(delta: u32) -> Self {
        Self(delta.into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fits_tag(self) -> bool {
        self.0 < EXTENDED.into()
    }

    fn delta(self) -> u32 {
        self.0 as u32
    }

    fn has(self, flag: u64) -> bool {
        self.0 & flag != 0
    }
}

impl<'o> OrleansWriter<'o> {
    #[inline]
    pub(super) fn new(options: &Options, target: Target<'o>) -> Self {
        Self {
            out: Output::new(target),
            state: WriteState::new(options),
            pending_type: <()>::SHAPE,
            types: TypeTable::default(),
            numbering: LazyBox::NONE,
        }
    }

    #[inline]
    pub(super) fn finish(&mut self) -> Result<usize> {
        if self.numbering.is_some() {
            self.replace_stale_copies()?;
        }
        Ok(self.out.finish())
    }

    /// Writes a header and a payload of at most 7 bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tagged(&mut self, slot: Slot, wire: u8, (payload, len): (u64, usize)) -> Result<()> {
        if slot.fits_tag() {
            self.out.put_first(payload << 8 | u64::from(wire) | slot.0, len + 1)
        } else {
            self.tagged_slowly(slot, wire, payload, len)
        }
    }

    #[inline(never)]
    fn tagged_slowly(&mut self, slot: Slot, wire: u8, payload: u64, len: usize) -> Result<()> {
        let name = if slot.has(Slot::TYPED) { TypeName::of(self.pending_type)? } else { TypeName::Expected };
        self.header(slot.delta(), wire, name)?;
        self.out.put_first(payload, len)
    }

    /// Writes a header, a `prefix` of at most 7 bytes, and a body.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tagged_with_body(&mut self, slot: Slot, wire: u8, (prefix, len): (u64, usize), body: &[u8]) -> Result<()> {
        if slot.fits_tag() {
            return self.out.put_headed(prefix << 8 | u64::from(wire) | slot.0, len + 1, body);
        }
        self.tagged_slowly(slot, wire, prefix, len)?;
        self.out.put(body)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn length_prefixed(&mut self, slot: Slot, bytes: &[u8]) -> Result<()> {
        let head = (bytes.len() as u64) << 9 | 1 << 8 | u64::from(LENGTH_PREFIXED) | slot.0;
        if slot.fits_tag() && self.out.try_put_short(head, 2, bytes) {
            Ok(())
        } else {
            self.any_length_prefixed(slot, bytes)
        }
    }

    #[inline(never)]
    fn any_length_prefixed(&mut self, slot: Slot, bytes: &[u8]) -> Result<()> {
        let length = varint::word(length(bytes.len())?.into());
        self.tagged_with_body(slot, LENGTH_PREFIXED, length, bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, slot: Slot) -> Result<()> {
        self.tagged(slot, OBJECT, (0, 0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn null(&mut self, delta: u32) -> Result<()> {
        self.tagged(Slot::new(delta), REFERENCE, (NULL.into(), 1))
    }

    fn with_type(&mut self, slot: Slot, shape: &'static Shape) -> Result<Slot> {
        check_typed(NAME, shape, slot.has(Slot::TYPED).then_some(self.pending_type))?;
        self.pending_type = shape;
        Ok(Slot(slot.0 | Slot::TYPED))
    }
}

#[inline]
fn length(len: usize) -> Result<u32> {
    u32::try_from(len).map_err(|_| Error::unsupported(NAME, format_args!("a length of {len}")))
}

has_output!(OrleansWriter);

impl Sealed for OrleansWriter<'_> {}

impl Writer for OrleansWriter<'_> {
    type Slot = Slot;

    const NAME: &'static str = NAME;
    const REFERENCES: bool = true;
    const LABELS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut WriteState {
        &mut self.state
    }

    #[inline]
    fn unit(&mut self, slot: Slot) -> Result<()> {
        self.scalar(slot, 0_u8)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, slot: Slot, value: N) -> Result<()> {
        self.write_scalar(slot, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn str(&mut self, slot: Slot, value: &str) -> Result<()> {
        self.length_prefixed(slot, value.as_bytes())
    }

    #[cold]
    #[inline(never)]
    fn interned_str(&mut self, slot: Slot, value: &str) -> Result<()> {
        self.write_interned(slot, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn none<T: Describe + ?Sized>(&mut self, slot: Slot) -> Result<()> {
        self.null(slot.delta())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn some<T: Encode + ?Sized>(&mut self, slot: Slot, value: &T) -> Result<()> {
        value.encode(self, slot)
    }

    #[inline]
    fn seq<T: Encode>(&mut self, slot: Slot, seq: Seq, items: impl Iterator<Item = T>) -> Result<()> {
        if const { collection::is_byte::<T>() } && self.is_named_byte_array(slot) {
            return self.write_named_bytes(slot, seq, items);
        }
        self.write_seq(slot, seq, |writer, mut slot| each_item(items, |item| writer.item(&mut slot, &item)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn runs<'a, T: Encode + 'a>(&mut self, slot: Slot, seq: Seq, runs: impl Iterator<Item = &'a [T]>) -> Result<()> {
        self.write_runs(slot, seq, runs)
    }

    fn dense<'a, N: Scalar + Encode + 'a>(
        &mut self,
        slot: Slot,
        seq: Seq,
        runs: impl Iterator<Item = &'a [N]>,
    ) -> Result<()> {
        self.write_dense(slot, seq, runs)
    }

    #[inline]
    fn map<K: Encode, V: Encode>(
        &mut self,
        slot: Slot,
        layout: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        self.write_map(slot, layout, len, entries)
    }

    fn with_comparer<T: Encode>(&mut self, slot: Slot, comparer: &Comparer, collection: &T) -> Result<()> {
        self.write_with_comparer(slot, comparer, collection)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: EncodeFields + ?Sized>(&mut self, slot: Slot, _: &'static Record, value: &T) -> Result<()> {
        self.open(slot)?;
        Fields::write(self, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        slot: Slot,
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let id = variants.id_of(index) as i32;
        if variants.is_fieldless() || variants.variants[index].is_unit() {
            return self.scalar(slot, id);
        }
        self.open(slot)?;
        if variants.style != Style::Tuple {
            self.scalar(Slot::new(0), id)?;
            self.out.byte(END_SECTION)?;
        }
        Fields::write(self, value)
    }

    fn typed<T: Encode + ?Sized>(&mut self, slot: Slot, value: &T) -> Result<()> {
        if slot.has(Slot::DEFINING) && !slot.has(Slot::TYPED) {
            self.note_type_of_object(T::SHAPE);
        }
        self.labelled(slot, value)
    }

    fn labelled<T: Encode + ?Sized>(&mut self, slot: Slot, value: &T) -> Result<()> {
        let slot = self.with_type(slot, T::SHAPE)?;
        value.encode(self, slot)
    }

    #[inline]
    fn case<T: Encode + ?Sized>(
        &mut self,
        mut slot: Slot,
        cases: &'static Polymorphic,
        index: usize,
        value: &T,
    ) -> Result<()> {
        if cases.default != Some(index) {
            return self.typed(slot, value);
        }
        if const { is_plain_pointer(T::SHAPE) } && !slot.has(Slot::TYPED) {
            (self.pending_type, slot) = (T::SHAPE, Slot(slot.0 | Slot::DECLARED));
        }
        value.encode(self, slot)
    }

    fn dynamic(
        &mut self,
        slot: Slot,
        codec: &Registered,
        value: &dyn Any,
        identity: Option<Identity<'_>>,
    ) -> Result<()> {
        (codec.entry::<EntryPoints>(NAME)?.encode)(self, slot, value, identity)
    }

    fn raw(&mut self, slot: Slot, raw: &Raw) -> Result<()> {
        self.write_raw(slot, raw)
    }

    fn define(&mut self, slot: Slot, address: usize) -> Result<(u64, Slot)> {
        Ok((self.begin_object(slot, address)?.into(), Slot(slot.0 | Slot::DEFINING)))
    }

    fn expired<T: Describe + ?Sized>(&mut self, slot: Slot, address: usize) -> Result<()> {
        self.note_expired(address, T::SHAPE)?;
        self.null(slot.delta())
    }

    fn reference(&mut self, slot: Slot, handle: u64) -> Result<()> {
        self.write_reference(slot, handle as u32)
    }
}
