//! When a lock file is written, and when the test fails.

use alloc::{format, string::String};
use std::{
    ffi::OsString,
    fs,
    io::{self, Write},
    path::Path,
    sync::atomic::{AtomicU32, Ordering},
};

use super::{
    compare::{Report, compare},
    lock::{Lock, says_the_same},
};

/// The formats beyond Orleans and Packed, and whether this program has them.
const OPTIONAL_FORMATS: [(&str, bool); 4] = [
    ("Calltable", cfg!(feature = "calltable")),
    ("BinaryRecords", cfg!(feature = "binary-records")),
    ("AcBinary", cfg!(feature = "acbinary")),
    ("Hyperion", cfg!(feature = "hyperion")),
];

/// What the environment asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// Record a breaking change.
    pub accept: bool,
    /// Never write.
    pub ci: bool,
}

impl Settings {
    /// Reads `POLYWIRE_ACCEPT` and `CI`.
    pub fn from_variables(variable: impl Fn(&str) -> Option<OsString>) -> Self {
        let value = |name| variable(name).unwrap_or_default().to_string_lossy().trim().to_ascii_lowercase();
        Self {
            accept: matches!(&*value("POLYWIRE_ACCEPT"), "1" | "true"),
            ci: !matches!(&*value("CI"), "" | "0" | "false"),
        }
    }
}

/// Brings the file up to date with `new`. Returns what to tell the user, or why the test fails.
pub fn verify(path: &Path, mut new: Lock, settings: Settings) -> Result<String, String> {
    let lock = format!("the schema lock {}", path.display());
    let save = |new: &Lock| replace(path, &new.render()).map_err(|error| format!("cannot write {lock}: {error}"));
    let stored = match fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(format!("cannot read {lock}: {error}")),
        Err(_) if settings.ci => {
            return Err(format!("{lock} is missing, and CI is set; run this test without CI and commit the file"));
        }
        Err(_) => return save(&new).map(|()| format!("polywire: wrote {lock}; commit it\n")),
    };
    let old = Lock::parse(&stored).map_err(|error| {
        format!(
            "{lock} cannot be read: {error}\n\
             Restore it from version control. Deleting it starts afresh, and forgets the retired ids."
        )
    })?;
    let mut report = compare(&old, &mut new).map_err(|error| format!("{lock} cannot be checked: {error}"))?;
    report.keep_formats(|format| !OPTIONAL_FORMATS.contains(&(format, false)));
    if !report.is_compatible() && (settings.ci || !settings.accept) {
        return Err(refusal(&lock, &report, settings));
    }
    if says_the_same(&stored, &new.render()) {
        return Ok(String::new());
    }
    if settings.ci {
        return Err(format!(
            "{lock} is out of date, and CI is set; the change is compatible, \
             so run this test without CI and commit the file\n{report}"
        ));
    }
    let verb = if report.is_compatible() { "updated" } else { "recorded a breaking change in" };
    save(&new).map(|()| format!("polywire: {verb} {lock}; commit it\n{report}"))
}

fn refusal(lock: &str, report: &Report, settings: Settings) -> String {
    let where_to = if settings.ci { " and without CI" } else { "" };
    format!(
        "the type is not compatible with {lock}\n{report}\n\
         If no stored data or running peer is affected, run this test once with POLYWIRE_ACCEPT=1{where_to} \
         to record the change."
    )
}

/// Writes a temporary file and renames it, so that an interrupted run leaves the old lock whole.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    static WRITES: AtomicU32 = AtomicU32::new(0);
    // A rename would replace a symbolic link, not its target.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut draft = path.clone().into_os_string();
    draft.push(format!(".{}-{}.tmp", std::process::id(), WRITES.fetch_add(1, Ordering::Relaxed)));
    let write = |mut file: fs::File| file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    let result = fs::File::create(&draft).and_then(write).and_then(|()| fs::rename(&draft, &path));
    result.inspect_err(|_| _ = fs::remove_file(&draft))
}
