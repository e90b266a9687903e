//! The writer: the frame of a message, and the pieces that values are made of.

mod copy;
mod objects;
mod values;

use alloc::boxed::Box;

use smallvec::SmallVec;

pub(super) use self::objects::Tables;
use super::{
    header::{Header, SCOPED, TRAILER},
    layout::Description,
    store::CachedStore,
    syntax::OPEN_HEADER,
};
use crate::{
    Encode, UnknownFields, Value,
    buffer::{Output, Target},
    codec::{Options, Rare, Seq, WriteState, Writer},
    error::Result,
    shape::{Describe, Form, Section, SeqKind},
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
