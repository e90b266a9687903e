//! Paths, OS strings and C strings. `docs/formats/paths.md` is the specification.

use std::{
    borrow::Cow,
    ffi::{CStr, CString, OsStr, OsString},
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use polywire::{ErrorKind, Format, Polywire, Schema, from_slice, to_vec};
use polywire_tests::each_format;

/// The string that a path is written as.
fn spelling(path: impl AsRef<Path>) -> String {
    from_slice(&to_vec(path.as_ref()).unwrap()).unwrap()
}

fn path_of(spelling: &str) -> polywire::Result<OsString> {
    from_slice::<PathBuf>(&to_vec(spelling).unwrap()).map(PathBuf::into_os_string)
}

#[test]
fn unicode_is_a_plain_string() {
    // None of those with a prefix is exactly what an escape would be.
    for text in [
        "",
        "a/é%FF",
        "\0abstract",
        "\0bytes:a",
        "\0bytes:%ff",
        "\0bytes:%FF%41",
        "\0bytes:%F",
        "\0text:a",
        "\0utf16:%0041",
    ] {
        assert_eq!((spelling(text), path_of(text).unwrap()), (text.into(), text.into()));
    }
    let fingerprints =
        [Schema::of::<PathBuf>(), Schema::of::<OsString>(), Schema::of::<Box<Path>>(), Schema::of::<Cow<OsStr>>()];
    assert_eq!(fingerprints.map(|schema| schema.fingerprint()), [Schema::of::<String>().fingerprint(); 4]);
}

#[test]
fn unicode_that_looks_like_an_escape_is_quoted() {
    for text in ["\0bytes:%FF", "\0text:\0bytes:%FF", "\0utf16:%D800"] {
        let quoted = format!("\0text:{text}");
        assert_eq!((spelling(text), path_of(&quoted).unwrap()), (quoted.clone(), text.into()));
        assert_eq!(from_slice::<&Path>(&to_vec(&quoted).unwrap()).unwrap().as_os_str(), text);
    }
}

#[test]
fn a_name_from_another_system_is_an_error() {
    let (foreign, system) = if cfg!(windows) { ("\0bytes:a%FF", "Unix") } else { ("\0utf16:a%D800", "Windows") };
    let error = path_of(foreign).unwrap_err();
    assert!(error.kind() == ErrorKind::InvalidValue && error.to_string().contains(system), "{error}");
}

#[derive(Polywire, Debug, PartialEq)]
struct Names(
    Vec<PathBuf>,
    OsString,
    CString,
    (Box<Path>, Rc<Path>, Cow<'static, Path>),
    (Arc<OsStr>, Cow<'static, OsStr>),
    (Box<CStr>, Arc<CStr>, Cow<'static, CStr>),
);

fn names(name: &OsStr) -> Names {
    let (path, c) = (Path::new(name), c"\xFFc");
    let paths = (path.into(), path.into(), path.to_owned().into());
    Names(
        vec!["a".into(), path.into()],
        name.into(),
        c.into(),
        paths,
        (name.into(), name.to_owned().into()),
        (c.into(), c.into(), c.into()),
    )
}

fn round_trip(format: &impl Format, name: &OsStr) {
    assert_eq!(format.decode::<Names>(&format.encode(&names(name)).unwrap()).unwrap(), names(name));
}

#[test]
fn every_owner_round_trips_and_has_an_empty_value() {
    #[derive(Polywire)]
    struct Nothing {}

    each_format!(round_trip, "a/é".as_ref());
    let empty: Names = from_slice(&to_vec(&Nothing {}).unwrap()).unwrap();
    assert_eq!((&*empty.3.1, &*empty.4.0, &*empty.5.0), (Path::new(""), OsStr::new(""), c""));
}

#[cfg(unix)]
#[test]
fn bytes_that_are_not_utf8_are_exact() {
    use std::os::unix::ffi::OsStrExt;

    let name = OsStr::from_bytes(b"caf\xE9/100%\xC3\xA9\xC3");
    assert_eq!(spelling(name), "\0bytes:caf%E9/100%25é%C3");
    each_format!(round_trip, name);
    let error = from_slice::<&Path>(&to_vec(name).unwrap()).unwrap_err();
    assert!(error.kind() == ErrorKind::TypeMismatch && error.to_string().contains("`PathBuf`"), "{error}");

    let pieces: [&[u8]; 10] =
        [b"\0bytes:", b"\0text:", b"\0utf16:", b"%", b"FF", b"%D800", b"\xFF", b"\xC3", b"\xA9", b"a"];
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..5000 {
        let bytes = Vec::from_iter((0..rng.u8(..6)).flat_map(|_| rng.choice(pieces).unwrap().iter().copied()));
        assert_eq!(path_of(&spelling(OsStr::from_bytes(&bytes))).unwrap().as_bytes(), bytes);
    }
}

#[test]
fn a_c_string_is_its_bytes_without_the_nul() {
    assert_eq!(to_vec(c"\xFFa").unwrap(), [0x40, 0x05, 0xFF, b'a']);
    let error = from_slice::<CString>(&[0x40, 0x05, b'a', 0]).unwrap_err();
    assert!(error.kind() == ErrorKind::InvalidValue && error.to_string().contains("NUL at byte 1"), "{error}");
}

#[test]
fn a_reference_borrows() {
    #[derive(Polywire)]
    struct Entry<'a>(&'a Path, &'a OsStr);

    let bytes = to_vec(&("dir", "name")).unwrap();
    let Entry(path, name) = from_slice(&bytes).unwrap();
    assert_eq!((path, name), (Path::new("dir"), OsStr::new("name")));
    assert!(bytes.as_ptr_range().contains(&name.as_encoded_bytes().as_ptr()));
}
