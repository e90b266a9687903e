//! Schema locks: a test that fails when a type changes in a way that breaks its data. Needs the
//! feature `std`.
//!
//! A lock is a text file that records a type's schema and its retired ids. Commit it, and review its
//! diffs as you would a database migration. It covers every type inside the one that you name.
//!
//! ```
//! #[derive(polywire::Polywire)]
//! struct Order {
//!     #[field(0)] id: u64,
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let lock = folder.path().join("order.lock");
//! # std::fs::write(&lock, "polywire_lock 1\nroot Order\n\nstruct Order\n  field 0 id: u64\n\nend\n")?;
//! polywire::schema::assert_compatible::<Order>(&lock);
//! assert!(std::fs::read_to_string(&lock)?.contains("field 0 id: u64"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod compare;
mod guard;
mod layers;
mod lock;
mod text;

use std::{io::Write, path::Path};

use crate::Describe;

/// What the `polywire` command needs. It is no part of the API and changes without notice.
#[doc(hidden)]
pub mod __tools {
    pub use super::{
        compare::{Direction, Finding, Report, Severity, compare, describe, weight},
        guard::{Settings, verify},
        layers::core_of,
        lock::{Lock, MAX_LOCK_LEN, answers_to},
        text::{decode_text, escape, is_unsafe_to_show, quote},
    };
}

/// Compares `T` with the lock file at `path`, which belongs in version control. Call it in a test.
///
/// | The lock is | Result | With `CI` set |
/// |---|---|---|
/// | missing | it is written | panics |
/// | up to date | nothing | nothing |
/// | behind a compatible change | it is updated, and any risks are printed | panics |
/// | behind a breaking change | panics; with `POLYWIRE_ACCEPT=1` it is updated | panics |
///
/// A relative path starts at the working directory, which under `cargo test` is the package's root.
///
/// ```
/// use polywire::{Polywire, schema::assert_compatible};
///
/// #[derive(Polywire)]
/// struct Order {
///     #[field(0)] id: i64,
/// }
///
/// // The lock remembers `id` as unsigned.
/// let folder = tempfile::tempdir()?;
/// let lock = folder.path().join("order.lock");
/// std::fs::write(&lock, "polywire_lock 1\nroot Order\nstruct Order\nfield 0 id: u64\nend")?;
///
/// let panic = std::panic::catch_unwind(|| assert_compatible::<Order>(&lock)).unwrap_err();
/// assert!(panic.downcast_ref::<String>().unwrap().contains("breaking: Order.id"));
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Panics
///
/// As the table says, naming each field, the direction that breaks and the fix; and if the lock
/// cannot be read or written.
#[track_caller]
pub fn assert_compatible<T: Describe + ?Sized>(path: impl AsRef<Path>) {
    let settings = guard::Settings::from_variables(|name| std::env::var_os(name));
    match guard::verify(path.as_ref(), lock::Lock::of::<T>(), settings) {
        // Not `eprint!`, which the test harness hides when the test passes.
        Ok(notice) => _ = std::io::stderr().write_all(notice.as_bytes()),
        Err(message) => panic!("{message}"),
    }
}
