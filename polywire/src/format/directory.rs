//! A schema store in a directory.

use alloc::{format, vec::Vec};
use core::fmt;
use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use super::{
    SchemaStore,
    checked::{Known, Slot},
};
use crate::{
    Error, Result,
    file::{replace::replace, system::Directory},
};

/// A [`SchemaStore`] that outlives the process: a directory with one file for each schema. Any number
/// of processes may share it, and clones share a cache. Needs the feature `file`.
///
/// ```
/// use polywire::{Format, format::{DirectoryStore, Packed}};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("schemas");
/// let record = Packed::default().with_store(DirectoryStore::open(&path)?).encode(&7_u16)?;
///
/// // Later, in a program whose type has changed.
/// let format = Packed::default().with_store(DirectoryStore::open(&path)?);
/// assert_eq!(format.decode::<u64>(&record)?, 7);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone)]
pub struct DirectoryStore {
    path: PathBuf,
    known: Known,
}

impl DirectoryStore {
    /// Opens the directory, and creates it and its parents if they are missing.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("data/schemas");
    /// polywire::format::DirectoryStore::open(&path)?;
    /// assert!(path.is_dir());
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Io`, with the path, if it is no directory and cannot be made one.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        // Absolute, so that the store stays where it is if the working directory changes.
        let absolute = std::path::absolute(&path).and_then(|path| create_directory(&path).map(|()| path));
        let path = absolute.map_err(|error| naming(path.as_ref(), error.into()))?;
        Ok(Self { path, known: Known::default() })
    }

    fn file(&self, fingerprint: u64) -> PathBuf {
        self.path.join(format!("{fingerprint:016x}.schema"))
    }
}

impl SchemaStore for DirectoryStore {
    fn load(&self, fingerprint: u64) -> Result<Option<Vec<u8>>> {
        let file = self.file(fingerprint);
        self.known.load(fingerprint, || read(&file)).map_err(|error| naming(&file, error))
    }

    fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<()> {
        let file = self.file(fingerprint);
        let write = || {
            let slot = Slot::of(read(&file)?, fingerprint, schema);
            match slot {
                // Processes that race here write the same bytes, so it does not matter who is last.
                Slot::Free => {
                    create_directory(&self.path)?;
                    replace(&file, |file| Ok(file.write_all(schema)?))?;
                }
                // Its writer may have been stopped between the rename and the sync.
                Slot::Same => Directory::open(&self.path)?.sync()?,
                Slot::Taken => {}
            }
            Ok(slot)
        };
        self.known.save(fingerprint, schema, write).map_err(|error| naming(&file, error))
    }
}

impl fmt::Debug for DirectoryStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DirectoryStore").field("path", &self.path).finish_non_exhaustive()
    }
}

fn read(file: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        bytes => Ok(Some(bytes?)),
    }
}

/// A new directory survives a power failure only once its parent is synced.
fn create_directory(path: &Path) -> io::Result<()> {
    let missing = path.ancestors().take_while(|directory| !directory.is_dir()).count();
    fs::create_dir_all(path)?;
    let mut synced = path.ancestors().skip(1).map(|parent| Directory::open(parent)?.sync());
    if missing == 0 {
        // Another process may have only just created it. The parent need not be ours to read.
        _ = synced.next();
    }
    synced.take(missing).collect()
}

fn naming(path: &Path, error: Error) -> Error {
    error.with_hint(&format!("in {}", path.display()))
}
