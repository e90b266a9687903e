//! An append-only log: a preamble, then frames. `docs/formats/log.md` specifies it.

mod appender;
mod frame;
mod messages;
mod records;
mod scanner;
mod schemas;

use core::fmt;
use std::{
    io::{Seek, Write},
    path::{Path, PathBuf},
};

use self::{
    appender::Appender,
    scanner::{Scanner, Start, Step},
    schemas::SchemasWritten,
};
pub use self::{
    messages::{Messages, Record, is_log},
    records::Records,
};
use super::{
    Options, Problem,
    preamble::{self, FileKind},
    system::{self, Directory},
};
use crate::{__private::Footprint, DecodeOwned, Encode, Error, Limits, Result, format::Packed};

/// The writer of an append-only file of records. Programs with different versions of the record type may
/// append in turn, and each reads all of it.
///
/// A log has one writer at a time and any number of readers. Appends are buffered: readers see them after
/// [`flush`](Self::flush), and they are durable after [`sync`](Self::sync). Dropping the log flushes it, but
/// cannot report an error.
///
/// ```
/// use polywire::file::Log;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("events.pw");
/// let mut log = Log::open(&path)?;
/// log.append("opened")?;
/// log.append("closed")?;
/// log.sync()?;
///
/// let events: Vec<String> = Log::read(&path)?.collect::<Result<_, _>>()?;
/// assert_eq!(events, ["opened", "closed"]);
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Log {
    appender: Appender,
    schemas: SchemasWritten,
    format: Packed,
    limits: Limits,
    path: PathBuf,
    bytes_cut: u64,
    first_damage: Option<u64>,
}

