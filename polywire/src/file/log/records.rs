use core::{fmt, iter::FusedIterator, marker::PhantomData};
use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

use super::Messages;
use crate::{
    DecodeOwned, Result,
    file::{Options, system},
};

/// The records of a log, from [`Log::read`](super::Log::read). It holds one at a time.
///
/// An `Err` is damage, or a record that cannot be decoded, and the next item is the next whole record. Only
/// an error in reading the file, of the kind `Io`, is the last item.
///
/// ```
/// use polywire::file::Log;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("events.pw");
/// let mut log = Log::open(&path)?;
/// [1_u16, 300, 2].iter().try_for_each(|number| log.append(number))?;
/// log.sync()?;
/// let records: Vec<_> = Log::read::<u8>(&path)?.map(Result::ok).collect();
/// assert_eq!(records, [Some(1), None, Some(2)]);
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Records<T> {
    messages: Messages<File>,
    path: PathBuf,
    item: PhantomData<fn() -> T>,
}

impl<T> Records<T> {
    pub(in crate::file) fn open(options: &Options, path: &Path) -> Result<Self> {
        // Checked first, since opening a pipe would block.
        system::require_regular(&fs::metadata(path)?)?;
        Ok(Self { messages: Messages::new(File::open(path)?, options, false)?, path: path.into(), item: PhantomData })
    }
}

impl<T: DecodeOwned> Iterator for Records<T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let value = self.messages.next_record()?.and_then(|record| self.messages.decode(record));
        Some(value.map_err(|error| error.in_file(&self.path.display())))
    }
}

impl<T: DecodeOwned> FusedIterator for Records<T> {}

impl<T> fmt::Debug for Records<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("path", &self.path).finish_non_exhaustive()
    }
}
