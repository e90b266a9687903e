//! The bytes of what Polywire adds to the format.

use std::time::Duration;

use polywire::{Polywire, Typed, UnknownFields, with::Ticks};
use polywire_tests::hex;

use crate::{
    KEY_1,
    tabled::{assert_bytes, decode, encode, unsupported},
};

#[test]
fn a_base_nests_under_the_highest_key() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Flat(#[field(1)] u8, #[field(0, sub)] u8);

    assert_bytes(
        Flat(1, 2),
        &format!(
            "20000000 00000000 7a4463a978ae7b6e7b46254898b1aa3e 02000000 00000000
             00000000 01000000  FFFFFFFF 2A000000  01 02
             20000000 00000000 {KEY_1} 01000000 00000000  01000000 01000000  01 01"
        ),
    );
}

#[test]
fn a_record_without_keys_has_the_numbers_of_all_sections_first() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    struct Base(u8, String);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    struct Derived(#[field(base)] Base, [u8; 1], Box<u16>);

    assert_bytes(Derived(Base(1, "a".into()), [2], Box::new(3)), "01  01 0300  0100 61  0100 02");
}

#[derive(Polywire, Debug, PartialEq)]
enum Shape {
    #[schema(0)]
    Dot,
    #[schema(3)]
    Circle(u8),
    #[schema(other)]
    Other(UnknownFields),
}

#[test]
fn a_variant_with_fields_sets_the_top_bit_of_its_id() {
    assert_bytes(
        vec![Shape::Dot, Shape::Circle(9)],
        &format!("0200  00000000  03000080 20000000 00000000 {KEY_1} 01000000 00000000  01000000 01000000  01 09"),
    );
}

#[test]
fn a_negative_enum_of_the_original_is_an_unknown_variant() {
    let bytes = hex("0200  FFFFFFFF  00000000");
    let shapes: Vec<Shape> = decode(&bytes);
    assert!(matches!(shapes[..], [Shape::Other(_), Shape::Dot]));
    assert_eq!(encode(&shapes), bytes);
}

#[test]
fn a_type_stands_under_the_key_before_its_value() {
    assert_bytes(
        Typed(9_u8),
        "20000000 00000000 bee1bc1f8dabda8ce8e61ae84f3a6afb 02000000 00000000
         FEFFFFFF 05000000  FFFFFFFF 01000000  01  02 0A000000  09",
    );
}

#[test]
fn a_span_is_rounded_only_by_its_adapter() {
    #[derive(Polywire)]
    #[schema(transparent)]
    struct Rounded(#[field(with = Ticks)] Duration);

    assert_bytes(Duration::from_nanos(200), "0200000000000000");
    assert!(unsupported(&Duration::from_nanos(250)).contains("a span of 250 ns"));
    assert!(unsupported(&Duration::from_secs(u64::MAX)).contains("BinaryRecords"));
    assert_eq!(encode(&Rounded(Duration::from_nanos(250))), hex("0200000000000000"));
}
