//! Encoding for files: it also validates, tells what decoding will cost, and can pass the message on as it is written.

use alloc::{sync::Arc, vec::Vec};
use core::cell::{Cell, RefCell};

use super::{
    Packed,
    catalog::Catalog,
    header::{Header, TRAILER},
    write::PackedWriter,
};
use crate::{
    Encode,
    buffer::{Input, Sink, Target},
    codec::derived::Validation,
    error::Result,
    limits::{Budget, Footprint, Meter},
    unknown::Source,
};

impl Packed {
    /// [`encode_into`](crate::Format::encode_into), with what decoding the message will cost.
    #[doc(hidden)]
    #[inline]
    pub fn encode_metered<T: Encode + ?Sized>(&self, value: &T, bytes: &mut Vec<u8>) -> Result<Footprint> {
        let (start, mut meter) = (bytes.len(), Meter::new(T::SHAPE, inline_size(value)));
        let (_, body_len) = self.write_metered(value, Target::Vector(bytes), &mut meter)?;
        if meter.has_preserved {
            meter.charge(self.cost_of_preserving(&bytes[start..])?);
        }
        Ok(meter.finish(body_len))
    }

    /// The same, but `write` takes the message in pieces: about a `buffer` at a time, and large blocks straight
    /// from the value. It gives `None`, perhaps after some pieces, for a message that must be built in memory.
    #[doc(hidden)]
    pub fn stream_metered<T: Encode + ?Sized>(
        &self,
        value: &T,
        buffer: &mut [u8],
        write: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<Option<Footprint>> {
        let (write, written, mut meter) = (RefCell::new(write), Cell::new(0), Meter::new(T::SHAPE, inline_size(value)));
        let write = |piece: &[u8]| {
            written.set(written.get() + piece.len());
            write.borrow_mut()(piece)
        };
        let sink = Sink { write: &write, needs_vector: Cell::new(false) };
        match self.write_metered(value, Target::Stream(buffer, &sink), &mut meter) {
            Err(_) if sink.needs_vector.get() => Ok(None),
            Err(error) => Err(error),
            Ok((len, body_len)) => write(&buffer[..len - written.get()]).map(|()| Some(meter.finish(body_len))),
        }
    }

    /// Returns the lengths of the message and of its body.
    #[inline]
    fn write_metered<'o, T: Encode + ?Sized>(
        &'o self,
        value: &T,
        target: Target<'o>,
        meter: &'o mut Meter,
    ) -> Result<(usize, usize)> {
        let mut writer = PackedWriter::new(&self.options, target, self.placement());
        (writer.meter, writer.state.validation) = (Some(meter), Validation::Due);
        let len = writer.message(value).map_err(|error| error.in_root(T::SHAPE.name))?;
        Ok((len, len - writer.header_len))
    }

    /// A reader that preserves data indexes the message, copies it, and walks over each preserved value again.
    #[cold]
    fn cost_of_preserving(&self, message: &[u8]) -> Result<usize> {
        let (mut input, mut catalog) = (Input::new(message), Catalog::default());
        let mut budget = Budget::new(&self.options.limits.with_memory(usize::MAX), 0);
        let before = budget.memory_left();
        let header = Header::read(&mut input)?;
        let layout = self.layout_of(header, &mut budget)?;
        catalog.add_body(input.position(), Arc::clone(&layout), header.has(TRAILER));
        catalog.complete(input, &mut budget)?;
        Ok(2 * (before - budget.memory_left()) + catalog.size() + size_of::<Source>() + message.len())
    }
}

/// The size of a value, but 0 for a slice or a string, which a reader builds on the heap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn inline_size<T: Encode + ?Sized>(value: &T) -> usize {
    if const { size_of::<&T>() == size_of::<usize>() } { size_of_val(value) } else { 0 }
}
