use std::{fmt, io, vec::Vec};

use super::Protocol;
use crate::{__private::FrameEncoder, Encode, Error, ErrorKind, Result};

/// Writes values as frames. Each goes to the output at once, so use a `BufWriter` if frames are small.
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
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    BetweenFrames,
    /// The output blocked after taking this many bytes of `frame`.
    InFrame(usize),
    /// The output failed or panicked, and may end in half a frame.
    Broken,
}

impl<W: io::Write, P: Protocol> Writer<W, P> {
    /// Starts a stream, or appends to one, in a format or a [`Scope`](super::Scope).
    ///
    /// No frame after a cut one can be read, so for a file that must survive a crash use `file::Log`.
    pub fn new(output: W, protocol: P) -> Self {
        Self { output, encoder: FrameEncoder::new(protocol), frame: Vec::new(), state: State::BetweenFrames }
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
    /// | Error | The value | To go on |
    /// |---|---|---|
    /// | it cannot be encoded | is not sent | write the next |
    /// | `Io` from `WouldBlock` or `TimedOut` | is not sent | write it again, or another |
    /// | the same, and [`is_mid_frame`](Self::is_mid_frame) | is partly sent | [`flush`](Self::flush) sends the rest; until then every write fails |
    /// | any other `Io` | may be partly sent | every write fails, since a reader could not find the next frame |
    pub fn write<T: Encode + ?Sized>(&mut self, value: &T) -> Result<()> {
        let refusal = match self.state {
            State::BetweenFrames => {
                return self.encoder.encode(value, &mut self.frame).and_then(|()| self.send_from(0));
            }
            State::InFrame(_) => "an earlier write blocked after half a frame; flush sends the rest",
            State::Broken => "an earlier write failed, and may have left half a frame",
        };
        Err(Error::new(ErrorKind::Io, refusal))
    }

    /// `write_all`, except that it knows how far it came.
    fn send_from(&mut self, mut sent: usize) -> Result<()> {
        self.state = State::Broken;
        while sent < self.frame.len() {
            match self.output.write(&self.frame[sent..]) {
                Ok(0) => return Err(io::Error::new(io::ErrorKind::WriteZero, "the output takes no more bytes").into()),
                Ok(len) => sent += len,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) {
                        self.pause(sent);
                    }
                    return Err(error.into());
                }
            }
        }
        self.state = State::BetweenFrames;
        Ok(())
    }

    #[cold]
    fn pause(&mut self, sent: usize) {
        if sent > 0 {
            self.state = State::InFrame(sent);
        } else {
            // The frame may have held a schema or an object that later ones would refer to.
            self.encoder.restart();
            self.state = State::BetweenFrames;
        }
    }

    /// Whether the output blocked part of the way through a frame. [`flush`](Self::flush) sends the rest, so do
    /// not write that value again.
    ///
    /// ```
    /// # use polywire::{format::Packed, stream::Writer};
    /// # let mut writer = Writer::new(Vec::new(), Packed::default());
    /// if writer.write("hi").is_err() && writer.is_mid_frame() {
    ///     // Once the socket is writable again:
    ///     writer.flush()?;
    /// }
    /// assert!(!writer.is_mid_frame());
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn is_mid_frame(&self) -> bool {
        matches!(self.state, State::InFrame(_))
    }

    /// Sends the rest of a frame that blocked, and flushes the output; or fails with `Io`.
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
        if let State::InFrame(sent) = self.state {
            self.send_from(sent)?;
        }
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
