//! `save` and `load`.

use std::{fs, path::Path};

use polywire::{
    ErrorKind, Format, Polywire, UnknownFields,
    file::{Options, Problem},
    format::Packed,
    load, save,
};
use polywire_tests::count_allocations;

use crate::{Event, NewEvent, append_all, event, flipped, problem_at, put, scratch, with_version};

fn problem_of(path: &Path, bytes: &[u8]) -> Option<Problem> {
    put(path, bytes);
    problem_at(path, &load::<Event>(path).unwrap_err())
}

fn each_kind_of_file(check: impl Fn(&Path, &[u8])) {
    let (_folder, path) = scratch();
    let all = [
        Options::new(),
        #[cfg(feature = "zstd")]
        Options::new().with_compression(1),
    ];
    for options in all {
        options.save(&path, &event(7)).unwrap();
        assert_eq!(load::<NewEvent>(&path).unwrap(), NewEvent { number: 7, text: "event 7".into(), urgent: true });
        check(&path, &fs::read(&path).unwrap());
    }
}

#[test]
fn a_cut_at_any_byte_is_a_cut() {
    each_kind_of_file(|path, bytes| {
        assert_eq!(problem_of(path, &[]), Some(Problem::Empty));
        (1..bytes.len()).for_each(|len| assert_eq!(problem_of(path, &bytes[..len]), Some(Problem::Truncated), "{len}"));
    });
}

#[test]
fn any_flipped_or_added_byte_is_damage() {
    each_kind_of_file(|path, bytes| {
        for bit in 0..8 * bytes.len() {
            assert_eq!(problem_of(path, &flipped(bytes, bit)), Some(Problem::Damaged), "bit {bit}");
        }
        for added in [&[0][..], &[0; 4096], b"junk", bytes] {
            assert_eq!(problem_of(path, &[bytes, added].concat()), Some(Problem::Damaged));
        }
    });
}

#[test]
fn other_files_are_told_apart() {
    let (folder, path) = scratch();
    assert_eq!(problem_at(&path, &load::<Event>(&path).unwrap_err()), Some(Problem::Missing));
    assert_eq!(load::<Event>(folder.path()).unwrap_err().kind(), ErrorKind::Io);
    append_all(&path, [event(1)]);
    assert_eq!(problem_of(&path, &fs::read(&path).unwrap()), Some(Problem::WrongKind));
    save(&path, &event(1)).unwrap();
    assert_eq!(problem_of(&path, &with_version(&fs::read(&path).unwrap(), 2)), Some(Problem::NewerVersion));
    for other in
        [&b"{}"[..], b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", &[0; 100], &Packed::default().encode(&event(1)).unwrap()]
    {
        assert_eq!(problem_of(&path, other), Some(Problem::NotPolywire));
    }
}

#[test]
fn a_value_of_another_type_is_no_problem_of_the_file() {
    let (_folder, path) = scratch();
    save(&path, &NewEvent { number: u64::MAX, text: String::new(), urgent: false }).unwrap();
    let error = load::<Event>(&path).unwrap_err();
    assert_eq!((error.kind(), error.path(), problem_at(&path, &error)), (ErrorKind::Overflow, "Event.number", None));
    assert_eq!(fs::read(&path).unwrap()[error.offset().unwrap()..], [255, 255, 255, 255, 255, 255, 255, 255, 0, 0]);
}

#[test]
fn a_failed_encode_leaves_the_old_file_and_no_other() {
    let (folder, path) = scratch();
    save(&path, &event(1)).unwrap();
    let cell = std::cell::RefCell::new(0_u8);
    let _borrowed = cell.borrow_mut();
    assert!(save(&path, &(vec![0_u8; 1 << 20], &cell)).is_err());
    assert_eq!((load::<Event>(&path).unwrap(), fs::read_dir(&folder).unwrap().count()), (event(1), 1));
    assert!(save(folder.path(), &event(1)).unwrap_err().to_string().contains("is a directory"));
}

#[test]
fn a_large_value_is_streamed_to_the_bytes_of_packed() {
    let (_folder, path) = scratch();
    let value = ((0..40_000).map(event).collect::<Vec<_>>(), Vec::from_iter(0..1_000_000_u32), 7_u8);
    let used = count_allocations(|| save(&path, &value).unwrap()).1;
    assert!(used.peak < 512 << 10, "{used:?}");
    assert!(fs::read(&path).unwrap().ends_with(&Packed::default().encode(&value).unwrap()));
    assert!(load::<(Vec<Event>, Vec<u32>, u8)>(&path).unwrap() == value);
}

#[test]
fn unknown_fields_survive_an_older_program() {
    #[derive(Polywire)]
    struct Old {
        #[field(0)]
        number: u64,
        #[field(unknown)]
        rest: UnknownFields,
    }

    let (_folder, path) = scratch();
    let new = NewEvent { number: 1, text: "x".repeat(400_000), urgent: false };
    save(&path, &new).unwrap();
    save(&path, &Old { number: 2, ..load(&path).unwrap() }).unwrap();
    assert!(load::<NewEvent>(&path).unwrap() == NewEvent { number: 2, ..new });
}

#[cfg(unix)]
#[test]
fn permissions_and_links_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (folder, path) = scratch();
    let mode_of = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o7777;
    let (link, inner, plain) =
        (folder.path().join("link"), folder.path().join("sub/inner"), folder.path().join("plain"));
    fs::create_dir(folder.path().join("sub")).unwrap();
    symlink("sub/inner", &link).unwrap();
    symlink("../data.pw", &inner).unwrap();
    fs::write(&plain, "").unwrap();

    save(&link, &event(0)).unwrap();
    assert_eq!(mode_of(&path), mode_of(&plain));
    for mode in [0o600, 0o666, 0o444, 0o751] {
        fs::set_permissions(&path, PermissionsExt::from_mode(mode)).unwrap();
        save(&link, &event(mode)).unwrap();
        assert_eq!((mode_of(&path), load::<Event>(&path).unwrap()), (mode, event(mode)));
    }
    assert!(link.is_symlink() && inner.is_symlink());

    let cycle = folder.path().join("cycle");
    symlink("cycle", &cycle).unwrap();
    assert_eq!(save(&cycle, &0_u8).unwrap_err().kind(), ErrorKind::Io);
    save(folder.path().join("n".repeat(255)), &0_u8).unwrap();
}
