use std::{
    fmt,
    io::{self, Read},
    vec::Vec,
};

use super::Protocol;
use crate::{__private::FrameDecoder, Decode, Result};

/// Reads values from frames. It never reads past a frame, so use a `BufReader` if frames are small.
///
/// ```
/// use polywire::{format::Orleans, stream::Reader};
///
/// let frame = [4, 0, 0, 0, 0xBC, 0x63, 0x27, 0x55, 0x40, 0x5C, 0x40, 0x05, b'h', b'i'];
/// let mut reader = Reader::new(&frame[..], Orleans::default());
/// assert_eq!(reader.read::<&str>()?, Some("hi"));
/// assert_eq!(reader.read::<&str>()?, None);
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Reader<R, P: Protocol> {
    input: R,
    decoder: FrameDecoder<P>,
    frame: Vec<u8>,
    /// Whether `frame` has been decoded, rather than being the start of the next one.
    done: bool,
}

impl<R: io::Read, P: Protocol> Reader<R, P> {
    /// Reads a stream from its start, in the format or [`Scope`](super::Scope) that wrote it.
    pub fn new(input: R, protocol: P) -> Self {
        Self { input, decoder: FrameDecoder::new(protocol), frame: Vec::new(), done: false }
    }

    /// Reads the next value, which may borrow from the reader. `None` is the clean end.
    ///
    /// ```
    /// use polywire::{ErrorKind, format::Orleans, stream::Reader};
    ///
    /// let mut cut = Reader::new(&[4, 0, 0][..], Orleans::default());
    /// assert_eq!(cut.read::<&str>().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    /// ```
    ///
    /// # Errors
    ///
    /// An error's offset counts from the start of the stream, and its kind says how to go on:
    ///
    /// | Error | Meaning | The next call |
    /// |---|---|---|
    /// | `UnexpectedEnd` | the last frame is cut | goes on if the input has grown |
    /// | `Io` | the input failed or timed out | goes on where it stopped |
    /// | any, and [`is_broken`](Self::is_broken) | a damaged header, or a frame over the limit | fails again |
    /// | any other | damage in a frame, or a value that cannot be decoded | reads the next frame |
    pub fn read<'a, T: Decode<'a>>(&'a mut self) -> Result<Option<T>> {
        if self.next_frame()? { self.decoder.decode(&self.frame).map(Some) } else { Ok(None) }
    }

    /// Reads the next value into `value`, reusing its memory as [`Format::decode_into`](crate::Format::decode_into)
    /// does. `false` is the clean end, and leaves the value as it was.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Reader};
    ///
    /// let frame = [4, 0, 0, 0, 0xBC, 0x63, 0x27, 0x55, 0x40, 0x5C, 0x40, 0x05, b'h', b'i'];
    /// let (mut reader, mut text) = (Reader::new(&frame[..], Orleans::default()), String::new());
    /// assert!(reader.read_into(&mut text)?);
    /// assert!(!reader.read_into(&mut text)?);
    /// assert_eq!(text, "hi");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`read`](Self::read). The value is then valid and unspecified, and can be read into again.
    pub fn read_into<'a, T: Decode<'a>>(&'a mut self, value: &mut T) -> Result<bool> {
        if self.next_frame()? { self.decoder.decode_into(&self.frame, value).map(|()| true) } else { Ok(false) }
    }

    /// Fills `frame`, or returns `false` at the clean end.
    fn next_frame(&mut self) -> Result<bool> {
        if core::mem::take(&mut self.done) {
            self.frame.clear();
        }
        while let missing @ 1.. = self.decoder.frame_len(&self.frame)? - self.frame.len() {
            // Grow the buffer as bytes arrive, so that a false length cannot force a large allocation.
            if self.input.by_ref().take(missing as u64).read_to_end(&mut self.frame)? < missing {
                return if self.frame.is_empty() { Ok(false) } else { Err(self.decoder.cut(self.frame.len())) };
            }
        }
        self.done = true;
        Ok(true)
    }

    /// Whether reading has stopped for good at a frame's header, which is damaged or announces a frame over the
    /// limit. After an error in any other place, reading can go on.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Reader};
    ///
    /// let mut reader = Reader::new(&[0; 120][..], Orleans::default());
    /// assert!(reader.read::<&str>().is_err());
    /// assert!(reader.is_broken());
    /// ```
    pub fn is_broken(&self) -> bool {
        self.decoder.frame_len(&self.frame).is_err()
    }

    /// The input.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Reader};
    ///
    /// let reader = Reader::new(std::io::Cursor::new([0; 4]), Orleans::default());
    /// assert_eq!(reader.get_ref().position(), 0);
    /// ```
    pub fn get_ref(&self) -> &R {
        &self.input
    }

    /// The input. Taking bytes from it would lose the start of the next frame.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Reader};
    ///
    /// let frame = [4, 0, 0, 0, 0xBC, 0x63, 0x27, 0x55, 0x40, 0x5C, 0x40, 0x05, b'h', b'i'];
    /// let mut reader = Reader::new(std::collections::VecDeque::new(), Orleans::default());
    /// assert_eq!(reader.read::<&str>()?, None);
    /// reader.get_mut().extend(frame);
    /// assert_eq!(reader.read::<&str>()?, Some("hi"));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.input
    }

    /// Gives the input back. After a read that failed within a frame, what it had of that frame is lost.
    ///
    /// ```
    /// use polywire::{format::Orleans, stream::Reader};
    ///
    /// let frame = [4, 0, 0, 0, 0xBC, 0x63, 0x27, 0x55, 0x40, 0x5C, 0x40, 0x05, b'h', b'i'];
    /// let input = [&frame[..], b"rest"].concat();
    /// let mut reader = Reader::new(&input[..], Orleans::default());
    /// reader.read::<&str>()?;
    /// assert_eq!(reader.into_inner(), b"rest");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn into_inner(self) -> R {
        self.input
    }
}

impl<R: fmt::Debug, P: Protocol> fmt::Debug for Reader<R, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("input", &self.input).finish_non_exhaustive()
    }
}
