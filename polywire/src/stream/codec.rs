use core::{fmt, marker::PhantomData};
use std::vec::Vec;

use tokio_util::{
    bytes::BytesMut,
    codec::{Decoder, Encoder},
};

use super::{PerFrame, Protocol};
use crate::{
    __private::{FrameDecoder, FrameEncoder},
    DecodeOwned, Encode, Error, Result,
};

/// A tokio-util codec that reads `T`s and writes any value, in the frames of
/// [`Reader`](super::Reader) and [`Writer`](super::Writer). Needs the feature `tokio`.
///
/// tokio-util takes any error as the end of the stream, so `Framed` gives `None` after one bad frame. To read
/// on, use [`per_frame`](Self::per_frame).
///
/// ```
/// use polywire::{format::Packed, stream::Codec};
/// use tokio_util::{bytes::BytesMut, codec::{Decoder, Encoder}};
///
/// let mut codec = Codec::<String, _>::new(Packed::default());
/// let mut buffer = BytesMut::new();
/// codec.encode("hi", &mut buffer)?;
/// assert_eq!(codec.decode(&mut buffer)?.as_deref(), Some("hi"));
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Codec<T, P: Protocol> {
    encoder: FrameEncoder<P>,
    decoder: FrameDecoder<P>,
    frame: Vec<u8>,
    item: PhantomData<fn() -> T>,
}

impl<T, P: Protocol> Codec<T, P> {
    /// The codec of one connection, in a format or a [`Scope`](super::Scope).
    pub fn new(protocol: P) -> Self {
        Self {
            encoder: FrameEncoder::new(protocol.clone()),
            decoder: FrameDecoder::new(protocol),
            frame: Vec::new(),
            item: PhantomData,
        }
    }

    /// Makes each item a `Result`, so that a frame that cannot be decoded does not end the stream.
    ///
    /// ```
    /// use polywire::{format::Packed, stream::Codec};
    /// use tokio_util::{bytes::BytesMut, codec::{Decoder, Encoder}};
    ///
    /// let mut codec = Codec::<u8, _>::new(Packed::default()).per_frame();
    /// let mut buffer = BytesMut::new();
    /// codec.encode("no number", &mut buffer)?;
    /// assert!(matches!(codec.decode(&mut buffer), Ok(Some(Err(_)))));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn per_frame(self) -> PerFrame<T, P> {
        PerFrame(self)
    }
}

impl<T: DecodeOwned, P: Protocol> Codec<T, P> {
    /// The outer error is one after which no frame can be read.
    #[inline]
    pub(super) fn next_frame(&mut self, buffer: &mut BytesMut, is_at_end: bool) -> Result<Option<Result<T>>> {
        let len = self.decoder.frame_len(buffer)?;
        if buffer.len() >= len {
            Ok(Some(self.decoder.decode(&buffer.split_to(len))))
        } else if is_at_end && !buffer.is_empty() {
            Err(self.decoder.cut(buffer.len()))
        } else {
            Ok(None)
        }
    }
}

impl<T, P: Protocol, V: Encode> Encoder<V> for Codec<T, P> {
    type Error = Error;

    fn encode(&mut self, value: V, buffer: &mut BytesMut) -> Result<()> {
        self.encoder.encode(&value, &mut self.frame).map(|()| buffer.extend_from_slice(&self.frame))
    }
}

impl<T: DecodeOwned, P: Protocol> Decoder for Codec<T, P> {
    type Item = T;
    type Error = Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> Result<Option<T>> {
        self.next_frame(buffer, false)?.transpose()
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> Result<Option<T>> {
        self.next_frame(buffer, true)?.transpose()
    }
}

impl<T, P: Protocol> fmt::Debug for Codec<T, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec").finish_non_exhaustive()
    }
}
