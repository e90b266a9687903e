use std::{
    fs::File,
    io::{self, BufWriter, Seek, Write},
    path::Path,
    vec::Vec,
};

use super::header::{self, Header};
use crate::{
    __private::Footprint,
    Encode, Error, ErrorKind, Result, Schema,
    file::{Options, replace::replace},
};

/// Bytes are checksummed and written in pieces that stay in the processor's cache between the two.
const PIECE: usize = 256 << 10;

/// Encodes the value into a function that takes the message piece by piece. It gives `None` if the message
/// cannot be streamed, and is then called again with `true`, to build it in memory first.
type Encoder<'a> = dyn Fn(bool, &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<Option<Footprint>> + 'a;

pub(in crate::file) fn save<T: Encode + ?Sized>(options: &Options, path: &Path, value: &T) -> Result<()> {
    let format = options.format();
    save_encoded(options, path, &Schema::of::<T>(), &|in_memory, sink| {
        if !in_memory {
            return format.stream_metered(value, &mut std::vec![0; PIECE], sink);
        }
        let mut message = Vec::new();
        let footprint = format.encode_metered(value, &mut message)?;
        sink(&message).map(|()| Some(footprint))
    })
}

fn save_encoded(options: &Options, path: &Path, schema: &Schema, encode: &Encoder<'_>) -> Result<()> {
    let names = crate::to_vec(schema)?;
    replace(path, |file| {
        let (mut level, mut in_memory) = (options.compression, false);
        loop {
            match write_body(file, &names, level, |sink| encode(in_memory, sink))? {
                None => in_memory = true,
                Some((header, footprint)) => {
                    let fits = footprint.check(header.memory_limit(&options.limits), options.limits.stack);
                    if level.is_none() || fits.is_ok() && header.may_unpack(&options.limits) {
                        fits?;
                        file.rewind()?;
                        return Ok(file.write_all(&header.to_bytes())?);
                    }
                    // The memory limit grows with the file's size, so write it again uncompressed.
                    level = None;
                }
            }
            file.set_len(0)?;
        }
    })
}

/// Writes everything after the header, and returns the header.
fn write_body(
    file: &mut File,
    names: &[u8],
    level: Option<i32>,
    encode: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<Option<Footprint>>,
) -> Result<Option<(Header, Footprint)>> {
    let names_len =
        u32::try_from(names.len()).map_err(|_| Error::new(ErrorKind::Unsupported, "the schema is too large"))?;
    file.seek(io::SeekFrom::Start(header::LEN as u64))?;
    let mut body = Body { file: BufWriter::new(file), len: 0, checksum: crc32fast::Hasher::new() };
    let mut message_len = 0;
    let footprint = compressing(&mut body, level, |content| {
        content.write_all(names)?;
        let mut failure = None;
        let footprint = encode(&mut |piece| {
            message_len += piece.len() as u64;
            content.write_all(piece).map_err(|error| Error::new(ErrorKind::Io, failure.insert(error)))
        });
        // Not the encoder's copy of the error, which names the field that happened to fill the buffer.
        failure.map_or(footprint, |error| Err(error.into()))
    })?;
    body.flush()?;
    let (body_len, body_checksum) = (body.len, body.checksum.finalize());
    let header = Header { is_compressed: level.is_some(), names_len, message_len, body_len, body_checksum };
    Ok(footprint.map(|footprint| (header, footprint)))
}

fn compressing<T>(
    body: &mut Body<'_>,
    level: Option<i32>,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    match level {
        #[cfg(feature = "zstd")]
        Some(level) => {
            let mut compressor = zstd::Encoder::new(body, level)?;
            let result = write(&mut compressor)?;
            compressor.finish()?;
            Ok(result)
        }
        _ => write(body),
    }
}

/// Counts and checksums what goes to the file.
struct Body<'a> {
    file: BufWriter<&'a mut File>,
    len: u64,
    checksum: crc32fast::Hasher,
}

impl Write for Body<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.file.write(&bytes[..bytes.len().min(PIECE)])?;
        self.checksum.update(&bytes[..len]);
        self.len += len as u64;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
