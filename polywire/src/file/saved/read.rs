use core::{cmp::Ordering, ops::DerefMut};
use std::{
    boxed::Box,
    fs::File,
    io::{self, Read},
    path::Path,
    vec::Vec,
};

use super::header::{self, Header};
use crate::{
    DecodeOwned, Error, ErrorKind, Format, Limits, Result,
    file::{Options, Problem},
};

/// The file is read in pieces that are still in the processor's cache when they are checksummed.
const PIECE: usize = 256 << 10;

type Buffer = Box<dyn DerefMut<Target = [u8]>>;

pub(in crate::file) fn load<T: DecodeOwned>(options: &Options, path: &Path) -> Result<T> {
    Content::open(path, &options.limits)?.decode(options)
}

/// The names and the message of a saved file, checked and unpacked.
pub struct Content {
    header: Header,
    bytes: Buffer,
}

impl Content {
    fn open(path: &Path, limits: &Limits) -> Result<Self> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            return Self::read(&mut file, metadata.len(), limits);
        }
        // A pipe has no length. Its header says where to stop, in case it has no end either.
        let mut bytes = Vec::new();
        (&file).take(header::LEN as u64).read_to_end(&mut bytes)?;
        (&file).take(Header::parse(&bytes)?.body_len.saturating_add(1)).read_to_end(&mut bytes)?;
        Self::read(&mut &bytes[..], bytes.len() as u64, limits)
    }

    /// Reads a file of `len` bytes.
    pub fn read(input: &mut dyn Read, len: u64, limits: &Limits) -> Result<Self> {
        let mut start = Vec::with_capacity(header::LEN);
        input.take(header::LEN as u64).read_to_end(&mut start)?;
        let header = Header::parse(&start)?;
        let end = header.body_len.saturating_add(header::LEN as u64);
        match len.cmp(&end) {
            Ordering::Less => {
                return Err(
                    Problem::Truncated.at(len, format_args!("the file is cut short: it has {len} of {end} bytes"))
                );
            }
            Ordering::Greater => {
                return Err(
                    Problem::Damaged.at(end, format_args!("the file is damaged: {} bytes follow its end", len - end))
                );
            }
            Ordering::Equal => {}
        }

        let (mut body, mut checksum) = (allocate(header.body_len)?, crc32fast::Hasher::new());
        for piece in body.chunks_mut(PIECE) {
            input.read_exact(piece)?;
            checksum.update(piece);
        }
        if checksum.finalize() != header.body_checksum {
            return Err(Problem::Damaged.at(header::LEN as u64, "the file is damaged: its content fails its checksum"));
        }
        if !header.may_unpack(limits) {
            let len = header.content_len();
            let message = std::format!(
                "the file unpacks to {len} bytes, which passes the memory limit; raise it with Limits::with_memory"
            );
            return Err(Error::new(ErrorKind::LimitExceeded, message));
        }
        Ok(Self { header, bytes: if header.is_compressed { unpack(&body, header.content_len())? } else { body } })
    }

    /// Whatever is left of a truncated or damaged file, unchecked, if its header is whole and it is not compressed.
    pub fn salvage(file: &[u8]) -> Option<Self> {
        let header = Header::parse(file).ok().filter(|header| !header.is_compressed)?;
        let body = &file[header::LEN..];
        let body = &body[..header.body_len.min(body.len() as u64) as usize];
        (body.len() >= header.names_len as usize).then(|| Self { header, bytes: Box::new(body.to_vec()) })
    }

    /// Whether the file is compressed.
    pub fn is_compressed(&self) -> bool {
        self.header.is_compressed
    }

    /// The writer's `Schema`, in the Orleans format.
    pub fn names(&self) -> &[u8] {
        &self.bytes[..self.header.names_len as usize]
    }

    /// The Packed message.
    pub fn message(&self) -> &[u8] {
        &self.bytes[self.header.names_len as usize..]
    }

    /// Where the message begins in the file, or would if that were not compressed.
    pub fn message_offset(&self) -> u64 {
        header::LEN as u64 + u64::from(self.header.names_len)
    }

    /// Decodes the message.
    pub fn decode<T: DecodeOwned>(&self, options: &Options) -> Result<T> {
        let limits =
            options.limits.with_memory(self.header.memory_limit(&options.limits)).with_memory_per_input_byte(0);
        options
            .format()
            .with_limits(limits)
            .decode(self.message())
            .map_err(|error| error.in_stream(self.message_offset()))
    }
}

/// Zeroed memory, or an error where `vec!` would abort.
fn allocate(len: u64) -> io::Result<Buffer> {
    let len = usize::try_from(len).map_err(|_| io::ErrorKind::OutOfMemory)?;
    // Page faults are most of the time of reading a large file, and huge pages need 512 times fewer.
    #[cfg(target_os = "linux")]
    if len >= 4 << 20 {
        let pages = memmap2::MmapMut::map_anon(len)?;
        _ = pages.advise(memmap2::Advice::HugePage);
        return Ok(Box::new(pages));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(len)?;
    bytes.resize(len, 0);
    Ok(Box::new(bytes))
}

/// Unpacks in one step, for which zstd needs no window of its own, whatever size the frame asks for.
#[cfg(feature = "zstd")]
fn unpack(body: &[u8], len: u64) -> Result<Buffer> {
    let mut content = allocate(len)?;
    let cause = match zstd::bulk::decompress_to_buffer(body, &mut content) {
        Ok(unpacked) if unpacked == content.len() => return Ok(content),
        Ok(_) => io::Error::other("it is shorter than the header says"),
        Err(cause) => cause,
    };
    Err(Problem::Damaged
        .at(header::LEN as u64, format_args!("the file is damaged: its content cannot be unpacked: {cause}")))
}

#[cfg(not(feature = "zstd"))]
fn unpack(_: &[u8], _: u64) -> Result<Buffer> {
    Err(Error::new(ErrorKind::Unsupported, "the file is compressed; reading it needs Polywire's feature `zstd`"))
}
