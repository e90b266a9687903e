//! Any Polywire format as a codec of the harness.

use polywire::{Decode, Encode, Error, ErrorKind, Format};
use polywire_benches::{Decoder, Encoder, Failure, Outcome, Reuser};

pub struct Codec<F> {
    format: F,
    buffer: Vec<u8>,
}

impl<F> Codec<F> {
    pub fn new(format: F) -> Self {
        Self { format, buffer: Vec::new() }
    }
}

#[cold]
fn failure(error: Error) -> Box<Failure> {
    match error.kind() {
        ErrorKind::Unsupported => Failure::refused(error),
        _ => Failure::fault(error),
    }
}

impl<F: Format, T: Encode> Encoder<T> for Codec<F> {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.buffer.clear();
        self.format.encode_into(value, &mut self.buffer).map_err(failure)?;
        Ok(&self.buffer)
    }
}

impl<F: Format, T: Decode<'static>> Decoder<T> for Codec<F> {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        self.format.decode(bytes).map_err(failure)
    }
}

impl<F: Format, T: Decode<'static>> Reuser<T> for Codec<F> {
    fn decode_into(&mut self, bytes: &'static [u8], value: &mut T) -> Outcome<()> {
        self.format.decode_into(bytes, value).map_err(failure)
    }
}
