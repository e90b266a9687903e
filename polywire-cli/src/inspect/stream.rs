//! Plain streams, as `stream::Writer` makes them.

use clap::ValueEnum;
use polywire::{
    __private::{FrameDecoder, message_in_frame, packed_header},
    Error, ErrorKind, Format as _, Limits, Result, Schema,
    format::{MemoryStore, Orleans, SchemaStore},
};

use super::{Reading, listing::Listing, store_of};
use crate::{formats::Format, output::Outcome};

/// The length of the frame that `bytes` begins with, if all of it is there.
fn frame_len(bytes: &[u8]) -> Result<usize> {
    let decoder = FrameDecoder::new(Orleans::default().with_limits(Limits::default().with_frame(usize::MAX)));
    decoder.frame_len(bytes).and_then(|len| if len <= bytes.len() { Ok(len) } else { Err(decoder.cut(bytes.len())) })
}

pub fn begins_with_frame(bytes: &[u8]) -> bool {
    frame_len(bytes).is_ok()
}

/// The first format in which the first message is whole.
fn guess_format(bytes: &[u8]) -> Option<Format> {
    let message = message_in_frame(&bytes[..frame_len(bytes).ok()?]).ok()?;
    Format::value_variants().iter().copied().find(|format| format.inspect(message, None).error.is_none())
}

pub fn list(bytes: &[u8], format: Option<Format>, lock: Option<&Schema>, as_json: bool) -> Outcome {
    let format = format.or_else(|| guess_format(bytes)).unwrap_or(Format::Orleans);
    let store = lock.filter(|_| format == Format::Packed).and_then(store_of).unwrap_or_default();
    Listing::print("stream", format, bytes.len() as u64, as_json, |listing| {
        let mut offset = 0;
        while offset < bytes.len() {
            // Without a whole header, nothing says where the next frame begins.
            let len = match frame_len(&bytes[offset..]) {
                Ok(len) => len,
                Err(error) => return listing.damage(error.in_stream(offset as u64)),
            };
            let message = message_in_frame(&bytes[offset..][..len]);
            match message
                .and_then(|message| if format == Format::Packed { admit(message, &store) } else { Ok(message) })
            {
                Ok(message) => {
                    let reading = Reading::new(format, message, format.inspect(message, Some(&store)), lock);
                    listing.record(offset as u64, reading.at((offset + len - message.len()) as u64))?;
                }
                Err(error) => listing.damage(error.in_stream(offset as u64))?,
            }
            offset += len;
        }
        Ok(())
    })
}

/// Remembers the schema of a Packed message, which the stream sends only once.
fn admit<'a>(message: &'a [u8], store: &MemoryStore) -> Result<&'a [u8]> {
    let Some(header) = packed_header(message) else { return Ok(message) };
    header.schema.map_or(Ok(()), |schema| store.save(header.fingerprint, schema))?;
    if header.continues_scope {
        return Err(Error::new(
            ErrorKind::Unsupported,
            "the message continues a connection scope, and cannot be shown alone",
        ));
    }
    Ok(message)
}
