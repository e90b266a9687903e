//! Values as their types offer them.

use core::any::Any;

use super::{Collection, MarkerWriter, Role, Slot, references::Payload};
use crate::{
    Encode, Sealed, Value,
    codec::{EncodeFields, MapLayout, Seq, WriteState, Writer, each_item},
    dynamic::Registered,
    error::Result,
    format::{
        common::typing::{check_typed, is_plain_pointer},
        marker::{
            Emit, Encoding, EntryPoints,
            positional::{InOrder, count_fields},
            scalars::put_exact,
        },
    },
    refs::Identity,
    scalar::{Kind, Scalar},
    shape::{Describe, Enum, Form, Polymorphic, Record, Shape, Style},
    unknown::Raw,
};

impl<S: Emit> MarkerWriter<'_, S> {
    fn with_type(slot: Slot, shape: &'static Shape) -> Result<Slot> {
        check_typed(S::NAME, shape, (slot.role == Role::Typed).then_some(slot.shape))?;
        Ok(Slot { shape, role: Role::Typed, ..slot })
    }

    #[inline]
    fn item<T: Encode>(&mut self, item: &T) -> Result<()> {
        item.encode(self, Slot::of(T::SHAPE))
    }
}

impl<S: Emit> Sealed for MarkerWriter<'_, S> {}

