//! Each kind of value in a body.

use core::any::Any;

use super::{
    super::{
        EntryPoints, NAME,
        catalog::Layouts,
        layout::{CaseOrder, OwnSchema},
        metered::inline_size,
        syntax::{OPEN_NULL, ObjectRef},
    },
    PackedWriter,
    compact::CompactWriter,
    fast_path::{has_fast_path, put_fast},
};
use crate::{
    Encode, Sealed, UnknownFields,
    buffer::{Batch, Compact, Scratch},
    codec::{EncodeFields, FieldSink, MapLayout, Seq, WriteState, Writer, each_in_runs, each_item},
    dynamic::Registered,
    error::{Error, Result, or_return},
    limits::Meter,
    refs::Identity,
    scalar::Scalar,
    shape::{Describe, Enum, Field, Form, Polymorphic, Record, Section, Shape},
    unknown::Raw,
};

/// Fields up to this size are too small to matter to the estimate of the stack, and skip it.
const SMALL_FIELD: usize = 256;

impl PackedWriter<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn meter_referent(&mut self, size: usize) {
        if let Some(meter) = self.meter.as_deref_mut().filter(|_| size > 0) {
            meter.charge(size);
        }
    }

    #[inline]
    fn meter_field(&mut self, shape: &'static Shape, size: usize) {
        if let Some(meter) = self.meter() {
            meter.stack.field(shape, size);
        }
    }
}

impl Sealed for PackedWriter<'_> {}

