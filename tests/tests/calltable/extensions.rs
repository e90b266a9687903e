//! The bytes of what Polywire adds to the format.

use std::time::Duration;

use polywire::{Polywire, Typed, UnknownFields};
use polywire_tests::{hex, to_hex};

use crate::tabled::{Slot, assert_bytes, decode, encode};

#[test]
fn a_base_nests_under_the_highest_index() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Flat(#[field(0)] u8, #[field(0, sub)] u8);
    #[derive(Polywire, Debug, PartialEq)]
    struct Highest(#[field(65535)] u8);

    assert_bytes(
        Flat(1, 2),
        "02000000  0000 00000000  FFFF 01000000  10000000  02  01000000 0000 00000000 01000000 01",
    );
    assert_bytes(Highest(1), "01000000  FFFF 00000000  01000000  01");
}

#[test]
fn a_value_of_no_bytes_is_padded() {
    assert_bytes(Slot(()), "01000000  0100 00000000  01000000  00");
    assert_bytes(Slot([0_u8; 0]), "01000000  0100 00000000  01000000  00");
}

#[test]
fn a_span_is_exact() {
    assert_bytes(Duration::from_nanos(257), "01010000 00000000 00000000");
}

#[test]
fn a_type_stands_under_the_index_before_its_value() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(200, positional)]
    struct Numbered(u8);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(alias = "n", positional)]
    struct Named(u8);

    assert_bytes(Typed(Numbered(9)), "02000000  FEFF 00000000  FFFF 05000000  06000000  01 C8000000  09");
    assert_bytes(Typed(9_u8), "02000000  FEFF 00000000  FFFF 05000000  06000000  02 0A000000  09");
    assert_bytes(Typed(Named(9)), "02000000  FEFF 00000000  FFFF 02000000  03000000  03 6E  09");
}

#[test]
fn unknown_fields_go_back_to_their_places() {
    #[derive(Polywire)]
    struct Old {
        #[field(1)]
        text: String,
        #[field(unknown)]
        rest: UnknownFields,
    }

    let mut old: Old =
        decode(&hex("03000000  0000 00000000  0100 01000000  0700 05000000  07000000  AA  00000000  BBCC"));
    old.text.push('a');
    assert_eq!(
        to_hex(&encode(&old)),
        to_hex(&hex("03000000  0000 00000000  0100 01000000  0700 06000000  08000000  AA  01000000 61  BBCC"))
    );
}
