//! The escapes of paths and OS strings.

use std::ffi::OsString;

use polywire::{from_slice, to_vec};

/// No two strings may read as one name, and no two names be written as one string.
pub fn check(input: &[u8]) -> bool {
    #[cfg(unix)]
    {
        let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(input);
        assert_eq!(from_slice::<OsString>(&to_vec(name).unwrap()).unwrap(), name);
    }
    let Ok(name) = from_slice::<OsString>(input) else { return false };
    assert_eq!(from_slice::<String>(&to_vec(&name).unwrap()).unwrap(), from_slice::<String>(input).unwrap());
    true
}
