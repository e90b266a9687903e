//! `DirectoryStore`.

use std::{fs, io::Read};

use polywire::{
    ErrorKind, Format,
    format::{DirectoryStore, MemoryStore, Packed, SchemaStore},
};
use polywire_store_tests::*;
use tempfile::tempdir;

#[test]
fn it_caches_checks_and_repairs() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("made/on/demand");
    check_contract(
        || DirectoryStore::open(&path).unwrap(),
        |fingerprint, bytes| fs::write(path.join(format!("{fingerprint:016x}.schema")), bytes).unwrap(),
    );
}

#[test]
fn it_reads_a_file_made_by_the_specification() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("97f4046ed74f8fae.schema"), [0x26, 1, 4, 0, 1, 3, 1, 7]).unwrap();
    let record = [0x10, 0xAE, 0x8F, 0x4F, 0xD7, 0x6E, 0x04, 0xF4, 0x97, 1, 0, 0xFF, 0xFF];
    let format = Packed::default().with_store(DirectoryStore::open(folder.path()).unwrap());
    assert_eq!(format.decode::<(u8, u8, i64)>(&record).unwrap(), (0, 0, -1));
}

#[test]
fn processes_write_at_once() {
    write_if_child(|path| DirectoryStore::open(path).unwrap());
    let folder = tempdir().unwrap();
    let path = folder.path().join("a/b");
    for child in [(); 3].map(|()| spawn_writer("processes_write_at_once", &path)) {
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(read_records(&output.stderr, DirectoryStore::open(&path).unwrap()), 126);
    }
    assert_eq!(fs::read_dir(path).unwrap().count(), 126);
}

#[test]
fn a_killed_writer_has_saved_the_schema_of_every_record() {
    write_if_child(|path| DirectoryStore::open(path).unwrap());
    for records in 1..30 {
        let folder = tempdir().unwrap();
        let mut child = spawn_writer("a_killed_writer_has_saved_the_schema_of_every_record", folder.path());
        let mut bytes = vec![0; records * RECORD_LEN];
        child.stderr.as_mut().unwrap().read_exact(&mut bytes).unwrap();
        child.kill().unwrap();
        bytes.extend(child.wait_with_output().unwrap().stderr);

        let store = DirectoryStore::open(folder.path()).unwrap();
        assert!(read_records(&bytes, store.clone()) >= records);
        for entry in fs::read_dir(folder.path()).unwrap() {
            if let Some(name) = entry.unwrap().file_name().to_str().unwrap().strip_suffix(".schema") {
                assert!(store.load(u64::from_str_radix(name, 16).unwrap()).unwrap().is_some());
            }
        }
    }
}

#[test]
fn a_failure_names_the_path_and_gives_no_record() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("schemas");
    let format = Packed::default().with_store(DirectoryStore::open(&path).unwrap());
    fs::remove_dir(&path).unwrap();
    fs::write(&path, "in the way").unwrap();
    for error in [DirectoryStore::open(&path).unwrap_err(), format.encode(&7_u16).unwrap_err()] {
        assert!(error.kind() == ErrorKind::Io && error.message().contains(path.to_str().unwrap()), "{error}");
    }

    fs::remove_file(&path).unwrap();
    let record = format.encode(&7_u16).unwrap();
    assert_eq!(Packed::default().with_store(DirectoryStore::open(&path).unwrap()).decode::<u64>(&record).unwrap(), 7);
}

#[test]
fn a_record_without_its_file_has_an_unknown_schema() {
    let folder = tempdir().unwrap();
    let record = Packed::default().with_store(MemoryStore::new()).encode(&7_u16).unwrap();
    let format = Packed::default().with_store(DirectoryStore::open(folder.path()).unwrap());
    assert_eq!(format.decode::<u64>(&record).unwrap_err().kind(), ErrorKind::UnknownSchema);
}