impl<S: Emit> Writer for MarkerWriter<'_, S> {
    type Slot = Slot;

    const NAME: &'static str = S::NAME;
    const REFERENCES: bool = true;

    #[inline(always)]
    fn state(&mut self) -> &mut WriteState {
        &mut self.state
    }

    fn unit(&mut self, slot: Slot) -> Result<()> {
        self.enclose(slot, |writer| S::begin_collection(writer, Collection::Mixed, 0))
    }

    #[inline]
    fn scalar<N: Scalar>(&mut self, slot: Slot, value: N) -> Result<()> {
        let bits = value.to_bits();
        self.enclose(slot, |writer| {
            if S::put_number(&mut writer.out, N::KIND, bits)? {
                Ok(())
            } else {
                put_exact::<S>(&mut writer.out, N::KIND, bits)
            }
        })
    }

    #[inline]
    fn str(&mut self, slot: Slot, value: &str) -> Result<()> {
        let prefix = self.prefix(slot, slot.type_prefix(), Payload::Text);
        S::put_text(self, prefix, Encoding::Utf8, value.as_bytes())
    }

    #[inline(never)]
    fn interned_str(&mut self, slot: Slot, value: &str) -> Result<()> {
        if slot.object != 0 || !S::interns(value) {
            return self.str(slot, value);
        }
        if let Some(&handle) = self.interned(slot).get(value) {
            return self.reference(slot, handle);
        }
        let (handle, slot) = self.candidate(slot)?;
        self.interned(slot).insert(value.into(), handle.into());
        self.str(slot, value)
    }

    #[inline]
    fn none<T: Describe + ?Sized>(&mut self, slot: Slot) -> Result<()> {
        // A null root is written under the same type, `object`, whatever `T` is.
        self.enclose(slot.holding(Value::SHAPE), |writer| writer.out.byte(S::NULL))
    }

    #[inline]
    fn some<T: Encode + ?Sized>(&mut self, slot: Slot, value: &T) -> Result<()> {
        value.encode(self, slot.holding(T::SHAPE))
    }

    #[inline]
    fn seq<T: Encode>(&mut self, slot: Slot, seq: Seq, items: impl Iterator<Item = T>) -> Result<()> {
        self.enclose(slot, |writer| {
            S::begin_collection(writer, Collection::List(T::SHAPE), Self::length(seq.len)?)?;
            each_item(items, |item| writer.item(&item))
        })
    }

    #[inline]
    fn runs<'a, T: Encode + 'a>(
        &mut self,
        slot: Slot,
        seq: Seq,
        mut runs: impl Iterator<Item = &'a [T]>,
    ) -> Result<()> {
        let Some(pod) = T::POD.filter(|_| const { matches!(T::SHAPE.scalar(), Some(Kind::U8)) }) else {
            return self.seq(slot, seq, runs.flatten());
        };
        self.enclose(slot, |writer| {
            S::begin_bytes(&mut writer.out, Self::length(seq.len)?)?;
            runs.try_for_each(|run| writer.out.put(pod.bytes(run)))
        })
    }

    /// One block, under the type of its items.
    fn dense<'a, N: Scalar + Encode + 'a>(
        &mut self,
        slot: Slot,
        seq: Seq,
        mut runs: impl Iterator<Item = &'a [N]>,
    ) -> Result<()> {
        if N::KIND == Kind::U8 || !slot.is_plain() {
            return self.runs(slot, seq, runs);
        }
        self.enclose(Self::with_type(slot, N::SHAPE)?, |writer| {
            S::begin_bytes(&mut writer.out, Self::length(seq.len.saturating_mul(N::KIND.width()))?)?;
            runs.try_for_each(|run| writer.out.put_scalars(run))
        })
    }

    fn map<K: Encode, V: Encode>(
        &mut self,
        slot: Slot,
        _: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        self.enclose(slot, |writer| {
            S::begin_collection(writer, Collection::Map(K::SHAPE, V::SHAPE), Self::length(len)?)?;
            each_item(entries, |(key, value)| writer.item(&key).and_then(|()| writer.item(&value)))
        })
    }

    #[inline]
    fn record<T: EncodeFields + ?Sized>(&mut self, slot: Slot, record: &'static Record, value: &T) -> Result<()> {
        if record.style == Style::Keyed {
            return self.keyed(slot, None, record, value);
        }
        self.enclose(slot, |writer| {
            S::begin_collection(writer, Collection::Mixed, Self::length(count_fields(record))?)?;
            value.encode_fields(&mut InOrder(writer), None)
        })
    }

    #[inline]
    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        slot: Slot,
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let variant = &variants.variants[index];
        if variant.is_unit() {
            return self.enclose(slot, |writer| S::put_variant_id(&mut writer.out, variant.id));
        }
        self.keyed(slot, Some(variant.id), &variant.record, value)
    }

    fn typed<T: Encode + ?Sized>(&mut self, slot: Slot, value: &T) -> Result<()> {
        value.encode(self, Self::with_type(slot, T::SHAPE)?)
    }

    fn case<T: Encode + ?Sized>(
        &mut self,
        slot: Slot,
        cases: &'static Polymorphic,
        index: usize,
        value: &T,
    ) -> Result<()> {
        if cases.default != Some(index) {
            return self.typed(slot, value);
        }
        let is_declared = const { is_plain_pointer(T::SHAPE) } && slot.role == Role::Plain;
        self.some(if is_declared { Slot { role: Role::Declared, ..slot } } else { slot }, value)
    }

    fn dynamic(
        &mut self,
        slot: Slot,
        codec: &Registered,
        value: &dyn Any,
        identity: Option<Identity<'_>>,
    ) -> Result<()> {
        (codec.entry::<EntryPoints<S>>(S::NAME)?.encode)(self, slot, value, identity)
    }

    fn raw(&mut self, slot: Slot, raw: &Raw) -> Result<()> {
        self.put_raw(slot, raw)
    }

    fn define(&mut self, slot: Slot, address: usize) -> Result<(u64, Slot)> {
        let (handle, slot) = self.candidate(slot)?;
        self.repeats().copies.note_live(address, handle);
        Ok((handle.into(), slot))
    }

    fn expired<T: Describe + ?Sized>(&mut self, slot: Slot, address: usize) -> Result<()> {
        // The concrete type of a dropped `dyn` value is unknown, so it is a plain null.
        if matches!(T::SHAPE.form, Form::Dynamic { .. }) {
            return self.none::<T>(slot);
        }
        let (null, slot) = self.candidate(slot)?;
        self.repeats().copies.note_expired(address, null);
        self.none::<T>(slot)
    }

    fn reference(&mut self, slot: Slot, handle: u64) -> Result<()> {
        self.put_reference(slot, slot.type_prefix(), handle as u32)
    }
}
