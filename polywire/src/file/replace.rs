//! Replaces a file atomically: write a temporary file beside it, sync that, rename it, sync the directory.

use std::{
    fs::{self, File, Metadata},
    io,
    path::Path,
};

use tempfile::NamedTempFile;

use super::system::{self, Directory};
use crate::{Error, Result};

const PREFIX: &str = ".polywire-";
const SUFFIX: &str = ".tmp";
const RANDOM_LEN: usize = 12;

/// How many entries of a directory are searched for leftovers, so that a huge one does not slow each save.
const MAX_SEARCHED: usize = 1000;

/// Gives `path` the content that `write` produces. After a crash or an error at any point, `path` holds the
/// old content or the new, whole. The caller adds the path to the error.
pub(crate) fn replace(path: &Path, write: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    // The system follows the links first, so that its rules on whose links may be followed apply.
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        old => Some(old?),
    };
    old.iter().try_for_each(system::require_regular)?;
    let path = system::follow_links(path)?;
    let parent = system::directory_of(&path);
    // Opened now, so that a failure comes before anything has changed.
    let directory = Directory::open(parent)?;
    remove_leftovers(parent);

    let mut temporary = create_temporary(parent, old.is_some())?;
    write(temporary.as_file_mut())?;
    old.iter().try_for_each(|old| copy_permissions(old, temporary.as_file()))?;
    // Without this the rename could reach the disk before the content does.
    temporary.as_file().sync_all()?;
    temporary.persist(&path).map_err(io::Error::from)?;
    directory.sync().map_err(|error| {
        Error::from(error).with_hint("the file was replaced, but a power failure may bring the old one back")
    })
}

/// Creates a temporary file and locks it, which tells [`remove_leftovers`] that its writer is alive.
#[cfg_attr(not(unix), allow(unused_variables))]
fn create_temporary(parent: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(PREFIX).rand_bytes(RANDOM_LEN).suffix(SUFFIX);
    // A new file gets the umask's permissions. A replacement stays private until it has the old file's.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if is_private { 0o600 } else { 0o666 }));
    loop {
        let temporary = builder.tempfile_in(parent)?;
        // Between creating and locking, another process may have taken it for a leftover. Where locks do
        // not work, nothing is ever taken for one.
        if system::try_lock(temporary.as_file()).unwrap_or(true) && temporary.path().try_exists()? {
            return Ok(temporary);
        }
    }
}

/// Removes the temporary files of writers that were killed. A failure only leaves them for later.
fn remove_leftovers(parent: &Path) {
    let is_temporary = |name: &str| {
        name.strip_prefix(PREFIX)
            .and_then(|rest| rest.strip_suffix(SUFFIX))
            .is_some_and(|random| random.len() == RANDOM_LEN)
    };
    for entry in fs::read_dir(parent).into_iter().flatten().take(MAX_SEARCHED).flatten() {
        if !entry.file_name().to_str().is_some_and(is_temporary) || !entry.file_type().is_ok_and(|kind| kind.is_file())
        {
            continue;
        }
        let Ok(file) = File::open(entry.path()) else { continue };
        if system::try_lock(&file).unwrap_or(false) {
            _ = fs::remove_file(entry.path());
        }
    }
}

fn copy_permissions(old: &Metadata, new: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root can give a file away, but any member of the old group can keep that.
        _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    }
    // File systems without permissions, such as FAT, may refuse the call.
    if new.metadata()?.permissions() == old.permissions() { Ok(()) } else { new.set_permissions(old.permissions()) }
}
