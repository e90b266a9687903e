//! Buffers frames and writes them at the end of a log, so that a failure loses none that were accepted.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    vec::Vec,
};

use crate::file::system;

const BUFFER_LEN: usize = 64 << 10;
const MAX_RESERVED: u64 = 4 << 20;

/// Frames wait in the buffer only while the file is known to have room for them. So it is the append that
/// does not fit which fails, and not a later flush of appends that had succeeded.
pub(super) struct Appender {
    file: File,
    /// Where in the file the buffer goes.
    written: u64,
    /// Accepted bytes, and after them any that are staged.
    buffer: Vec<u8>,
    accepted: usize,
    /// How far disk space has been reserved.
    reserved: u64,
    /// How far frames may be accepted without asking the system again.
    room: u64,
    /// Whether the file goes on past `written`, with the remains of a failed append.
    has_remains: bool,
    has_failed_sync: bool,
}

impl Appender {
    /// Takes a locked file of `len` bytes.
    pub(super) fn new(file: File, len: u64) -> Self {
        let buffer = Vec::new();
        Self {
            file,
            written: len,
            buffer,
            accepted: 0,
            reserved: 0,
            room: 0,
            has_remains: false,
            has_failed_sync: false,
        }
    }

    /// The length of the log, with what is buffered.
    pub(super) fn len(&self) -> u64 {
        self.written + self.accepted as u64
    }

    /// The buffer, to add frames to. Unless [`Self::accept`] follows, as after an error or a panic, they are dropped.
    #[inline]
    pub(super) fn stage(&mut self) -> &mut Vec<u8> {
        self.buffer.truncate(self.accepted);
        &mut self.buffer
    }

    /// The buffer, with what has been staged.
    pub(super) fn staged(&mut self) -> &mut Vec<u8> {
        &mut self.buffer
    }

    /// Adds the staged frames to the log, all or none.
    #[inline]
    pub(super) fn accept(&mut self) -> io::Result<()> {
        if self.buffer.len() > BUFFER_LEN || self.written + self.buffer.len() as u64 > self.room {
            self.write_accepted()?;
            if self.buffer.len() > BUFFER_LEN || !self.make_room() {
                return self.write_staged();
            }
        }
        self.accepted = self.buffer.len();
        Ok(())
    }

    fn make_room(&mut self) -> bool {
        let (end, limit) = (self.written + self.buffer.len() as u64, system::file_size_limit());
        if end > self.reserved && end <= limit {
            let wanted = limit.min(end + end.clamp(BUFFER_LEN as u64, MAX_RESERVED));
            if system::reserve(&self.file, self.written, wanted - self.written) {
                self.reserved = wanted;
            }
        }
        self.room = self.reserved.min(limit);
        end <= self.room
    }

    /// After a failure the rest stays in the buffer, and the next call goes on with it.
    fn write_accepted(&mut self) -> io::Result<()> {
        // Until this succeeds, the next append must not be accepted unchecked.
        self.room = 0;
        if self.has_failed_sync {
            return Err(io::Error::other(
                "an earlier sync failed, so what the file holds is unknown; open the log again",
            ));
        }
        self.remove_remains()?;
        if self.accepted > 0 {
            self.file.seek(SeekFrom::Start(self.written))?;
        }
        while self.accepted > 0 {
            match self.file.write(&self.buffer[..self.accepted]) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(len) => {
                    self.buffer.drain(..len);
                    (self.written, self.accepted) = (self.written + len as u64, self.accepted - len);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn write_staged(&mut self) -> io::Result<()> {
        let result = self.file.seek(SeekFrom::Start(self.written)).and_then(|_| self.file.write_all(&self.buffer));
        if result.is_ok() {
            self.written += self.buffer.len() as u64;
        } else {
            self.has_remains = true;
            // If this fails too, it is tried again before the next write.
            _ = self.remove_remains();
        }
        self.buffer.clear();
        self.buffer.shrink_to(16 * BUFFER_LEN);
        result
    }

    fn remove_remains(&mut self) -> io::Result<()> {
        if self.has_remains {
            self.file.set_len(self.written)?;
            // Truncating frees the reserved space too.
            (self.has_remains, self.reserved) = (false, 0);
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.stage();
        self.write_accepted()
    }

    pub(super) fn sync(&mut self) -> io::Result<()> {
        self.flush()?;
        // Linux reports a failed write-back once and then counts the pages as clean, so a second sync would
        // succeed without having written them.
        self.file.sync_data().inspect_err(|_| self.has_failed_sync = true)
    }
}

impl Drop for Appender {
    fn drop(&mut self) {
        _ = self.flush();
        if self.reserved > self.written {
            // Gives the reserved space back.
            _ = self.file.metadata().and_then(|metadata| self.file.set_len(metadata.len()));
        }
        system::unlock(&self.file);
    }
}
