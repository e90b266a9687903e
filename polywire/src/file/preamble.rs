//! The first 16 bytes of every Polywire file: magic, version and their checksum. All versions keep this
//! layout, so that a newer file can be told from a damaged one.

use super::Problem;
use crate::Result;

pub(super) const LEN: usize = 16;

const VERSION: u32 = 1;

/// The two kinds of Polywire file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// One value, written by `save`.
    Saved,
    /// A log.
    Log,
}

impl FileKind {
    /// What a file that begins with these bytes is, even if its preamble is partly damaged.
    pub fn of(start: &[u8]) -> Option<Self> {
        let by_part = |part: core::ops::Range<usize>| {
            [Self::Saved, Self::Log]
                .into_iter()
                .find(|kind| start.get(part.clone()) == kind.preamble().get(part.clone()))
        };
        by_part(8..LEN).or_else(|| by_part(0..4))
    }

    pub(super) fn preamble(self) -> [u8; LEN] {
        self.preamble_of(VERSION)
    }

    fn preamble_of(self, version: u32) -> [u8; LEN] {
        let mut bytes = [0; LEN];
        // As in PNG, the high bit and the line ends show a transfer that took the file for text.
        bytes[..8].copy_from_slice(match self {
            Self::Saved => b"\x89PWF\r\n\x1A\n",
            Self::Log => b"\x89PWL\r\n\x1A\n",
        });
        bytes[8..12].copy_from_slice(&version.to_le_bytes());
        let checksum = crc32fast::hash(&bytes[..12]);
        bytes[12..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    /// Checks the start of a file: at least [`LEN`] bytes, or all that it has.
    pub(super) fn check(self, start: &[u8]) -> Result<()> {
        let (start, own) = (&start[..start.len().min(LEN)], self.preamble());
        if start == own {
            return Ok(());
        }
        let version = if start.len() == LEN { u32_at(start, 8) } else { 0 };
        Err(match Self::of(start) {
            _ if start.is_empty() => Problem::Empty.error("the file is empty"),
            _ if own.starts_with(start) => truncated_header(start.len()),
            None => Problem::NotPolywire.error("this is not a Polywire file"),
            Some(Self::Log) if self == Self::Saved => {
                Problem::WrongKind.error("the file is a log; read it with file::Log::read")
            }
            Some(Self::Saved) if self == Self::Log => {
                Problem::WrongKind.error("the file is a saved value, not a log; read it with polywire::load")
            }
            _ if version > VERSION && start == self.preamble_of(version) => Problem::NewerVersion.error(format_args!(
                "the file has version {version}, which is newer than this release of Polywire reads ({VERSION})"
            )),
            _ if version > VERSION => Problem::Damaged.at(
                0,
                format_args!("the header is damaged: it claims the newer version {version}, but fails its checksum"),
            ),
            _ => damaged_header(),
        })
    }
}

pub(super) fn truncated_header(len: usize) -> crate::Error {
    Problem::Truncated.at(len as u64, "the file is cut short, inside its header")
}

pub(super) fn damaged_header() -> crate::Error {
    Problem::Damaged.at(0, "the header is damaged: it fails its checksum")
}

/// The little-endian number at `offset`, which the caller has checked to be inside `bytes`.
#[inline]
pub(super) fn u32_at(bytes: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(core::array::from_fn(|index| bytes[offset + index]))
}

/// As [`u32_at`].
#[inline]
pub(super) fn u64_at(bytes: &[u8], offset: usize) -> u64 {
    u64::from_le_bytes(core::array::from_fn(|index| bytes[offset + index]))
}
