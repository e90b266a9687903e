//! Files and standard input.

mod guess;
mod pasted;

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

pub use guess::{Encoding, message};
use polywire::schema::__tools::{Lock, MAX_LOCK_LEN};

/// Stops an endless input, such as a device, before memory runs out.
pub const MAX_MESSAGE_LEN: usize = 1 << 30;

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn one_standard_input(first: &Path, second: &Path) -> Result<(), String> {
    if is_standard_input(first) && is_standard_input(second) {
        return Err("only one of the two files can be `-`, standard input".into());
    }
    Ok(())
}

/// Opens a file that can be read twice, unlike a pipe.
pub fn open_regular(path: &Path) -> Option<File> {
    (!is_standard_input(path) && path.is_file()).then(|| File::open(path).ok())?
}

pub fn read(path: &Path, max_len: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut read_from = |source: &mut dyn Read| source.take(max_len as u64 + 1).read_to_end(&mut bytes);
    if is_standard_input(path) {
        read_from(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read_from(&mut file))
    }
    .map_err(|error| format!("cannot read {}: {error}", name(path)))?;
    if bytes.len() > max_len { Err(format!("{} is larger than {} MiB", name(path), max_len >> 20)) } else { Ok(bytes) }
}

pub fn read_lock(path: &Path) -> Result<Lock, String> {
    Lock::parse(&read(path, MAX_LOCK_LEN)?).map_err(|error| format!("{}: {error}", name(path)))
}
