//! A frame is the message's length (u32), its xxHash32 (u32), a checksum of those eight bytes
//! (u16), and the message. Without the second checksum a damaged length would look like a truncated stream.

use alloc::vec::Vec;

use xxhash_rust::xxh32::xxh32;

use super::Protocol;
use crate::{
    Decode, Encode,
    codec::reuse::Loan,
    error::{Error, ErrorKind, Result, error},
};

/// The bytes before each message.
const FRAME_HEADER_LEN: usize = 10;

/// The seed of both checksums. It doubles as a version: a new frame layout would use a new seed.
const SEED: u32 = 0x5057_0001;

fn header_of(len: u32, hash: u32) -> [u8; FRAME_HEADER_LEN] {
    let fields = (u64::from(hash) << 32 | u64::from(len)).to_le_bytes();
    let mut header = [0; FRAME_HEADER_LEN];
    header[..8].copy_from_slice(&fields);
    header[8..].copy_from_slice(&(xxh32(&fields, SEED) as u16).to_le_bytes());
    header
}

fn fields_of(header: &[u8; FRAME_HEADER_LEN]) -> (u32, u32) {
    let [a, b, c, d, e, f, g, h, ..] = *header;
    (u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes([e, f, g, h]))
}

fn within_limit(len: usize, limit: usize) -> Result<()> {
    if len > limit {
        return Err(error!(
            LimitExceeded,
            "a frame of {len} bytes passes the frame limit; raise it with Limits::with_frame"
        ));
    }
    u32::try_from(len).map(drop).map_err(|_| error!(Unsupported, "a frame cannot hold {len} bytes"))
}

/// The message in a whole frame, if it matches its checksum.
#[inline]
pub fn message_in_frame(frame: &[u8]) -> Result<&[u8]> {
    match frame.split_first_chunk() {
        Some((header, message)) if fields_of(header).1 == xxh32(message, SEED) => Ok(message),
        _ => Err(error!(Malformed, "a frame does not match its checksum")),
    }
}

/// The writing end of a stream.
pub struct FrameEncoder<P: Protocol> {
    protocol: P,
    sent: P::Sent,
    limit: usize,
}

impl<P: Protocol> FrameEncoder<P> {
    /// Starts a stream.
    pub fn new(protocol: P) -> Self {
        Self { limit: protocol.limits().frame, protocol, sent: P::Sent::default() }
    }

    /// Forgets the frames so far, so that none after this depends on them.
    pub fn restart(&mut self) {
        self.sent = P::Sent::default();
    }

    /// Replaces the buffer's content with the next frame.
    pub fn encode<T: Encode + ?Sized>(&mut self, value: &T, frame: &mut Vec<u8>) -> Result<()> {
        frame.clear();
        frame.resize(FRAME_HEADER_LEN, 0);
        self.protocol.send(&mut self.sent, value, frame, &|len| within_limit(len, self.limit))?;
        let (header, message) = frame.split_at_mut(FRAME_HEADER_LEN);
        header.copy_from_slice(&header_of(message.len() as u32, xxh32(message, SEED)));
        Ok(())
    }
}

/// The reading end of a stream.
pub struct FrameDecoder<P: Protocol> {
    protocol: P,
    received: P::Received,
    limit: usize,
    /// Where the next frame begins in the stream.
    position: u64,
}

impl<P: Protocol> FrameDecoder<P> {
    /// Reads a stream from its start.
    pub fn new(protocol: P) -> Self {
        Self { limit: protocol.limits().frame, protocol, received: P::Received::default(), position: 0 }
    }

    /// How many bytes the frame at `start` needs: the header's length until that is complete, then the whole frame's.
    pub fn frame_len(&self, start: &[u8]) -> Result<usize> {
        let Some(header) = start.first_chunk() else { return Ok(FRAME_HEADER_LEN) };
        let (len, hash) = fields_of(header);
        let checked = if header_of(len, hash) == *header {
            within_limit(len as usize, self.limit)
        } else {
            Err(error!(Malformed, "the header of a frame is damaged"))
        };
        checked.map(|()| FRAME_HEADER_LEN.saturating_add(len as usize)).map_err(|error| error.in_stream(self.position))
    }

    /// Reads one whole frame. After an error the next frame can still be read.
    pub fn decode<'a, T: Decode<'a>>(&'a mut self, frame: &'a [u8]) -> Result<T> {
        self.read(frame, Loan::none())
    }

    /// [`Self::decode`] over an old value.
    pub fn decode_into<'a, T: Decode<'a>>(&'a mut self, frame: &'a [u8], value: &mut T) -> Result<()> {
        self.read(frame, Loan::of(value)).map(drop)
    }

    fn read<'a, T: Decode<'a>>(&'a mut self, frame: &'a [u8], loan: Loan<'_, T>) -> Result<T> {
        let start = self.position;
        self.position += frame.len() as u64;
        let message = message_in_frame(frame).map_err(|error| {
            self.protocol.lose(&mut self.received);
            error.in_stream(start)
        })?;
        self.protocol.receive(&mut self.received, message, loan).map_err(|error| {
            // `UnexpectedEnd` must mean only that the stream is truncated, and this frame is complete.
            let error =
                if error.kind() == ErrorKind::UnexpectedEnd { error.with_kind(ErrorKind::Malformed) } else { error };
            error.in_stream(start + FRAME_HEADER_LEN as u64)
        })
    }

    /// The error of a stream that ends `received` bytes into a frame.
    pub fn cut(&self, received: usize) -> Error {
        error!(UnexpectedEnd, "the stream is cut {received} bytes into its last frame").in_stream(self.position)
    }
}
