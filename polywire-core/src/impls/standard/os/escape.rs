//! Paths and OS strings that are not Unicode, spelled as strings. `docs/formats/paths.md` is the specification.

use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::fmt::Write;

const BYTES: &str = "\0bytes:";
const WIDE: &str = "\0utf16:";
/// Goes before Unicode text that would otherwise be read as an escape.
const TEXT: &str = "\0text:";

/// What a string on the wire stands for.
#[derive(Debug, PartialEq)]
pub(super) enum Unescaped<'a> {
    Text(&'a str),
    /// Bytes that are not UTF-8.
    Bytes(Vec<u8>),
    /// Code units that are not UTF-16.
    Wide(Vec<u16>),
}

#[inline]
pub(super) fn escape_text(text: &str) -> Cow<'_, str> {
    if text.starts_with('\0') && parse(text.trim_start_matches(TEXT)).is_some() {
        return Cow::Owned(format!("{TEXT}{text}"));
    }
    Cow::Borrowed(text)
}

pub(super) fn escape_bytes(bytes: &[u8]) -> String {
    let mut escaped = String::from(BYTES);
    for chunk in bytes.utf8_chunks() {
        escaped.push_str(&chunk.valid().replace('%', "%25"));
        chunk.invalid().iter().for_each(|byte| _ = write!(escaped, "%{byte:02X}"));
    }
    escaped
}

pub(super) fn escape_wide(units: &[u16]) -> String {
    let mut escaped = String::from(WIDE);
    for letter in char::decode_utf16(units.iter().copied()) {
        match letter {
            Ok('%') => escaped.push_str("%0025"),
            Ok(letter) => escaped.push(letter),
            Err(error) => _ = write!(escaped, "%{:04X}", error.unpaired_surrogate()),
        }
    }
    escaped
}

#[inline]
pub(super) fn unescape(text: &str) -> Unescaped<'_> {
    if !text.starts_with('\0') {
        return Unescaped::Text(text);
    }
    match (parse(text.trim_start_matches(TEXT)), text.strip_prefix(TEXT)) {
        (None, _) => Unescaped::Text(text),
        (Some(_), Some(quoted)) => Unescaped::Text(quoted),
        (Some(native), None) => native,
    }
}

/// Accepts only what the `escape_` functions make of something that is not Unicode, so that every
/// other string remains an ordinary path.
#[cold]
fn parse(text: &str) -> Option<Unescaped<'static>> {
    if let Some(body) = text.strip_prefix(BYTES) {
        let bytes = code_units(body, str::bytes, |digits| u8::from_str_radix(digits, 16).ok())?;
        return (core::str::from_utf8(&bytes).is_err() && escape_bytes(&bytes) == text)
            .then_some(Unescaped::Bytes(bytes));
    }
    let units = code_units(text.strip_prefix(WIDE)?, str::encode_utf16, |digits| u16::from_str_radix(digits, 16).ok())?;
    (String::from_utf16(&units).is_err() && escape_wide(&units) == text).then_some(Unescaped::Wide(units))
}

/// Reads `%` and the hex digits of one unit as that unit, and all else as `literal` does.
fn code_units<'a, U, I: Iterator<Item = U>>(
    body: &'a str,
    literal: fn(&'a str) -> I,
    hex: fn(&str) -> Option<U>,
) -> Option<Vec<U>> {
    let mut parts = body.split('%');
    let mut units: Vec<U> = literal(parts.next()?).collect();
    for part in parts {
        let (digits, rest) = part.split_at_checked(2 * size_of::<U>())?;
        units.push(hex(digits)?);
        units.extend(literal(rest));
    }
    Some(units)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_names_keep_their_unpaired_surrogates() {
        let units = [0x61, 0xD800, 0x25, 0xD83D, 0xDE00, 0xDC00];
        assert_eq!(escape_wide(&units), "\0utf16:a%D800%0025\u{1F600}%DC00");
        assert_eq!(unescape(&escape_wide(&units)), Unescaped::Wide(units.into()));
    }
}
