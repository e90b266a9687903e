use std::path::Path;

use super::{Log, Records, saved};
use crate::{DecodeOwned, Encode, Format, Limits, Registry, Result, format::Packed};

/// Limits, a registry and compression, for saved files and logs.
///
/// ```
/// use polywire::{Limits, file::Options};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("state.pw");
/// let options = Options::new().with_limits(Limits::default().with_memory(1 << 30));
/// options.save(&path, &[1_u8, 2][..])?;
/// assert_eq!(options.load::<Vec<u32>>(&path)?, [1, 2]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    registry: Registry,
    /// The zstd level.
    pub(super) compression: Option<i32>,
}

impl Options {
    /// The default limits, no registry and no compression.
    ///
    /// ```
    /// assert!(polywire::file::Options::new().load::<u8>("no such file").is_err());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the limits. [`frame`](Limits::frame) bounds a record of a log, and not a saved file.
    ///
    /// ```
    /// use polywire::{ErrorKind, Limits, file::Options};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("state.pw");
    /// let small = Options::new().with_limits(Limits::default().with_memory(1024).with_memory_per_input_byte(0));
    /// assert_eq!(small.save(&path, &vec![0_u64; 1000]).unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the types that may stand behind a `dyn Trait`.
    ///
    /// ```
    /// use polywire::{Registry, file::Options};
    ///
    /// trait Setting: polywire::Dynamic + std::fmt::Display {}
    /// polywire::dynamic!(dyn Setting);
    /// impl Setting for i32 {}
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("setting.pw");
    /// let mut registry = Registry::new();
    /// polywire::register!(registry, dyn Setting: i32)?;
    /// let options = Options::new().with_registry(registry);
    /// options.save::<dyn Setting>(&path, &5)?;
    /// assert_eq!(options.load::<Box<dyn Setting>>(&path)?.to_string(), "5");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn with_registry(self, registry: Registry) -> Self {
        Self { registry, ..self }
    }

    /// Compresses saved files with zstd, at a level from 1 (fast) to 22 (small); 0 is zstd's default. Needs
    /// the feature `zstd`. Loading needs no option, and logs are not compressed.
    ///
    /// The memory limit grows with the size of the file, not of what it unpacks to. A value that would shrink
    /// so far that it could not be loaded is saved uncompressed; raise [`Limits::memory`] to avoid that.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("state.pw");
    /// polywire::file::Options::new().with_compression(3).save(&path, &"ab".repeat(5000))?;
    /// assert!(std::fs::metadata(&path)?.len() < 200);
    /// assert_eq!(polywire::load::<String>(&path)?.len(), 10_000);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[cfg(feature = "zstd")]
    #[must_use]
    pub fn with_compression(self, level: i32) -> Self {
        Self { compression: Some(level), ..self }
    }

    /// [`save`](crate::save) with these options.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("state.pw");
    /// polywire::file::Options::new().save(&path, "hi")?;
    /// assert!(std::fs::read(&path)?.ends_with(b"hi"));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn save<T: Encode + ?Sized>(&self, path: impl AsRef<Path>, value: &T) -> Result<()> {
        let path = path.as_ref();
        saved::save(self, path, value).map_err(|error| error.in_file(&path.display()))
    }

    /// [`load`](crate::load) with these options.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("state.pw");
    /// polywire::save(&path, "hi")?;
    /// assert_eq!(polywire::file::Options::new().load::<String>(&path)?, "hi");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn load<T: DecodeOwned>(&self, path: impl AsRef<Path>) -> Result<T> {
        let path = path.as_ref();
        saved::load(self, path).map_err(|error| error.in_file(&path.display()))
    }

    /// [`Log::open`] with these options.
    ///
    /// ```
    /// use polywire::{ErrorKind, Limits, file::Options};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// let mut log = Options::new().with_limits(Limits::default().with_frame(100)).open_log(&path)?;
    /// assert_eq!(log.append(&[0_u8; 200]).unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn open_log(&self, path: impl AsRef<Path>) -> Result<Log> {
        let path = path.as_ref();
        Log::open_with(self, path).map_err(|error| error.in_file(&path.display()))
    }

    /// [`Log::read`] with these options.
    ///
    /// ```
    /// use polywire::file::{Log, Options};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("events.pw");
    /// Log::open(&path)?.append(&7_u8)?;
    /// assert_eq!(Options::new().read_log::<u8>(&path)?.next().transpose()?, Some(7));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn read_log<T: DecodeOwned>(&self, path: impl AsRef<Path>) -> Result<Records<T>> {
        let path = path.as_ref();
        Records::open(self, path).map_err(|error| error.in_file(&path.display()))
    }

    pub(super) fn format(&self) -> Packed {
        Packed::default().with_limits(self.limits).with_registry(self.registry.clone())
    }
}
