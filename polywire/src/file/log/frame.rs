//! The frame of a log: marker, kind, length, names id, two checksums, payload.
//!
//! A zero is inserted after each marker in a payload, and no kind is zero. So a payload never contains a
//! frame, even if the record holds a whole log, and a reader can safely search for the next one after damage.

use std::{sync::LazyLock, vec::Vec};

use memchr::memmem::Finder;

use crate::{
    Error, ErrorKind, Limits, Result,
    file::preamble::{u32_at, u64_at},
};

pub(super) const HEADER_LEN: usize = 20;

/// Its first byte never occurs in UTF-8, and it cannot overlap itself.
pub(super) const MARKER: [u8; 3] = *b"\xF7PW";
pub(super) const ESCAPE: u8 = 0;

/// The payload is a Packed message without its schema.
pub(super) const RECORD: u8 = 1;
/// The payload is a [`SchemaPayload`].
pub(super) const SCHEMA: u8 = 2;
/// Kinds from here on hold no record, so a reader that does not know one loses nothing.
pub(super) const FIRST_OPTIONAL: u8 = 128;

/// Where a Packed message has its fingerprint.
pub(super) const FINGERPRINT_OFFSET: usize = 1;

/// The limit on a schema frame. The user's frame limit is for records.
pub(super) const MAX_SCHEMA_LEN: usize = 64 << 20;

pub(super) static MARKERS: LazyLock<Finder<'static>> = LazyLock::new(|| Finder::new(&MARKER));

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub kind: u8,
    /// Of the payload as it is stored, with its escapes; so is the checksum.
    pub len: u32,
    /// Pairs a record with the schema frame that has its type's names.
    pub names_id: u32,
    pub checksum: u32,
}

impl Header {
    #[inline]
    pub(super) fn parse(bytes: &[u8]) -> Option<Self> {
        let bytes = bytes.first_chunk::<HEADER_LEN>()?;
        (bytes[..3] == MARKER && bytes[3] != ESCAPE && crc32fast::hash(&bytes[..16]) == u32_at(bytes, 16)).then(|| {
            Self { kind: bytes[3], len: u32_at(bytes, 4), names_id: u32_at(bytes, 8), checksum: u32_at(bytes, 12) }
        })
    }
}

/// Makes a frame of `buffer[start..]`, which is room for a header and then the payload.
pub(super) fn seal(buffer: &mut Vec<u8>, start: usize, kind: u8, names_id: u32, limit: usize) -> Result<()> {
    if let Some(first) = MARKERS.find(&buffer[start + HEADER_LEN..]) {
        escape(buffer, start + HEADER_LEN + first);
    }
    let (header, payload) = buffer[start..].split_at_mut(HEADER_LEN);
    if payload.len() > limit {
        return Err(too_long(payload.len()));
    }
    let len = u32::try_from(payload.len())
        .map_err(|_| Error::new(ErrorKind::Unsupported, format_args!("a frame cannot hold {} bytes", payload.len())))?;
    header[..3].copy_from_slice(&MARKER);
    header[3] = kind;
    header[4..8].copy_from_slice(&len.to_le_bytes());
    header[8..12].copy_from_slice(&names_id.to_le_bytes());
    header[12..16].copy_from_slice(&crc32fast::hash(payload).to_le_bytes());
    let checksum = crc32fast::hash(&header[..16]);
    header[16..].copy_from_slice(&checksum.to_le_bytes());
    Ok(())
}

/// Escapes the markers from `start` on, in place, working backwards so that each byte moves once.
#[cold]
fn escape(buffer: &mut Vec<u8>, start: usize) {
    let (mut end, mut shift) = (buffer.len(), MARKERS.find_iter(&buffer[start..]).count());
    buffer.resize(end + shift, 0);
    let mut searched_to = end;
    while let Some(found) = memchr::memmem::rfind(&buffer[start..searched_to], &MARKER) {
        searched_to = start + found;
        let after = searched_to + MARKER.len();
        buffer.copy_within(after..end, after + shift);
        shift -= 1;
        buffer[after + shift] = ESCAPE;
        end = after;
    }
}

#[cold]
pub(super) fn too_long(len: usize) -> Error {
    Error::new(
        ErrorKind::LimitExceeded,
        format_args!("a frame of {len} bytes passes the frame limit; raise it with Limits::with_frame"),
    )
}

pub(super) struct SchemaPayload<'a> {
    pub fingerprint: u64,
    /// As a `SchemaStore` holds it.
    pub packed: &'a [u8],
    /// The writer's `Schema`, in the Orleans format.
    pub names: &'a [u8],
}

impl<'a> SchemaPayload<'a> {
    pub(super) fn parse(payload: &'a [u8]) -> Option<Self> {
        let (head, rest) = payload.split_at_checked(12)?;
        let (packed, names) = rest.split_at_checked(u32_at(head, 8) as usize)?;
        Some(Self { fingerprint: u64_at(head, 0), packed, names })
    }

    /// Refuses a schema whose parsed form could pass the memory limit. Writer and reader both ask.
    pub(super) fn check_size(&self, limits: &Limits) -> Result<()> {
        const PARSED_PER_BYTE: usize = 128;
        // A limit that suits small records may not fit their schema.
        const LEAST_LIMIT: usize = 8 << 20;

        let len = self.packed.len();
        if len.saturating_mul(PARSED_PER_BYTE) <= limits.memory.max(LEAST_LIMIT) {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::LimitExceeded,
            format_args!("a schema of {len} bytes passes the memory limit; raise it with Limits::with_memory"),
        ))
    }

    pub(super) fn to_frame(&self, names_id: u32) -> Result<Vec<u8>> {
        // A length that does not fit 32 bits is over the limit too.
        let packed_len = (self.packed.len() as u32).to_le_bytes();
        let mut frame =
            [&[0; HEADER_LEN][..], &self.fingerprint.to_le_bytes(), &packed_len, self.packed, self.names].concat();
        seal(&mut frame, 0, SCHEMA, names_id, MAX_SCHEMA_LEN).map(|()| frame)
    }
}