impl Writer for PackedWriter<'_> {
    type Slot = ();

    const NAME: &'static str = NAME;
    const REFERENCES: bool = true;
    const COMPACTS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut WriteState {
        &mut self.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn meter(&mut self) -> Option<&mut Meter> {
        let meter = self.meter.as_deref_mut()?;
        meter.stack.depth_left = self.state.depth.left();
        Some(meter)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        if const { T::HAS_INTEGERS } { value.encode(&mut CompactWriter(self), ()) } else { value.encode(self, ()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unit(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, (): (), value: N) -> Result<()> {
        self.out.put_scalar(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn str(&mut self, (): (), value: &str) -> Result<()> {
        self.literal(value.as_bytes())
    }

    #[cold]
    #[inline(never)]
    fn interned_str(&mut self, (): (), value: &str) -> Result<()> {
        let here = self.position();
        let strings = &mut self.state.identities().strings;
        match strings.get(value) {
            Some(&at) => {
                if let Some(meter) = self.meter() {
                    meter.charge(value.len() + value.len() / 8);
                }
                self.repeat_str(at as usize)
            }
            None => {
                // No reference is shorter than an empty string.
                strings.extend((!value.is_empty()).then(|| (value.into(), here as u64)));
                self.literal(value.as_bytes())
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn none<T: Describe + ?Sized>(&mut self, (): ()) -> Result<()> {
        self.out.byte(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn some<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        self.out.byte(1)?;
        value.encode(self, ())
    }

    #[inline]
    fn seq<T: Encode>(&mut self, (): (), seq: Seq, items: impl Iterator<Item = T>) -> Result<()> {
        self.count(seq)?;
        each_item(items, |item| item.encode(self, ()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn runs<'a, T: Encode + 'a>(&mut self, (): (), seq: Seq, runs: impl Iterator<Item = &'a [T]>) -> Result<()> {
        if let Some(meter) = self.meter() {
            meter.runs(seq.kind, seq.len, T::SHAPE, size_of::<T>(), const { T::POD.is_some() });
        }
        or_return!(self.count(seq));
        if const { T::POD.is_some() } {
            return runs.flat_map(|run| T::POD.map(|pod| pod.bytes(run))).try_for_each(|run| self.out.put(run));
        }
        if const { has_fast_path::<T>() } {
            let mut scratch = Scratch::new();
            let mut batch = Batch::new(self, &mut scratch);
            batch.cursor();
            return each_in_runs(
                runs,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |item| put_fast(&mut batch, item).and_then(|()| batch.close()),
            );
        }
        each_in_runs(runs, |item| {
            if const { T::BORROWS } {
                self.meter_referent(item.referent_size());
            }
            item.encode(self, ())
        })
    }

    #[inline]
    fn map<K: Encode, V: Encode>(
        &mut self,
        (): (),
        _: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        self.out.leb128(len as u64)?;
        each_item(entries, |(key, value)| key.encode(self, ()).and_then(|()| value.encode(self, ())))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: EncodeFields + ?Sized>(&mut self, (): (), _: &'static Record, value: &T) -> Result<()> {
        let mut scratch = Scratch::new();
        let mut fields = Fields { batch: Batch::new(self, &mut scratch), begun: 0 };
        or_return!(value.encode_fields(&mut fields, None));
        fields.batch.close()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        (): (),
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.out.leb128(index as u64)?;
        self.record((), &variants.variants[index].record, value)
    }

    fn unknown_variant(&mut self, (): (), variants: &'static Enum, raw: &Raw) -> Result<()> {
        self.out.leb128(variants.variants.len() as u64)?;
        self.raw((), raw)
    }

    fn typed<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        if matches!(T::SHAPE.resolved().form, Form::Value) {
            return value.encode(self, ());
        }
        let own = OwnSchema::of(T::SHAPE);
        let Some(header) = &own.open_header else { return T::SHAPE.tag().map(drop) };
        let earlier = self.own_headers.iter().find(|(other, _)| core::ptr::eq(*other, own)).map(|&(_, at)| at);
        if earlier.is_none() {
            self.own_headers.push((own, self.position()));
        }
        if let Some(meter) = self.meter() {
            // Each value pays for reading its type's name, and the first for parsing its schema.
            meter.charge(2 * (header.len() - own.bytes.len()));
            meter.charge(if earlier.is_none() { Layouts::cost_of_open(&own.bytes) } else { 0 });
        }
        self.open_header(header, earlier)?;
        value.encode(self, ())
    }

    #[inline]
    fn case<T: Encode + ?Sized>(&mut self, (): (), cases: &'static Polymorphic, index: usize, value: &T) -> Result<()> {
        if matches!((T::SHAPE.resolved().form, T::SHAPE.labelled_shape().form), (Form::Shared { .. }, Form::Value)) {
            return Err(Error::unsupported(NAME, "a shared `Value` as a variant of a polymorphic enum"));
        }
        let unnamed = || {
            T::SHAPE
                .tag()
                .err()
                .unwrap_or_else(|| Error::unsupported(NAME, "two variants of one type in a polymorphic enum"))
        };
        self.out.leb128(CaseOrder::of(cases).numbers[index].ok_or_else(unnamed)? as u64)?;
        value.encode(self, ())
    }

    fn unknown_case(&mut self, (): (), cases: &'static Polymorphic, raw: &Raw) -> Result<()> {
        self.out.leb128(cases.cases.len() as u64)?;
        self.raw((), raw)
    }

    fn dynamic(&mut self, (): (), codec: &Registered, value: &dyn Any, identity: Option<Identity<'_>>) -> Result<()> {
        (codec.entry::<EntryPoints>(NAME)?.encode)(self, (), value, identity)
    }

    fn raw(&mut self, (): (), raw: &Raw) -> Result<()> {
        self.write_raw(raw)
    }

    fn null_value(&mut self, (): ()) -> Result<()> {
        self.before_open()?;
        self.out.leb128(OPEN_NULL)
    }

    fn define(&mut self, (): (), address: usize) -> Result<(u64, ())> {
        let id = self.tables.get_or_insert_default().define(address);
        self.out.leb128(ObjectRef { id, defines: true }.word()).map(|()| (id, ()))
    }

    fn expired<T: Describe + ?Sized>(&mut self, (): (), address: usize) -> Result<()> {
        // A reference to a `dyn` value needs its concrete type, which was dropped with the value.
        let is_dynamic = matches!(T::SHAPE.form, Form::Dynamic { .. });
        match if is_dynamic { None } else { self.tables.get_or_insert_default().expired(address) } {
            Some(id) => self.out.byte(1).and_then(|()| self.reference((), id)),
            None => self.none::<T>(()),
        }
    }

    fn reference(&mut self, (): (), id: u64) -> Result<()> {
        self.out.leb128(ObjectRef { id, defines: false }.word())
    }
}

struct Fields<'a, 'o> {
    batch: Batch<'a, PackedWriter<'o>>,
    /// The number of sections begun.
    begun: u32,
}

impl Sealed for Fields<'_, '_> {}

impl<'v> FieldSink<'v> for Fields<'_, '_> {
    const OMITS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, section: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        self.begun += 1;
        match unknown {
            None => Ok(()),
            Some(unknown) if unknown.is_empty() => self.batch.writer()?.out.byte(0),
            Some(unknown) => self.batch.writer()?.unknown_slot(section, unknown, self.begun - 1),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact_field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.field(field, Compact::of(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, value: &T) -> Result<()> {
        if const { has_fast_path::<T>() } {
            put_fast(&mut self.batch, value)
        } else {
            let writer = or_return!(self.batch.writer());
            if const { T::BORROWS } {
                writer.meter_referent(value.referent_size());
            }
            if inline_size(value) > SMALL_FIELD {
                writer.meter_field(T::SHAPE, inline_size(value));
            }
            value.encode(writer, ())
        }
    }
}
