use core::fmt;

use tokio_util::{
    bytes::BytesMut,
    codec::{Decoder, Encoder},
};

use super::{Codec, Protocol};
use crate::{DecodeOwned, Encode, Error, Result};

/// A [`Codec`] whose items are `Result`s, so that one bad frame does not end the stream. Needs the feature
/// `tokio`.
///
/// The inner error is a frame that is damaged or does not fit `T`, and the next item is the next frame. The
/// outer error ends the stream: a failed read, a damaged header, a frame over the limit, or a cut last frame.
///
/// ```
/// use polywire::{format::Packed, stream::Codec};
/// use tokio_util::{bytes::BytesMut, codec::{Decoder, Encoder}};
///
/// let mut codec = Codec::<u8, _>::new(Packed::default()).per_frame();
/// let mut buffer = BytesMut::new();
/// codec.encode(300_u16, &mut buffer)?;
/// codec.encode(1_u16, &mut buffer)?;
/// assert!(matches!(codec.decode(&mut buffer)?, Some(Err(_))));
/// assert!(matches!(codec.decode(&mut buffer)?, Some(Ok(1))));
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct PerFrame<T, P: Protocol>(pub(super) Codec<T, P>);

impl<T, P: Protocol, V: Encode> Encoder<V> for PerFrame<T, P> {
    type Error = Error;

    fn encode(&mut self, value: V, buffer: &mut BytesMut) -> Result<()> {
        self.0.encode(value, buffer)
    }
}

impl<T: DecodeOwned, P: Protocol> Decoder for PerFrame<T, P> {
    type Item = Result<T>;
    type Error = Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> Result<Option<Result<T>>> {
        self.0.next_frame(buffer, false)
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> Result<Option<Result<T>>> {
        self.0.next_frame(buffer, true)
    }
}

impl<T, P: Protocol> fmt::Debug for PerFrame<T, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PerFrame").finish_non_exhaustive()
    }
}
