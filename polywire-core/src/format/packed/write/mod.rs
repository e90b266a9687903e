//! The writer: a message's header and trailer, and the tokens of its body.

mod compact;
mod copy;
mod direct;
mod fast_path;
mod objects;
mod values;

use alloc::boxed::Box;

use smallvec::SmallVec;

pub(super) use self::{direct::write_directly, objects::ObjectTables};
use super::{
    header::{Header, SCOPED, TRAILER},
    layout::OwnSchema,
    store::CachedStore,
    syntax::OPEN_HEADER,
};
use crate::{
    Encode, UnknownFields, Value,
    buffer::{Output, Target, has_output},
    codec::{LazyBox, Options, Seq, WriteState, Writer, erased::AnyValue},
    error::{Result, or_return},
    limits::Meter,
    shape::{Describe, Form, Section, SeqKind, Shape},
};

/// At most what a reader is charged for one byte of an open value's schema, to parse it and hash it.
const OPEN_HEADER_COST: usize = 2 * size_of::<super::layout::LayoutNode>() + 64;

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
    pub header_len: usize,
    /// Where the open header of each of this program's types was written in full.
    own_headers: SmallVec<[(&'static OwnSchema, usize); 8]>,
    pub tables: LazyBox<ObjectTables>,
    pub meter: Option<&'o mut Meter>,
}

has_output!(PackedWriter);

/// The shape in the header of a message. A `Value` has none: it gives the header its own schema.
pub(super) const fn root_shape<T: Describe + ?Sized>() -> Option<&'static Shape> {
    if matches!(T::SHAPE.resolved().form, Form::Value) { None } else { Some(T::SHAPE) }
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
            tables: LazyBox::NONE,
            meter: None,
        }
    }

    #[inline]
    pub(super) fn message<T: Encode + ?Sized>(&mut self, value: &T) -> Result<usize> {
        self.any_message(const { root_shape::<T>() }, &value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn any_message(&mut self, shape: Option<&'static Shape>, value: &dyn AnyValue<Self>) -> Result<usize> {
        if let Some(shape) = shape {
            or_return!(self.own_header(shape));
        }
        or_return!(value.encode_any(self, ()));
        if self.tables.is_some() {
            or_return!(self.end_with_objects(shape, value));
        }
        Ok(self.out.finish())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_header(&mut self, shape: &'static Shape) -> Result<()> {
        let Placement::Store(store) = self.placement else { return self.any_own_header(shape) };
        let Some(fingerprint) = store.own_fingerprint(shape) else { return self.any_own_header(shape) };
        self.write_header(fingerprint, None)
    }

    #[inline(never)]
    fn any_own_header(&mut self, shape: &'static Shape) -> Result<()> {
        if let Placement::Store(store) = self.placement {
            store.save_own(shape)?;
        }
        let own = OwnSchema::of(shape);
        self.header(own.fingerprint, &own.bytes)
    }

    #[cold]
    fn end_with_objects(&mut self, shape: Option<&'static Shape>, value: &dyn AnyValue<Self>) -> Result<()> {
        while self.start_over()? {
            shape.map_or(Ok(()), |shape| self.own_header(shape))?;
            value.encode_any(self, ())?;
        }
        Ok(())
    }

    /// Ends the message. If preserved data turned out to own the target of a `Weak` that was written
    /// as null, discards it and returns true. A connection scope cannot undo its numbering, so it
    /// keeps the null.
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
            Placement::Store(store) => !store.save(fingerprint, schema)?,
            Placement::Once(is_known) => !is_known(fingerprint),
        };
        self.write_header(fingerprint, embed.then_some(schema))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_header(&mut self, fingerprint: u64, schema: Option<&[u8]>) -> Result<()> {
        Header { flags: self.flags, fingerprint, schema }.write(&mut self.out)?;
        self.header_len = self.out.position();
        Ok(())
    }

    /// Writes the message's header if the open value that follows is the whole message.
    fn before_open(&mut self) -> Result<()> {
        if self.header_len > 0 { Ok(()) } else { self.own_header(Value::SHAPE) }
    }

    pub(super) fn finish(&mut self) -> Result<usize> {
        self.end_body().map(|()| self.out.finish())
    }

    fn end_body(&mut self) -> Result<()> {
        if self.tables.is_some() && self.write_trailer()? {
            if let Some([first, ..]) = self.out.written() {
                *first |= TRAILER;
            }
        }
        Ok(())
    }

    /// The offset that back-references count in, which leaves out message headers.
    fn position(&self) -> usize {
        self.earlier + self.out.position() - self.header_len
    }

    /// Writes an open header, or how far back it was written.
    fn open_header(&mut self, header: &[u8], earlier: Option<usize>) -> Result<()> {
        match earlier {
            Some(at) => self.out.leb128((self.position() - at) as u64 + 1),
            None => {
                if let Some(meter) = &mut self.meter {
                    meter.charge((header.len() + 1) * OPEN_HEADER_COST);
                }
                self.out.put_headed(OPEN_HEADER, 1, header)
            }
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
        // A field of the type replaces a preserved one with its id.
        let fields = UnknownFields::section(Some(unknown), index)
            .iter()
            .filter(|preserved| section.fields.iter().all(|field| field.id != preserved.id));
        self.out.leb128(fields.clone().count() as u64)?;
        for field in fields {
            self.out.leb128(field.id.into())?;
            self.raw((), &field.raw)?;
        }
        Ok(())
    }
}
