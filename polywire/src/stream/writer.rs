use std::{fmt, io, vec::Vec};

use super::Protocol;
use crate::{__private::FrameEncoder, Encode, Error, ErrorKind, Result};

/// Writes values as frames. Each is one `write_all`, so small ones gain from a `BufWriter`.
///
/// See the [module](super) for an example.
pub struct Writer<W, P: Protocol> {
    output: W,
    encoder: FrameEncoder<P>,
    frame: Vec<u8>,
    /// Whether the output may end in half a frame.
    broken: bool,
}

impl<W: io::Write, P: Protocol> Writer<W, P> {
    /// Starts a stream, or appends to one, in a format or a [`Scope`](super::Scope).
    pub fn new(output: W, protocol: P) -> Self {
        Self { output, encoder: FrameEncoder::new(protocol), frame: Vec::new(), broken: false }
    }

    /// Writes one value. If it cannot be encoded, nothing is written and the stream goes on.
    /// After an `Io` error every write fails, since a reader could not find the next frame.
    pub fn write<T: Encode + ?Sized>(&mut self, value: &T) -> Result<()> {
        if self.broken {
            return Err(Error::new(ErrorKind::Io, "an earlier write failed, and may have left half a frame"));
        }
        self.encoder.encode(value, &mut self.frame)?;
        self.broken = true;
        self.output.write_all(&self.frame)?;
        self.broken = false;
        Ok(())
    }

    /// Flushes the output.
    pub fn flush(&mut self) -> Result<()> {
        Ok(self.output.flush()?)
    }

    /// The output.
    pub fn get_ref(&self) -> &W {
        &self.output
    }

    /// The output.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.output
    }

    /// Gives the output back, without flushing it.
    pub fn into_inner(self) -> W {
        self.output
    }
}

impl<W: fmt::Debug, P: Protocol> fmt::Debug for Writer<W, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("output", &self.output).finish_non_exhaustive()
    }
}