impl Log {
    /// Creates the log, or checks every frame of it and cuts off the tail that a crash has left: whatever
    /// follows the last whole frame. Damage before that stays as it is, and appends go after it.
    ///
    /// ```
    /// use polywire::file::{Log, Problem};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// let _log = Log::open(&path)?;
    /// assert_eq!(Problem::of(&Log::open(&path).unwrap_err()), Some(Problem::Locked));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Io`, or a [`Problem`] if another writer has the log or the file is no log. After a `Problem` the file
    /// is unchanged.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Options::new().open_log(path)
    }

    /// Reads the records that the log holds now. It takes no lock, changes nothing, and ends cleanly at the tail
    /// of a crash or of an append in progress.
    ///
    /// ```
    /// use polywire::file::Log;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// Log::open(&path)?.append(&7_u8)?;
    /// for event in Log::read::<u64>(&path)? {
    ///     assert_eq!(event?, 7);
    /// }
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Io`, or a [`Problem`] if the file is missing or no log. Damage is an item of [`Records`].
    pub fn read<T: DecodeOwned>(path: impl AsRef<Path>) -> Result<Records<T>> {
        Options::new().read_log(path)
    }

    /// Adds a record.
    ///
    /// ```
    /// use polywire::file::Log;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// Log::open(&path)?.append("first")?;
    /// Log::open(&path)?.append("second")?;
    /// assert_eq!(Log::read::<String>(&path)?.count(), 2);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Format::encode`](crate::Format::encode), `LimitExceeded` for a record that a reader with the same
    /// limits would refuse, or `Io`. The log is then as it was, and usable.
    pub fn append<T: Encode + ?Sized>(&mut self, value: &T) -> Result<()> {
        let mut append = || {
            let names_id = self.schemas.names_id::<T>()?;
            let buffer = self.appender.stage();
            let start = buffer.len();
            buffer.extend_from_slice(&[0; frame::HEADER_LEN]);
            let footprint = self.format.encode_metered(value, buffer)?;
            self.finish_append(start, names_id, footprint)
        };
        append().map_err(|error| self.located(error))
    }

    /// Hands what has been appended to the operating system. Readers then see it, and it survives the end of
    /// this process, though not a power failure.
    ///
    /// ```
    /// use polywire::file::Log;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// let mut log = Log::open(&path)?;
    /// log.append("hi")?;
    /// log.flush()?;
    /// assert_eq!(Log::read::<String>(&path)?.count(), 1);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Io`. The records stay buffered, and it can be called again.
    pub fn flush(&mut self) -> Result<()> {
        self.appender.flush().map_err(|error| self.located(error.into()))
    }

    /// Flushes, and waits until everything that has been appended is on the disk.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// let mut log = polywire::file::Log::open(&path)?;
    /// log.append("paid")?;
    /// log.sync()?;
    /// assert!(std::fs::read(&path)?.ends_with(b"paid"));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`flush`](Self::flush). If the system's sync itself fails, it may have dropped the records since the last
    /// one, and every call fails until the log is opened again.
    pub fn sync(&mut self) -> Result<()> {
        self.appender.sync().map_err(|error| self.located(error.into()))
    }

    /// How many bytes opening cut off the end of the file.
    ///
    /// ```
    /// use polywire::file::Log;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// Log::open(&path)?.append("hi")?;
    /// std::fs::write(&path, [std::fs::read(&path)?, vec![0; 120]].concat())?;
    /// assert_eq!(Log::open(&path)?.bytes_cut(), 120);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn bytes_cut(&self) -> u64 {
        self.bytes_cut
    }

    /// The offset of the first damage that opening found before a whole frame, and so left in place.
    ///
    /// ```
    /// use polywire::file::Log;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// Log::open(&path)?.append("hi")?;
    /// let mut bytes = std::fs::read(&path)?;
    /// bytes[20] ^= 1;
    /// std::fs::write(&path, bytes)?;
    /// assert_eq!(Log::open(&path)?.first_damage(), Some(16));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn first_damage(&self) -> Option<u64> {
        self.first_damage
    }

    pub(super) fn open_with(options: &Options, path: &Path) -> Result<Self> {
        let mut file = system::open_exclusively(path)?
            .ok_or_else(|| Problem::Locked.error("the log is locked by another writer"))?;
        system::require_regular(&file.metadata()?)?;
        let directory = Directory::open(system::directory_of(&system::follow_links(path)?))?;

        let (mut scanner, mut schemas) = (Scanner::new(&file, 0)?, SchemasWritten::default());
        let start = scanner.start()?;
        let mut first_damage = matches!(start, Start::Damaged(_)).then_some(0);
        loop {
            match scanner.next()? {
                Step::Frame { offset, header } if header.kind == frame::SCHEMA => {
                    schemas.found(offset, header, &scanner.payload)
                }
                Step::Frame { .. } => {}
                Step::Damage { offset, .. } => _ = first_damage.get_or_insert(offset),
                Step::End => break,
            }
        }

        let (mut len, bytes_cut) = (scanner.position, scanner.len() - scanner.position);
        if bytes_cut > 0 {
            file.set_len(len)?;
        }
        if let Start::Unfinished = start {
            file.rewind()?;
            file.write_all(&FileKind::Log.preamble())?;
            len = preamble::LEN as u64;
        }
        // No frame may reach the disk before the preamble or the cut does. Both syncs are needed even if nothing
        // changed here, since the last writer may have been killed just before its own.
        file.sync_all()?;
        directory.sync()?;

        let (appender, format) = (Appender::new(file, len), options.format().with_store(schemas.store.clone()));
        Ok(Self { appender, schemas, format, limits: options.limits, path: path.into(), bytes_cut, first_damage })
    }

    /// Frames the message that has been staged after `start`, and accepts it.
    fn finish_append(&mut self, start: usize, names_id: u32, footprint: Footprint) -> Result<()> {
        let (offset, limits) = (self.appender.len(), &self.limits);
        let buffer = self.appender.staged();
        let message = &buffer[start + frame::HEADER_LEN..];
        footprint.check(limits.memory_for(message.len()), limits.stack)?;
        let key = (preamble::u64_at(message, frame::FINGERPRINT_OFFSET), names_id);
        frame::seal(buffer, start, frame::RECORD, names_id, limits.frame)?;

        let schema_frames = self.schemas.frames_due(key, offset, limits)?;
        if schema_frames.is_empty() {
            return Ok(self.appender.accept()?);
        }
        buffer.splice(start..start, schema_frames.iter().copied());
        self.appender.accept()?;
        self.schemas.written(key, offset, schema_frames.len());
        Ok(())
    }

    #[cold]
    fn located(&self, error: Error) -> Error {
        error.in_file(&self.path.display())
    }
}

impl fmt::Debug for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Log").field("path", &self.path).finish_non_exhaustive()
    }
}
