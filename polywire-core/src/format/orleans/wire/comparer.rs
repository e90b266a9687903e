//! .NET's built-in string comparers: `{0: 1 for ordinal or 2 for a culture, 1: options, 2: the culture's id}`.

use super::END;

/// The type name that they are written under, and its hash.
pub(in super::super) const STRING_COMPARER: ([u8; 4], &str) = ([0x31, 0x2C, 0xD4, 0x2E], "StringComparer");

/// The body of an ordinal comparer, or of one for the invariant culture, whose id is 127.
pub(in super::super) const fn string_comparer_body(ordinal: bool, ignore_case: bool) -> &'static [u8] {
    match (ordinal, ignore_case) {
        (true, false) => &[0x00, 0x03, 0x01, 0x01, END],
        (true, true) => &[0x00, 0x03, 0x01, 0x03, END],
        (false, false) => &[0x00, 0x05, 0x01, 0x01, 0x01, 0xFA, 0x03, END],
        (false, true) => &[0x00, 0x05, 0x01, 0x03, 0x01, 0xFA, 0x03, END],
    }
}
