//! Finds the whole frames of a log, and the damage between them.

use std::{
    io::{self, Read, Seek, SeekFrom},
    vec::Vec,
};

use super::frame::{ESCAPE, HEADER_LEN, Header, MARKER, MARKERS, MAX_SCHEMA_LEN, RECORD, SCHEMA};
use crate::{
    Error, Result,
    file::{
        Problem,
        preamble::{self, FileKind},
    },
};

const WINDOW_LEN: u64 = 64 << 10;
/// A crash can leave a new file as one block of zeros, and this allows for large blocks.
const MAX_ZEROED_LEN: u64 = 128 << 10;
const FIRST_FRAME: u64 = preamble::LEN as u64;

/// A buffer over any part of a file.
struct Window<R> {
    input: R,
    /// The file's length when reading began. Stopping there keeps a reader from chasing a writer for ever.
    len: u64,
    start: u64,
    bytes: Vec<u8>,
}

impl<R: Read + Seek> Window<R> {
    /// The bytes from `offset` on: at least `wanted`, unless the file ends first.
    #[inline]
    fn at(&mut self, offset: u64, wanted: usize) -> io::Result<&[u8]> {
        if offset < self.start || offset + wanted as u64 > self.start + self.bytes.len() as u64 {
            self.fill(offset)?;
        }
        Ok(&self.bytes[(offset - self.start) as usize..])
    }

    #[cold]
    fn fill(&mut self, offset: u64) -> io::Result<()> {
        let len = self.len.saturating_sub(offset).min(WINDOW_LEN);
        self.bytes.clear();
        self.bytes.reserve_exact(len as usize);
        self.start = offset;
        self.input.seek(SeekFrom::Start(offset))?;
        self.input.by_ref().take(len).read_to_end(&mut self.bytes).map(drop)
    }
}

/// The state of a log's preamble.
pub(super) enum Start {
    Whole,
    /// A crash interrupted the creation of the log: there is part of a preamble, and then only zeros.
    Unfinished,
    /// Whole frames follow all the same.
    Damaged(Error),
}

pub(super) enum Step {
    Frame {
        offset: u64,
        header: Header,
    },
    /// Bytes that are no frame, with a whole frame after them.
    Damage {
        offset: u64,
        len: u64,
    },
    /// No whole frame follows [`Scanner::position`].
    End,
}

pub(super) struct Scanner<R> {
    window: Window<R>,
    pub position: u64,
    /// The end of the last record or damage. A writer may take back what follows, but nothing before.
    settled: u64,
    /// The payload of the last frame, if it is a schema or a record within `max_record_len`.
    pub payload: Vec<u8>,
    pub max_record_len: usize,
}

impl<R: Read + Seek> Scanner<R> {
    pub(super) fn new(mut input: R, max_record_len: usize) -> io::Result<Self> {
        let window = Window { len: input.seek(SeekFrom::End(0))?, input, start: 0, bytes: Vec::new() };
        Ok(Self { window, position: 0, settled: 0, payload: Vec::new(), max_record_len })
    }

    pub(super) fn len(&self) -> u64 {
        self.window.len
    }

    /// Moves to a place where a frame begins.
    pub(super) fn move_to(&mut self, position: u64) {
        (self.position, self.settled) = (position, position);
    }

    /// Reads the preamble, and moves past it.
    pub(super) fn start(&mut self) -> Result<Start> {
        let first = self.window.at(0, preamble::LEN)?;
        let matching = first.iter().zip(FileKind::Log.preamble()).take_while(|(found, own)| **found == *own).count();
        let is_zeroed = first.iter().take(preamble::LEN).all(|&byte| byte == 0);
        let Err(error) = FileKind::Log.check(first) else {
            self.move_to(FIRST_FRAME);
            return Ok(Start::Whole);
        };
        // A large file of nothing but zeros is more likely someone else's, such as a disk image.
        if (matching > 0 || self.window.len <= MAX_ZEROED_LEN) && self.is_zero_from(matching as u64)? {
            return Ok(Start::Unfinished);
        }
        // Only a file with some sign of being a log is searched, since an archive of one has frames too.
        let (next, error) = match Problem::of(&error) {
            Some(Problem::Damaged) => (self.search(1)?, error),
            Some(Problem::NotPolywire) if is_zeroed || self.frame_at(FIRST_FRAME)?.is_some() => match self.search(1)? {
                None => (None, error),
                next => (next, preamble::damaged_header()),
            },
            _ => (None, error),
        };
        let Some(next) = next else { return Err(error) };
        self.move_to(next);
        Ok(Start::Damaged(error))
    }

