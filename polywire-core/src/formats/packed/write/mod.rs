//! The writer.

mod copy;
mod objects;

use alloc::boxed::Box;
use core::any::Any;

use smallvec::SmallVec;

pub(super) use self::objects::Tables;
use super::{
    EntryPoints, NAME,
    header::{Header, SCOPED, TRAILER},
    layout::{CaseOrder, Description},
    store::CachedStore,
    syntax::{OPEN_HEADER, OPEN_NULL, Pointer},
};
use crate::{
    Encode, Sealed, UnknownFields, Value,
    buffer::{Output, Target},
    codec::Rare,
    codec::{EncodeFields, FieldSink, MapLayout, Options, Seq, WriteState, Writer},
    dynamic::Registered,
    error::{Error, Result},
    graph::Identity,
    scalar::Scalar,
    shape::{Describe, Enum, Field, Form, Polymorphic, Record, Section, SeqKind},
    untyped::Raw,
};

/// Where the schema of a message goes.
#[derive(Clone, Copy)]
pub(super) enum Placement<'a> {
    Embedded,
    Store(&'a CachedStore),
    /// Into the message, unless the function says that the receiver has it.
    Once(&'a dyn Fn(u64) -> bool),
}

pub(super) struct PackedWriter<'o> {
    out: Output<'o>,
    pub state: WriteState,
    placement: Placement<'o>,
    pub flags: u8,
    /// The length of the bodies before this one in a connection scope.
    pub earlier: usize,
    /// 0 until the header is written.
    header_len: usize,
    /// Where the open header of each of our types is spelled out.
    own_headers: SmallVec<[(&'static Description, usize); 8]>,
    pub tables: Rare<Tables>,
}

impl<'o> PackedWriter<'o> {
    #[inline]
    pub(super) fn new(options: &Options, target: Target<'o>, placement: Placement<'o>) -> Self {
        let (out, state) = (Output::new(target), WriteState::new(options));
        Self {
            out,
            state,
            placement,
            flags: 0,
            earlier: 0,
            header_len: 0,
            own_headers: SmallVec::new(),
            tables: Rare::NONE,
        }
    }

    #[inline]
    pub(super) fn message<T: Encode + ?Sized>(&mut self, value: &T) -> Result<usize> {
        loop {
            self.header_and_body(value)?;
            if self.tables.is_none() || !self.start_over()? {
                return Ok(self.out.finish());
            }
        }
    }

    /// Out of line, or the loop around it would have every field loaded ahead onto the stack.
    #[inline(never)]
    fn header_and_body<T: Encode + ?Sized>(&mut self, value: &T) -> Result<()> {
        // A `Value` that is the whole message gives the header its own schema.
        if const { !matches!(T::SHAPE.resolved().form, Form::Value) } {
            let own = Description::of(T::SHAPE);
            self.header(own.fingerprint, &own.bytes)?;
        }
        value.encode(self, ())
    }

    /// Ends the message, or discards it if kept data turned out to own the target of a `Weak`
    /// that was written as null. A connection scope cannot take back what it has numbered.
    #[inline(never)]
    fn start_over(&mut self) -> Result<bool> {
        self.end_body()?;
        let Some(tables) = self.tables.as_mut().and_then(|tables| tables.for_second_try()) else { return Ok(false) };
        if self.flags & SCOPED != 0 {
            return Ok(false);
        }
        (*self.tables, self.header_len, *self.state.identities()) = (Some(Box::new(tables)), 0, Default::default());
        self.own_headers.clear();
        self.out.clear();
        Ok(true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn header(&mut self, fingerprint: u64, schema: &[u8]) -> Result<()> {
        let embed = match self.placement {
            Placement::Embedded => true,
            Placement::Store(store) => store.save(fingerprint, schema).map(|()| false)?,
            Placement::Once(is_known) => !is_known(fingerprint),
        };
        Header { flags: self.flags, fingerprint, schema: embed.then_some(schema) }.write(&mut self.out)?;
        self.header_len = self.out.position();
        Ok(())
    }

    /// Begins an open value, which may be the whole message.
    fn before_open(&mut self) -> Result<()> {
        if self.header_len > 0 {
            return Ok(());
        }
        let own = Description::of(Value::SHAPE);
        self.header(own.fingerprint, &own.bytes)
    }

    pub(super) fn finish(&mut self) -> Result<usize> {
        self.end_body().map(|()| self.out.finish())
    }

    fn end_body(&mut self) -> Result<()> {
        if self.tables.is_some()
            && self.write_trailer()?
            && let Some([first, ..]) = self.out.written()
        {
            *first |= TRAILER;
        }
        Ok(())
    }

    /// What distances are measured in: bodies, without their headers.
    fn position(&self) -> usize {
        self.earlier + self.out.position() - self.header_len
    }

    /// Writes an open header, or how far back it was written.
    fn open_header(&mut self, header: &[u8], earlier: Option<usize>) -> Result<()> {
        match earlier {
            Some(at) => self.out.leb128((self.position() - at) as u64 + 1),
            None => self.out.put_headed(OPEN_HEADER, 1, header),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal(&mut self, text: &[u8]) -> Result<()> {
        // A short length, doubled, is a varint of one byte.
        if self.out.try_put_short((text.len() as u64) << 1, 1, text) { Ok(()) } else { self.any_literal(text) }
    }

    #[inline(never)]
    fn any_literal(&mut self, text: &[u8]) -> Result<()> {
        self.out.leb128((text.len() as u64) << 1)?;
        self.out.put(text)
    }

    fn repeat_str(&mut self, at: usize) -> Result<()> {
        self.out.leb128(((self.position() - at) as u64) << 1 | 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(&mut self, seq: Seq) -> Result<()> {
        if matches!(seq.kind, SeqKind::Array(_)) { Ok(()) } else { self.out.leb128(seq.len as u64) }
    }

    #[inline(never)]
    fn unknown_slot(&mut self, section: &Section, unknown: &UnknownFields, index: u32) -> Result<()> {
        // A field of the type replaces a kept one with its id.
        let fields = UnknownFields::section(Some(unknown), index)
            .iter()
            .filter(|kept| section.fields.iter().all(|field| field.id != kept.id));
        self.out.leb128(fields.clone().count() as u64)?;
        for field in fields {
            self.out.leb128(field.id.into())?;
            self.raw((), &field.raw)?;
        }
        Ok(())
    }
}

impl Sealed for PackedWriter<'_> {}

impl Writer for PackedWriter<'_> {
    type Slot = ();

    const NAME: &'static str = NAME;
    const REFERENCES: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut WriteState {
        &mut self.state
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
            Some(&at) => self.repeat_str(at as usize),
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
        items.enumerate().try_for_each(|(index, item)| item.encode(self, ()).map_err(|error| error.in_item(index)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn runs<'a, T: Encode + 'a>(&mut self, (): (), seq: Seq, runs: impl Iterator<Item = &'a [T]>) -> Result<()> {
        self.count(seq)?;
        let mut index = 0;
        for run in runs {
            if const { T::PLAIN.is_some() }
                && let Some(plain) = T::PLAIN
            {
                self.out.put(plain.bytes(run))?;
                continue;
            }
            for item in run {
                item.encode(self, ()).map_err(|error| error.in_item(index))?;
                index += 1;
            }
        }
        Ok(())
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
        entries.enumerate().try_for_each(|(index, (key, value))| {
            key.encode(self, ()).and_then(|()| value.encode(self, ())).map_err(|error| error.in_item(index))
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: EncodeFields + ?Sized>(&mut self, (): (), _: &'static Record, value: &T) -> Result<()> {
        value.encode_fields(&mut Fields { writer: self, begun: 0 }, None)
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
        let own = Description::of(T::SHAPE);
        let Some(header) = &own.open_header else { return T::SHAPE.tag().map(drop) };
        let earlier = self.own_headers.iter().find(|(other, _)| core::ptr::eq(*other, own)).map(|&(_, at)| at);
        if earlier.is_none() {
            self.own_headers.push((own, self.position()));
        }
        self.open_header(header, earlier)?;
        value.encode(self, ())
    }

    #[inline]
    fn case<T: Encode + ?Sized>(&mut self, (): (), cases: &'static Polymorphic, index: usize, value: &T) -> Result<()> {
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
        (codec.entry::<EntryPoints>(NAME)?.encode)(self, value, identity)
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
        self.out.leb128(Pointer { id, defines: true }.word()).map(|()| (id, ()))
    }

    fn expired<T: Describe + ?Sized>(&mut self, (): (), address: usize) -> Result<()> {
        // A pointer to a `dyn` value follows its type, which went with the value.
        let is_dynamic = matches!(T::SHAPE.form, Form::Dynamic { .. });
        match if is_dynamic { None } else { self.tables.get_or_insert_default().expired(address) } {
            Some(id) => self.out.byte(1).and_then(|()| self.reference((), id)),
            None => self.none::<T>(()),
        }
    }

    fn reference(&mut self, (): (), id: u64) -> Result<()> {
        self.out.leb128(Pointer { id, defines: false }.word())
    }
}

struct Fields<'a, 'o> {
    writer: &'a mut PackedWriter<'o>,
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
            Some(unknown) if unknown.is_empty() => self.writer.out.byte(0),
            Some(unknown) => self.writer.unknown_slot(section, unknown, self.begun - 1),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, value: &T) -> Result<()> {
        value.encode(self.writer, ())
    }
}
