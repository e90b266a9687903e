//! Saved values and append-only logs that survive a crash. Needs the feature `file`, on Unix or Windows.
//!
//! [`save`](crate::save) and [`load`](crate::load) keep one value in a file, and a [`Log`] keeps many. Both
//! hold [`Packed`](crate::format::Packed) messages with their schemas, so the types may change between
//! writing and reading, and `polywire inspect` needs only the file.
//!
//! ```
//! use polywire::file::Problem;
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("visits.pw");
//! let visits: u64 = match polywire::load(&path) {
//!     Err(error) if Problem::of(&error) == Some(Problem::Missing) => 0,
//!     loaded => loaded?,
//! };
//! polywire::save(&path, &(visits + 1))?;
//! assert_eq!(polywire::load::<u64>(&path)?, 1);
//! # Ok::<(), polywire::Error>(())
//! ```

mod log;
mod options;
mod preamble;
mod problem;
pub(crate) mod replace;
mod saved;
pub(crate) mod system;

pub use self::{
    log::{Log, Records},
    options::Options,
    problem::Problem,
};

/// What the `polywire` command and the fuzzers need. It is no part of the API and changes without notice.
#[doc(hidden)]
pub mod __tools {
    pub use super::{
        log::{Messages, Record, is_log},
        preamble::FileKind,
        saved::Content,
    };
}
