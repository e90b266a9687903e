//! How long a crate of derived types takes to build, beside the same crate with serde and postcard.

mod source;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::cli::{Fallible, repository};
use crate::harness::least;
use crate::report::Table;
use source::{Library, TYPES};

const LIBRARIES: [Library; 3] = [Library::Serde, Library::Polywire("Orleans"), Library::Polywire("Packed")];

/// A generated crate on disk.
struct Subject {
    directory: PathBuf,
    source: String,
}

impl Subject {
    fn create(library: Library) -> Fallible<Self> {
        let peers = repository().join("benches/peers");
        let directory = peers.join("target/build-time").join(library.name().replace(' ', "-"));
        if directory.exists() {
            fs::remove_dir_all(&directory)?;
        }
        fs::create_dir_all(directory.join("src"))?;
        fs::write(directory.join("Cargo.toml"), library.manifest(repository()))?;
        // The same versions as in the rest of the benchmark.
        fs::copy(peers.join("Cargo.lock"), directory.join("Cargo.lock"))?;
        let subject = Self { directory, source: library.program() };
        subject.touch()?;
        // Downloads are not build time.
        cargo(&subject.directory, &["fetch"])?;
        Ok(subject)
    }

    fn touch(&self) -> Fallible {
        Ok(fs::write(self.directory.join("src/main.rs"), &self.source)?)
    }

    /// Seconds to build the crate and whichever dependencies are not yet built.
    fn build(&self, profile: &str) -> Fallible<f64> {
        self.touch()?;
        let start = Instant::now();
        cargo(&self.directory, &["build", "--profile", profile])?;
        Ok(start.elapsed().as_secs_f64())
    }
}

fn cargo(directory: &Path, arguments: &[&str]) -> Fallible {
    let status = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(arguments)
        .arg("--quiet")
        .current_dir(directory)
        .env("CARGO_TARGET_DIR", directory.join("target"))
        .env("CARGO_INCREMENTAL", "0")
        .status()?;
    if !status.success() {
        return Err(format!("cargo {} failed in {}", arguments[0], directory.display()).into());
    }
    Ok(())
}

pub(crate) fn measure(rounds: u32) -> Fallible<String> {
    let subjects: Vec<_> = LIBRARIES.into_iter().map(Subject::create).collect::<Fallible<_>>()?;
    let build_all = |profile| -> Fallible<Vec<f64>> { subjects.iter().map(|subject| subject.build(profile)).collect() };
    let mut table = Table::new(2, ["Profile", "Library", "With dependencies", "The crate alone", "÷ serde"]);
    for (profile, label) in [("dev", "debug"), ("release", "release")] {
        eprintln!("building in {label}");
        let first = build_all(profile)?;
        for subject in &subjects {
            cargo(&subject.directory, &["run", "--profile", profile])?;
        }
        let again: Vec<_> = (0..rounds).map(|_| build_all(profile)).collect::<Fallible<_>>()?;
        let alone = |index: usize| least(&again.iter().map(|round| round[index]).collect::<Vec<_>>());
        for (index, library) in LIBRARIES.into_iter().enumerate() {
            let mut row = vec![label.into(), library.name().into()];
            row.extend([first[index], alone(index)].map(|seconds| format!("{seconds:.1} s")));
            if library != Library::Serde {
                row.push(format!("{:.2}", alone(index) / alone(0)));
            }
            table.push(row);
        }
    }
    Ok(format!(
        "# Build time\n\n{table}\nA program that encodes and decodes each of {TYPES} derived types, built without \
         incremental compilation: once with its dependencies, then alone (best of {rounds}).\n"
    ))
}
