//! The types behind the golden files, and the checks that the fuzzers and the replay test run on
//! any input. `docs/testing.md` says how to use them.

// Shared by path, so that the fuzzers need not build the kit.
#[path = "../../src/allocations.rs"]
mod allocations;
#[path = "../../src/bytes.rs"]
mod bytes;
mod checks;
pub mod model;
pub mod targets;
#[path = "../../src/types.rs"]
mod types;

use std::{fs, path::PathBuf};

pub use self::{
    allocations::count_allocations,
    bytes::{hex, to_hex},
    checks::stream::framed,
};

/// The folder of one target's golden files.
pub fn golden_folder(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", "golden", name].iter().collect()
}

/// The name and content of each file in a golden folder, by name.
pub fn golden_files(folder: &str) -> Vec<(String, Vec<u8>)> {
    let read = |entry: fs::DirEntry| Ok((entry.file_name().to_string_lossy().into_owned(), fs::read(entry.path())?));
    let files = fs::read_dir(golden_folder(folder)).and_then(|entries| entries.map(|entry| read(entry?)).collect());
    let mut files: Vec<_> = files.expect("readable golden files");
    files.sort();
    files
}
