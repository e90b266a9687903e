//! The operations on files that differ between operating systems.

use std::{
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
};

/// Follows symbolic links to the name that holds the file, or that would hold it.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    // As many as Linux follows.
    const MAX_LINKS: usize = 40;

    let mut path = path.to_path_buf();
    for _ in 0..=MAX_LINKS {
        if !path.is_symlink() {
            return Ok(path);
        }
        path = directory_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

pub(crate) fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(super) fn require_regular(metadata: &Metadata) -> io::Result<()> {
    match metadata.file_type() {
        kind if kind.is_file() => Ok(()),
        kind if kind.is_dir() => Err(io::Error::new(io::ErrorKind::IsADirectory, "this is a directory, not a file")),
        _ => Err(io::Error::new(io::ErrorKind::InvalidInput, "this is not a regular file")),
    }
}

/// A directory, opened to be synced: syncing a file does not make its name durable.
pub(crate) struct Directory(Option<File>);

impl Directory {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        // Windows has no documented way to sync a directory.
        cfg!(unix).then(|| File::open(path)).transpose().map(Self)
    }

    pub(crate) fn sync(&self) -> io::Result<()> {
        match self.0.as_ref().map_or(Ok(()), File::sync_all) {
            // `EINVAL` and `ENOTSUP` mean that the file system has no such operation.
            Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
            result => result,
        }
    }
}

/// Opens or creates a file as its only writer, or gives `None` if it has one. Readers are not kept out.
pub(super) fn open_exclusively(path: &Path) -> io::Result<Option<File>> {
    let mut options = File::options();
    options.read(true).write(true).create(true).truncate(false);
    #[cfg(windows)]
    {
        // A Windows lock would keep readers out too, and a share mode does not.
        const FILE_SHARE_READ: u32 = 1;
        const ERROR_SHARING_VIOLATION: i32 = 32;
        match std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, FILE_SHARE_READ).open(path) {
            Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => Ok(None),
            file => file.map(Some),
        }
    }
    #[cfg(not(windows))]
    {
        let file = options.open(path)?;
        Ok(try_lock(&file)?.then_some(file))
    }
}

/// Takes an exclusive advisory lock, unless another handle has it.
pub(super) fn try_lock(file: &File) -> io::Result<bool> {
    match flock(file, true) {
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(false),
        result => result.map(|()| true),
    }
}

/// Releases the lock. Closing is not enough: a child process that is just being started shares the lock.
pub(super) fn unlock(file: &File) {
    _ = flock(file, false);
}

#[allow(unreachable_code, unused_variables)]
fn flock(file: &File, lock: bool) -> io::Result<()> {
    #[cfg(not(any(windows, target_os = "espidf", target_os = "horizon", target_os = "solaris", target_os = "vita")))]
    {
        use rustix::fs::FlockOperation::{NonBlockingLockExclusive, Unlock};
        return Ok(rustix::fs::flock(file, if lock { NonBlockingLockExclusive } else { Unlock })?);
    }
    Err(io::Error::new(io::ErrorKind::Unsupported, "this system has no advisory file locks"))
}

/// The largest file that this process may write.
pub(super) fn file_size_limit() -> u64 {
    #[cfg(any(target_os = "linux", target_os = "android", target_os = "macos", target_os = "freebsd"))]
    if let Some(limit) = rustix::process::getrlimit(rustix::process::Resource::Fsize).current {
        return limit;
    }
    u64::MAX
}

/// Sets disk space aside without changing the file's length. Gives `false` only if there is known to be
/// none; where the system cannot reserve, it gives `true`.
#[allow(unused_variables)]
pub(super) fn reserve(file: &File, start: u64, len: u64) -> bool {
    #[cfg(any(target_os = "linux", target_os = "android"))]
    {
        use rustix::{fs::FallocateFlags, io::Errno};
        if let Err(Errno::NOSPC | Errno::DQUOT | Errno::FBIG) =
            rustix::fs::fallocate(file, FallocateFlags::KEEP_SIZE, start, len)
        {
            return false;
        }
    }
    true
}
