//! Paths and OS strings that need an escape, and C strings.

use std::{
    ffi::{CString, OsString},
    os::unix::ffi::OsStringExt,
    path::PathBuf,
};

use polywire::{ErrorKind, Format, format::*};

use crate::folder::Folder;

#[test]
fn os_strings() {
    let (mut folder, orleans) = (Folder::new("os_string"), Orleans::default());
    let path = PathBuf::from(OsString::from_vec(b"caf\xE9/100%\xC3\xA9".into()));
    let quoted = OsString::from("\0bytes:%FF");
    folder.message(&orleans, "bytes", &path);
    folder.message(&orleans, "text", &quoted);
    folder.file("utf16.bin", &orleans.encode("\0utf16:a%D800").unwrap(), &mut |bytes| {
        assert_eq!(orleans.decode::<PathBuf>(bytes).unwrap_err().kind(), ErrorKind::InvalidValue);
    });

    let all = (path, quoted, CString::from(c"\xFFc"));
    folder.message(&orleans, "orleans", &all);
    folder.message(&Packed::default(), "packed", &all);
    folder.message(&Calltable::default(), "calltable", &all);
    folder.message(&BinaryRecords::default(), "binary_records", &all);
    folder.message(&AcBinary::default(), "acbinary", &all);
    folder.message(&Hyperion::default(), "hyperion", &all);
    folder.finish();
}
