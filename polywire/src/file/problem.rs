use core::{error::Error as _, fmt};
use std::io;

use crate::{Error, ErrorKind};

/// What is wrong with a file itself, as opposed to the value in it.
///
/// ```
/// use polywire::file::Problem;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("notes.txt");
/// std::fs::write(&path, "buy milk")?;
/// let error = polywire::load::<String>(&path).unwrap_err();
/// assert_eq!(Problem::of(&error), Some(Problem::NotPolywire));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Problem {
    /// The file, or its directory, does not exist. The error's kind is `Io`.
    Missing,
    /// It has no bytes. The kind is `UnexpectedEnd`.
    Empty,
    /// Its end is missing. The kind is `UnexpectedEnd`.
    Truncated,
    /// It fails a checksum, or has bytes after its end. The kind is `Malformed`.
    Damaged,
    /// It is a log where a saved file was expected, or the reverse. The kind is `TypeMismatch`.
    WrongKind,
    /// A later release wrote it in a layout that this one does not know. The kind is `Unsupported`.
    NewerVersion,
    /// It is some other file. The kind is `Malformed`.
    NotPolywire,
    /// Another writer has the log open. The kind is `Io`.
    Locked,
}

impl Problem {
    /// The problem behind an error of this module, if the file is at fault.
    ///
    /// ```
    /// use polywire::file::Problem;
    ///
    /// let error = polywire::load::<u8>("no such file").unwrap_err();
    /// assert_eq!(Problem::of(&error), Some(Problem::Missing));
    /// ```
    pub fn of(error: &Error) -> Option<Self> {
        let source = error.source()?;
        match source.downcast_ref::<io::Error>() {
            // An adapter's own `NotFound` has a path, and must not pass for a missing file.
            Some(cause) => {
                (cause.kind() == io::ErrorKind::NotFound && error.path().is_empty()).then_some(Self::Missing)
            }
            None => source.downcast_ref().copied(),
        }
    }

    #[cold]
    pub(super) fn error(self, message: impl fmt::Display) -> Error {
        let kind = match self {
            Self::Missing | Self::Locked => ErrorKind::Io,
            Self::Empty | Self::Truncated => ErrorKind::UnexpectedEnd,
            Self::Damaged | Self::NotPolywire => ErrorKind::Malformed,
            Self::WrongKind => ErrorKind::TypeMismatch,
            Self::NewerVersion => ErrorKind::Unsupported,
        };
        Error::new(kind, message).with_source(self)
    }

    #[cold]
    pub(super) fn at(self, offset: u64, message: impl fmt::Display) -> Error {
        self.error(message).in_stream(offset)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Missing => "missing file",
            Self::Empty => "empty file",
            Self::Truncated => "truncated file",
            Self::Damaged => "damaged file",
            Self::WrongKind => "wrong kind of Polywire file",
            Self::NewerVersion => "file of a newer version",
            Self::NotPolywire => "not a Polywire file",
            Self::Locked => "locked file",
        })
    }
}

impl core::error::Error for Problem {}
