//! The types behind the golden files, and the checks that the fuzzers and the replay test run on
//! any input. `docs/testing.md` says how to use them.

// Shared by path, so that the fuzzers need not build the kit.
#[path = "../../src/allocations.rs"]
mod allocations;
#[path = "../../src/bytes.rs"]
mod bytes;
#[cfg(feature = "checks")]
mod checks;
mod files;
pub mod model;
#[cfg(feature = "checks")]
pub mod targets;
#[path = "../../src/types.rs"]
mod types;

use std::path::PathBuf;

#[cfg(feature = "checks")]
pub use self::checks::stream::framed;
pub use self::{
    allocations::count_allocations,
    bytes::{hex, to_hex},
};

/// The window of the golden scopes.
pub const WINDOW: usize = 256;

/// The folder of one target's golden files.
pub fn golden_folder(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", "golden", name].iter().collect()
}

/// The content of a golden file, if it exists.
pub fn golden_file(folder: &str, name: &str) -> Option<Vec<u8>> {
    files::read(&golden_folder(folder).join(name))
}

/// The name and content of each file in a golden folder, by name.
pub fn golden_files(folder: &str) -> Vec<(String, Vec<u8>)> {
    let mut names = files::list(&golden_folder(folder)).expect("a folder of golden files");
    names.sort();
    names.into_iter().map(|name| (name.clone(), golden_file(folder, &name).expect("a readable file"))).collect()
}
