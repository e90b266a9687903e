use crate::{
    Limits, Result,
    file::{
        Problem,
        preamble::{self, FileKind, u32_at, u64_at},
    },
};

pub(super) const LEN: usize = 48;

const COMPRESSED: u32 = 1;

/// The content is the names and then the message. The body is the content as it is stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub is_compressed: bool,
    pub names_len: u32,
    pub message_len: u64,
    pub body_len: u64,
    pub body_checksum: u32,
}

impl Header {
    pub(super) fn to_bytes(self) -> [u8; LEN] {
        let mut bytes = [0; LEN];
        bytes[..16].copy_from_slice(&FileKind::Saved.preamble());
        bytes[16..20].copy_from_slice(&(if self.is_compressed { COMPRESSED } else { 0 }).to_le_bytes());
        bytes[20..24].copy_from_slice(&self.names_len.to_le_bytes());
        bytes[24..32].copy_from_slice(&self.message_len.to_le_bytes());
        bytes[32..40].copy_from_slice(&self.body_len.to_le_bytes());
        bytes[40..44].copy_from_slice(&self.body_checksum.to_le_bytes());
        let checksum = crc32fast::hash(&bytes[16..44]);
        bytes[44..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    /// `start` is at least the first [`LEN`] bytes of the file, or all that it has.
    pub(super) fn parse(start: &[u8]) -> Result<Self> {
        FileKind::Saved.check(start)?;
        let bytes = start.get(..LEN).ok_or_else(|| preamble::truncated_header(start.len()))?;
        if crc32fast::hash(&bytes[16..44]) != u32_at(bytes, 44) {
            return Err(preamble::damaged_header());
        }
        let flags = u32_at(bytes, 16);
        if flags & !COMPRESSED != 0 {
            return Err(Problem::NewerVersion
                .error(format_args!("the file has the flags {flags:#x}, of a newer version of Polywire")));
        }
        let header = Self {
            is_compressed: flags == COMPRESSED,
            names_len: u32_at(bytes, 20),
            message_len: u64_at(bytes, 24),
            body_len: u64_at(bytes, 32),
            body_checksum: u32_at(bytes, 40),
        };
        if !header.is_compressed && header.content_len() != header.body_len {
            return Err(Problem::Damaged.at(20, "the header is damaged: its lengths disagree"));
        }
        Ok(header)
    }

    pub(super) fn content_len(&self) -> u64 {
        self.message_len.saturating_add(self.names_len.into())
    }

    /// The memory that the decoded value may take, and the unpacked content too. Only bytes that are really in
    /// the file add to it, or compression would multiply what a small hostile file can cost.
    pub(super) fn memory_limit(&self, limits: &Limits) -> usize {
        let input_len = usize::try_from(self.message_len.min(self.body_len)).unwrap_or(usize::MAX);
        limits.memory_for(input_len)
    }

    pub(super) fn may_unpack(&self, limits: &Limits) -> bool {
        !self.is_compressed || self.content_len() <= self.memory_limit(limits) as u64
    }
}
