//! A codec for [tonic](https://docs.rs/tonic) services, with no `.proto` and no `protoc`. Needs the
//! feature `tonic`.
//!
//! ```
//! use polywire::grpc::Codec;
//!
//! // A request's body: gRPC's prefix of 5 bytes, and then the message.
//! let body = String::from("\0\0\0\0\x04\x40\x05hi");
//! let mut messages = tonic::Streaming::new_request(Codec::<(), String>::default(), body, None, None);
//!
//! # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
//! # let mut block_on = |next| match Future::poll(std::pin::pin!(next), &mut context) {
//! #     std::task::Poll::Ready(message) => message,
//! #     std::task::Poll::Pending => unreachable!(),
//! # };
//! assert_eq!(block_on(messages.message())?.as_deref(), Some("hi"));
//! # Ok::<(), tonic::Status>(())
//! ```

use alloc::{format, string::String, vec::Vec};
use core::{fmt, marker::PhantomData};

use bytes::{Buf, BufMut};
use tonic::{
    Status,
    codec::{DecodeBuf, Decoder, EncodeBuf, Encoder},
};

use crate::{DecodeOwned, Encode, Error, ErrorKind, Format, format::Orleans};

/// A status travels in a header, which peers limit to a few kilobytes, and an error can quote its input.
const LONGEST_STATUS: usize = 1000;

/// A tonic codec that sends `E` and receives `D`. Each gRPC message is one message of the format `F`.
///
/// Give `"polywire::grpc::Codec"` as the `codec_path` of a `tonic_build::manual::Method`; the generated
/// code calls `Codec::default()`, which uses [`Orleans`]. A message that cannot be decoded ends its call
/// with the status `Internal`, or `ResourceExhausted` if it passes the [`Limits`](crate::Limits).
///
/// ```
/// use polywire::grpc::Codec;
///
/// fn takes(codec: impl tonic::codec::Codec<Encode = String, Decode = u64> + std::fmt::Debug) {
///     assert!(format!("{codec:?}").contains("Orleans"));
/// }
///
/// takes(Codec::default());
/// ```
pub struct Codec<E, D, F = Orleans> {
    format: F,
    /// Whether a message has failed to decode.
    has_failed: bool,
    messages: PhantomData<fn(E) -> D>,
}

impl<E, D, F: Format> Codec<E, D, F> {
    /// A codec with this format, and its limits and registry.
    ///
    /// Generated code calls `default()` on whatever `codec_path` names, and that may be a module: here,
    /// `"crate::wire"`.
    ///
    /// ```
    /// mod wire {
    ///     use polywire::{Format, Limits, format::Packed, grpc::Codec};
    ///
    ///     pub fn default<E, D>() -> Codec<E, D, Packed> {
    ///         Codec::new(Packed::default().with_limits(Limits::default().with_memory(1 << 20)))
    ///     }
    /// }
    ///
    /// assert!(format!("{:?}", wire::default::<String, u64>()).contains("Packed"));
    /// ```
    pub fn new(format: F) -> Self {
        Self { format, has_failed: false, messages: PhantomData }
    }
}

// Not for every format: generated code names none, and could not infer one.
impl<E, D> Default for Codec<E, D> {
    fn default() -> Self {
        Self::new(Orleans::default())
    }
}

impl<E, D, F: Format> Clone for Codec<E, D, F> {
    fn clone(&self) -> Self {
        Self::new(self.format.clone())
    }
}

impl<E, D, F: Format> fmt::Debug for Codec<E, D, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Codec").field(&self.format).finish()
    }
}

impl<E: Encode + Send + 'static, D: DecodeOwned + Send + 'static, F: Format> tonic::codec::Codec for Codec<E, D, F> {
    type Encode = E;
    type Decode = D;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        self.clone()
    }

    fn decoder(&mut self) -> Self {
        self.clone()
    }
}

impl<E: Encode, D, F: Format> Encoder for Codec<E, D, F> {
    type Item = E;
    type Error = Status;

    fn encode(&mut self, item: E, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        let mut bytes = Vec::with_capacity(256);
        self.format.encode_into(&item, &mut bytes).map_err(|error| status("encode", &error))?;
        buffer.put_slice(&bytes);
        Ok(())
    }
}

impl<E, D: DecodeOwned, F: Format> Decoder for Codec<E, D, F> {
    type Item = D;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<D>, Status> {
        let bytes = buffer.copy_to_bytes(buffer.remaining());
        // After an error tonic does not read another length prefix: if the stream is polled again, it
        // passes as many bytes as before from wherever it stands. Those must not be taken for a message.
        // With a length of 0 an error would consume nothing, so wait for the end of the stream instead.
        if self.has_failed {
            return if bytes.is_empty() { Ok(None) } else { Err(Status::internal("an earlier message was bad")) };
        }
        self.format.decode(&bytes).map(Some).map_err(|error| {
            self.has_failed = true;
            status("decode", &error)
        })
    }
}

/// gRPC's list of status codes assigns `Internal` to a message that cannot be parsed, on either side.
#[cold]
fn status(action: &str, error: &Error) -> Status {
    let text = format!("cannot {action} the message: {error}");
    let text: String = text.char_indices().take_while(|&(at, _)| at < LONGEST_STATUS).map(|(_, char)| char).collect();
    if error.kind() == ErrorKind::LimitExceeded { Status::resource_exhausted(text) } else { Status::internal(text) }
}
