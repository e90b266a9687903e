//! Paths and OS strings. They are strings on the wire, escaped if they are not Unicode.

mod escape;

use alloc::{borrow::Cow, string::String};
use std::{
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
};

use self::escape::{Unescaped, escape_text, unescape};
use super::{surrogate::unsized_view, surrogate_codec};
use crate::{
    Decode,
    codec::{ReadState, Reader},
    error::{Result, error},
};

#[inline]
fn to_wire(name: &OsStr) -> Result<Cow<'_, str>> {
    name.to_str().map_or_else(|| escape_native(name).map(Cow::Owned), |text| Ok(escape_text(text)))
}

#[cold]
fn escape_native(name: &OsStr) -> Result<String> {
    #[cfg(unix)]
    return Ok(escape::escape_bytes(std::os::unix::ffi::OsStrExt::as_bytes(name)));
    #[cfg(windows)]
    return Ok(escape::escape_wide(&alloc::vec::Vec::from_iter(std::os::windows::ffi::OsStrExt::encode_wide(name))));
    #[cfg(not(any(unix, windows)))]
    return Err(error!(InvalidValue, "{name:?} is not Unicode, which only Unix and Windows can write"));
}

#[inline]
fn from_wire(wire: String) -> Result<OsString> {
    match unescape(&wire) {
        Unescaped::Text(text) if text.len() == wire.len() => Ok(wire.into()),
        Unescaped::Text(text) => Ok(text.into()),
        #[cfg(unix)]
        Unescaped::Bytes(bytes) => Ok(std::os::unix::ffi::OsStringExt::from_vec(bytes)),
        #[cfg(windows)]
        Unescaped::Wide(units) => Ok(std::os::windows::ffi::OsStringExt::from_wide(&units)),
        other => {
            let system = if matches!(other, Unescaped::Bytes(_)) { "Unix" } else { "Windows" };
            Err(error!(InvalidValue, "{wire:?} is a {system} name that is not Unicode, which this system cannot hold"))
        }
    }
}

surrogate_codec! {
    [] OsString as "OsString", String, |name| &**name, |text| from_wire(text);
    [] PathBuf as "PathBuf", String, |path| &**path, |text| from_wire(text).map(PathBuf::from);
}

unsized_view! {
    OsStr, OsString, |name| &*to_wire(name)?;
    Path, PathBuf, |path| &*to_wire(path.as_os_str())?;
}

macro_rules! borrowed {
    ($($type:ident, $owner:ident;)*) => {$(
        impl<'de: 'a, 'a> Decode<'de> for &'a $type {
            fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                match unescape(Decode::decode(reader, slot)?) {
                    Unescaped::Text(text) => Ok($type::new(text)),
                    _ => Err(error!(
                        TypeMismatch,
                        "the name is not Unicode, so `&{}` cannot borrow it; use `{}`", stringify!($type), stringify!($owner)
                    )),
                }
            }

            fn absent(_: &mut ReadState) -> Result<Self> {
                Ok($type::new(""))
            }
        }
    )*};
}

borrowed! {
    OsStr, OsString;
    Path, PathBuf;
}
