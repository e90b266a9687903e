//! Saved files and logs, on the real file system.

mod golden;
mod limits;
mod log;
#[cfg(unix)]
mod processes;
mod saved;

use std::{
    fs,
    path::{Path, PathBuf},
};

use polywire::{
    DecodeOwned, Encode, Polywire,
    file::{Log, Problem},
};
use tempfile::TempDir;

#[derive(Polywire, Clone, Debug, PartialEq)]
struct Event {
    #[field(0)]
    number: u32,
    #[field(1)]
    text: String,
}

/// A later version of [`Event`].
#[derive(Polywire, Clone, Debug, PartialEq)]
struct NewEvent {
    #[field(0)]
    number: u64,
    #[field(1)]
    text: String,
    #[field(2, default = true)]
    urgent: bool,
}

fn event(number: u32) -> Event {
    Event { number, text: format!("event {number}") }
}

/// A new directory, and a path in it.
fn scratch() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.pw");
    (folder, path)
}

fn len_of(path: &Path) -> usize {
    fs::metadata(path).unwrap().len() as usize
}

/// Replaces a file without truncating it, which would make some file systems flush it.
fn put(path: &Path, bytes: &[u8]) {
    _ = fs::remove_file(path);
    fs::write(path, bytes).unwrap();
}

/// Appends the values, and returns where each ends.
fn append_all<T: Encode>(path: &Path, values: impl IntoIterator<Item = T>) -> Vec<usize> {
    let mut log = Log::open(path).unwrap();
    let append = |value| log.append(&value).and_then(|()| log.flush()).map(|()| len_of(path)).unwrap();
    values.into_iter().map(append).collect()
}

/// The records of a log, and the offsets of its damage.
fn read_all<T: DecodeOwned>(path: &Path) -> (Vec<T>, Vec<usize>) {
    let (mut records, mut damage) = (Vec::new(), Vec::new());
    for record in Log::read(path).unwrap() {
        match record {
            Ok(record) => records.push(record),
            Err(error) => {
                assert_eq!(problem_at(path, &error), Some(Problem::Damaged), "{error}");
                damage.push(error.offset().unwrap());
            }
        }
    }
    (records, damage)
}

/// The problem behind an error, which must name the path.
fn problem_at(path: &Path, error: &polywire::Error) -> Option<Problem> {
    assert!(error.to_string().starts_with(&format!("{}: ", path.display())), "{error}");
    Problem::of(error)
}

fn flipped(bytes: &[u8], bit: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[bit / 8] ^= 1 << (bit % 8);
    bytes
}

/// Sets a file's version, as a later release would.
fn with_version(bytes: &[u8], version: u8) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[8] = version;
    let checksum = crc32fast::hash(&bytes[..12]);
    bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
    bytes
}
