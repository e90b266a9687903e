//! When the lock file is written, and what the environment changes.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use polywire::{
    __private::Describe,
    schema::__tools::{Lock, Settings, verify},
};

use crate::{lock_of, pool::*, text::encodings};

const LOCAL: Settings = Settings { accept: false, ci: false };
const ACCEPT: Settings = Settings { accept: true, ci: false };
const CI: Settings = Settings { accept: false, ci: true };

/// A path in a folder that does not exist yet.
fn fresh(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("locks").join(name);
    _ = fs::remove_dir_all(&folder);
    folder.join("type.lock")
}

fn run<T: Describe>(path: &Path, settings: Settings) -> Result<String, String> {
    verify(path, Lock::of::<T>(), settings)
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn a_lock_is_written_updated_defended_and_overruled() {
    let path = fresh("life");
    assert!(run::<Xy>(&path, LOCAL).unwrap().starts_with("polywire: wrote"));
    assert_eq!(read(&path), lock_of::<Xy>());
    assert_eq!(run::<Xy>(&path, LOCAL).unwrap(), "");

    assert!(run::<X>(&path, LOCAL).unwrap().starts_with("polywire: updated"));
    let retired = read(&path);
    let refusal = run::<Xy>(&path, LOCAL).unwrap_err();
    assert!(refusal.contains("Xy.y: the id 1 is reused") && refusal.contains("POLYWIRE_ACCEPT=1"), "{refusal}");
    assert_eq!(read(&path), retired);

    assert!(run::<Xy>(&path, ACCEPT).unwrap().starts_with("polywire: recorded a breaking change"));
    assert_eq!(read(&path), lock_of::<Xy>());
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1, "a draft was left behind");
}

#[test]
fn nothing_is_written_in_ci() {
    let path = fresh("ci");
    assert!(run::<X>(&path, CI).unwrap_err().contains("is missing"));
    assert!(!path.exists());
    run::<X>(&path, LOCAL).unwrap();
    assert_eq!(run::<X>(&path, CI).unwrap(), "");
    assert!(run::<Xy>(&path, CI).unwrap_err().contains("is out of date"));
    assert!(run::<Record>(&path, Settings { accept: true, ci: true }).unwrap_err().contains("is not compatible"));
    assert_eq!(read(&path), lock_of::<X>());
}

#[test]
fn a_lock_in_another_encoding_is_up_to_date() {
    let path = fresh("encodings");
    run::<Xy>(&path, LOCAL).unwrap();
    for bytes in encodings(&lock_of::<Xy>()) {
        fs::write(&path, &bytes).unwrap();
        assert_eq!(run::<Xy>(&path, CI).unwrap(), "");
    }
}

#[test]
fn a_damaged_lock_is_never_overwritten() {
    let path = fresh("damaged");
    run::<X>(&path, LOCAL).unwrap();
    fs::write(&path, "polywire_lock 1\nroot X\n").unwrap();
    assert!(run::<X>(&path, ACCEPT).unwrap_err().contains("cannot be read: line 2: the lock is cut short"));
    assert_eq!(read(&path), "polywire_lock 1\nroot X\n");
    assert!(run::<X>(path.parent().unwrap(), LOCAL).unwrap_err().starts_with("cannot read"));
}

#[test]
fn a_reader_never_sees_half_a_lock() {
    let path = fresh("threads");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for _ in 0..10 {
                    run::<Holder<u32>>(&path, LOCAL).unwrap();
                    run::<Holder<Option<u32>>>(&path, LOCAL).unwrap();
                }
            });
        }
    });
    assert_eq!(read(&path), lock_of::<Holder<Option<u32>>>());
}

#[test]
fn a_variable_can_be_set_to_off() {
    let settings = |value: &str| Settings::from_variables(|_| Some(value.into()));
    assert_eq!(["", "0", "False"].map(settings), [LOCAL; 3]);
    assert_eq!(["1", "TRUE", "1 "].map(settings), [Settings { accept: true, ci: true }; 3]);
    assert_eq!(settings("woodpecker"), CI);
}

/// Runs itself as a child, whose environment no other test shares.
#[test]
fn assert_compatible_obeys_the_environment() {
    if let Some(path) = std::env::var_os("LOCK_UNDER_TEST") {
        return polywire::schema::assert_compatible::<Holder<u32>>(path);
    }
    let path = fresh("environment");
    let child = |variables: &[(&str, &str)]| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", "file::assert_compatible_obeys_the_environment"]).env("LOCK_UNDER_TEST", &path);
        let output =
            command.env_remove("CI").env_remove("POLYWIRE_ACCEPT").envs(variables.iter().copied()).output().unwrap();
        (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    assert!(!child(&[("CI", "true")]).0 && !path.exists());
    assert!(child(&[]).0 && child(&[("CI", "true")]).0);

    fs::write(&path, lock_of::<Holder<u64>>()).unwrap();
    let (passed, output) = child(&[]);
    assert!(
        passed && output.contains("risk: Holder<u32>.value: the type changed from u64 to u32; narrowing"),
        "{output}"
    );

    fs::write(&path, lock_of::<Holder<i32>>()).unwrap();
    let (passed, output) = child(&[]);
    assert!(!passed && output.contains("signedness") && output.contains("file.rs"), "{output}");
    assert!(child(&[("POLYWIRE_ACCEPT", "1")]).0);
    assert_eq!(read(&path), lock_of::<Holder<u32>>());
}