    fn is_zero_from(&mut self, mut offset: u64) -> io::Result<bool> {
        loop {
            match self.window.at(offset, 1)? {
                [] => return Ok(true),
                bytes if bytes.iter().any(|&byte| byte != 0) => return Ok(false),
                bytes => offset += bytes.len() as u64,
            }
        }
    }

    pub(super) fn next(&mut self) -> io::Result<Step> {
        let mut offset = self.position;
        let mut has_reread = false;
        loop {
            if let Some(header) = self.frame_at(offset)? {
                let end = offset + HEADER_LEN as u64 + u64::from(header.len);
                if header.kind != SCHEMA {
                    self.settled = end;
                } else if end <= self.position {
                    // Being read again, and already returned.
                    offset = end;
                    continue;
                }
                self.position = end;
                return Ok(Step::Frame { offset, header });
            }
            let Some(next) = self.search(offset + 1)? else { return Ok(Step::End) };
            if has_reread {
                self.move_to(next);
                return Ok(Step::Damage { offset, len: next - offset });
            }
            // A writer may have cut off a tail and appended in its place since the window was filled. It wrote the
            // frame just found after everything before it, so a second look sees what is really there.
            (offset, has_reread) = (self.settled, true);
            self.window.bytes.clear();
        }
    }

    /// Where the first whole frame from `offset` on begins.
    fn search(&mut self, mut offset: u64) -> io::Result<Option<u64>> {
        loop {
            let bytes = self.window.at(offset, HEADER_LEN)?;
            if bytes.len() < HEADER_LEN {
                return Ok(None);
            }
            match MARKERS.find(bytes) {
                None => offset += (bytes.len() - (MARKER.len() - 1)) as u64,
                Some(found) if self.frame_at(offset + found as u64)?.is_some() => {
                    return Ok(Some(offset + found as u64));
                }
                Some(found) => offset += found as u64 + 1,
            }
        }
    }

    /// The header at `offset`, if a whole frame is there. Giving up at the next frame's marker keeps a search
    /// linear, however many false headers there are.
    fn frame_at(&mut self, offset: u64) -> io::Result<Option<Header>> {
        let Some(header) = Header::parse(self.window.at(offset, HEADER_LEN)?) else { return Ok(None) };
        let (mut at, mut left) = (offset + HEADER_LEN as u64, header.len as usize);
        if at + left as u64 > self.window.len {
            return Ok(None);
        }
        let is_kept = match header.kind {
            RECORD => left <= self.max_record_len,
            kind => kind == SCHEMA && left <= MAX_SCHEMA_LEN,
        };
        self.payload.clear();
        if is_kept {
            self.payload.try_reserve_exact(left)?;
        }

        let mut checksum = crc32fast::Hasher::new();
        while left > 0 {
            let wanted = left.min(MARKER.len() + 1);
            let bytes = self.window.at(at, wanted)?;
            if bytes.len() < wanted {
                return Ok(None);
            }
            let (bytes, is_last) = (&bytes[..bytes.len().min(left)], bytes.len() >= left);
            let (data_len, stored_len) = match MARKERS.find(bytes).map(|found| found + MARKER.len()) {
                None if is_last => (bytes.len(), bytes.len()),
                Some(after) if bytes.get(after) == Some(&ESCAPE) => (after, after + 1),
                Some(after) if is_last || after < bytes.len() => return Ok(None),
                // The window may end inside a marker, or between one and its escape.
                _ => (bytes.len() - MARKER.len(), bytes.len() - MARKER.len()),
            };
            checksum.update(&bytes[..stored_len]);
            if is_kept {
                self.payload.extend_from_slice(&bytes[..data_len]);
            }
            (at, left) = (at + stored_len as u64, left - stored_len);
        }
        Ok((checksum.finalize() == header.checksum).then_some(header))
    }
}
