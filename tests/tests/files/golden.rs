//! The files in `tests/golden/file` and `tests/golden/log`, and the examples of the specifications.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use polywire::{load, save};
use polywire_tests::to_hex;

use crate::{Event, NewEvent, append_all, event, read_all, scratch};

/// The path of a golden file. With `POLYWIRE_ADD_GOLDEN` set, one that is new is copied from `written`.
fn golden(name: &str, written: &Path) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("golden").join(name);
    if env::var_os("POLYWIRE_ADD_GOLDEN").is_some() && !path.exists() {
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::copy(written, &path)).unwrap();
    }
    path
}

fn unchanged_golden(name: &str, written: &Path) -> PathBuf {
    let path = golden(name, written);
    assert_eq!(to_hex(&fs::read(written).unwrap()), to_hex(&fs::read(&path).unwrap()), "{name}");
    path
}

/// The bytes of a page's example: what stands before the `|` in the lines of its `text` block.
fn example_in(page: &str) -> String {
    let block = page.split("```text").nth(1).unwrap().split("```").next().unwrap();
    block.lines().flat_map(|line| line.split('|').next().unwrap().split_whitespace()).collect::<Vec<_>>().join(" ")
}

#[test]
fn saved_files() {
    let (_folder, path) = scratch();
    save(&path, &[event(1), event(2)][..]).unwrap();
    assert_eq!(load::<Vec<Event>>(unchanged_golden("file/events.pw", &path)).unwrap(), [event(1), event(2)]);
    save(&path, &7_u8).unwrap();
    assert_eq!(load::<u8>(unchanged_golden("file/number.pw", &path)).unwrap(), 7);
    assert_eq!(to_hex(&fs::read(&path).unwrap()), example_in(include_str!("../../../docs/formats/file.md")));
}

/// Only read, since another release of zstd may compress differently.
#[test]
fn compressed_file() {
    let (_folder, path) = scratch();
    let events: Vec<_> = (0..50).map(event).collect();
    #[cfg(feature = "zstd")]
    polywire::file::Options::new().with_compression(3).save(&path, &events).unwrap();
    match load::<Vec<Event>>(golden("file/compressed.pw", &path)) {
        Ok(loaded) => assert_eq!(loaded, events),
        Err(error) => assert!(!cfg!(feature = "zstd") && error.message().contains("feature `zstd`"), "{error}"),
    }
}

#[test]
fn logs() {
    let (folder, path) = scratch();
    append_all(&path, [event(0), event(1)]);
    append_all(&path, [NewEvent { number: 2, text: "event 2".into(), urgent: false }]);
    assert_eq!(read_all(&unchanged_golden("log/versions.pw", &path)), (vec![event(0), event(1), event(2)], vec![]));

    let path = folder.path().join("escape");
    append_all(&path, [0x0157_50F7_u32]);
    assert_eq!(read_all(&unchanged_golden("log/escape.pw", &path)), (vec![0x0157_50F7_u64], vec![]));
    let (bytes, example) =
        (to_hex(&fs::read(&path).unwrap()), example_in(include_str!("../../../docs/formats/log.md")));
    // The page shows the schema frame once.
    let schema_frame =
        format!(" F7 50 57 02{}", example.split(" F7 50 57 02").nth(1).unwrap().split(" F7 50 57 01").next().unwrap());
    assert_eq!(bytes, example.replace(&schema_frame, &schema_frame.repeat(2)));
}
