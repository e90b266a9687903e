use std::{fmt, io, vec::Vec};

use super::Protocol;
use crate::{__private::FrameEncoder, Encode, Error, ErrorKind, Result};

/// Writes values as frames. Each is one `write_all`, so use a `BufWriter` if frames are small.
///
/// ```
/// use polywire::{format::Orleans, stream::Writer};
///
/// let mut writer = Writer::new(Vec::new(), Orleans::default());
/// writer.write("hi")?;
/// assert_eq!(writer.into_inner(), [4, 0, 0, 0, 0xBC, 0x63, 0x27, 0x55, 0x40, 0x5C, 0x40, 0x05, b'h', b'i']);
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Writer<W, P: Protocol> {
    output: W,
    encoder: FrameEncoder<P>,
    frame: Vec<u8>,
    /// Whether the output may end in half a frame.
    broken: bool,
}

impl<W: io::Write, P: Protocol> Writer<W, P> {
    /// Starts a stream, or appends to one, in a format or a [`Scope`](super::Scope).
    ///
    /// No frame after a cut one can be read. So before appending to a file that a crash may have cut,
    /// read it through, and truncate it at the offset of an `UnexpectedEnd`.
    pub fn new(output: W, protocol: P) -> Self {
        Self { output, encoder: FrameEncoder::new(protocol), frame: Vec::new(), broken: false }
    }

    /// Writes one value.
    ///
    /// ```
    /// use polywire::{ErrorKind, Format, Limits, format::Orleans, stream::Writer};
    ///
    /// let format = Orleans::default().with_limits(Limits::default().with_frame(4));
    /// let mut writer = Writer::new(Vec::new(), format);
    /// assert_eq!(writer.write("too long").unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// assert!(writer.write("hi").is_ok());
    /// ```
    ///
    /// # Errors
    ///
    /// If the value cannot be encoded, nothing is written and the stream goes on. After the output has
    /// failed with `Io` every write fails, since a reader could not find the next frame.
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

    /// Flushes the output, or fails with `Io`.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Writer};
    ///
    /// let mut writer = Writer::new(std::io::BufWriter::new(Vec::new()), Orleans::default());
    /// writer.write("hi")?;
    /// writer.flush()?;
    /// assert_eq!(writer.get_ref().get_ref().len(), 14);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn flush(&mut self) -> Result<()> {
        Ok(self.output.flush()?)
    }

    /// The output.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Writer};
    ///
    /// let mut writer = Writer::new(Vec::new(), Orleans::default());
    /// writer.write("hi")?;
    /// assert!(writer.get_ref().ends_with(b"hi"));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn get_ref(&self) -> &W {
        &self.output
    }

    /// The output. Writing to it would put bytes between the frames.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Writer};
    ///
    /// let mut writer = Writer::new(Vec::new(), Orleans::default());
    /// writer.write("hi")?;
    /// let to_send = std::mem::take(writer.get_mut());
    /// assert_eq!((to_send.len(), writer.get_ref().len()), (14, 0));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.output
    }

    /// Gives the output back, without flushing it.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Writer};
    ///
    /// let writer = Writer::new(b"header".to_vec(), Orleans::default());
    /// assert_eq!(writer.into_inner(), b"header");
    /// ```
    pub fn into_inner(self) -> W {
        self.output
    }
}

impl<W: fmt::Debug, P: Protocol> fmt::Debug for Writer<W, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("output", &self.output).finish_non_exhaustive()
    }
}
