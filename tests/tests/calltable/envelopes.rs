//! The rules of an envelope, which hold for fields that are skipped too.

use polywire::{ErrorKind::*, Polywire};
use polywire_tests::hex;

use crate::tabled::{Slot, refusal, unsupported};

#[derive(Polywire, Debug)]
struct Pair(u8, u8);

#[derive(Polywire, Debug)]
struct Nothing;

#[test]
fn a_table_that_breaks_a_rule_is_malformed() {
    for (bytes, offset, rule) in [
        ("02000000  0200 00000000  0100 01000000  02000000  07 08", 10, "indexes"),
        ("02000000  0100 00000000  0100 01000000  02000000  07 08", 10, "indexes"),
        ("02000000  0100 00000000  0200 00000000  02000000  07 08", 4, "offsets"),
        ("02000000  0100 00000000  0200 02000000  02000000  07 08", 10, "offsets"),
        ("02000000  0100 00000000  0200 FFFFFFFF  02000000  07 08", 4, "offsets"),
        ("02000000  0100 01000000  0200 02000000  03000000  00 07 08", 4, "first offset"),
        ("00000000  01000000  07", 4, "without fields"),
    ] {
        for error in [refusal::<Pair>(&hex(bytes)), refusal::<Nothing>(&hex(bytes))] {
            assert_eq!((error.kind(), error.offset()), (Malformed, Some(offset)), "{bytes}: {error}");
            assert!(error.message().contains(rule), "{bytes}: {error}");
        }
    }
    assert_eq!(refusal::<Pair>(&[0xFF; 16]).kind(), UnexpectedEnd);
}

#[test]
fn a_value_fills_its_slot_exactly() {
    let short = refusal::<Slot<String>>(&hex("01000000  0100 00000000  06000000  01000000 61 62"));
    assert_eq!(short.to_string(), "Slot.0 at byte 14: the value takes 5 of the 6 bytes in its slot");
    let long = refusal::<Slot<String>>(&hex("02000000  0100 00000000  0200 05000000  06000000  02000000 61  62"));
    assert_eq!(long.to_string(), "Slot.0 at byte 20: the value needs more than the 5 bytes in its slot");
}

#[derive(Polywire, Debug)]
enum Choice {
    #[schema(1)]
    Zero(#[field(0)] u8),
    #[schema(256)]
    High,
}

#[test]
fn a_variant_id_is_one_byte_under_index_0() {
    for bytes in ["00000000 00000000", "01000000 0100 00000000 01000000 01", "01000000 0000 00000000 02000000 0100"] {
        assert_eq!(refusal::<Choice>(&hex(bytes)).kind(), TypeMismatch, "{bytes}");
    }
    assert!(unsupported(&Choice::High).contains("Calltable format cannot hold the variant id 256"));
    assert!(unsupported(&Choice::Zero(1)).contains("the field id 0 in a variant"));
    assert_eq!(refusal::<Choice>(&hex("01000000 0000 00000000 01000000 01")).kind(), Unsupported);
}

#[test]
fn an_index_has_16_bits() {
    #[derive(Polywire)]
    struct High(#[field(65536)] u8);
    #[derive(Polywire)]
    struct BesideBase(#[field(0)] u8, #[field(65535, sub)] u8);

    assert!(unsupported(&High(1)).starts_with("High.0: the Calltable format cannot hold the field id 65536;"));
    assert!(unsupported(&BesideBase(1, 2)).ends_with("the field id 65535 beside a base"));
}
