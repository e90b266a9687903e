//! Objects, their metadata and their slots, and enums.

use polywire::{
    ErrorKind::*,
    Format, UnknownFields, Value,
    format::AcBinary,
    inspect::{Content, Key},
};
use polywire_tests::{polywire_types, to_hex};

use crate::{
    A, B, C,
    marked::{assert_bytes, decode, encode, message, read, refusal},
};

polywire_types! {
    #[derive(PartialEq)]
    struct Abc { #[field(0)] c: u8, #[field(1)] a: u8, #[field(2, default = 9)] b: u8 }
    #[derive(PartialEq)]
    struct OnlyB { #[field(7)] b: u8 }
    struct KeepingB { #[field(7)] b: u8, #[field(unknown)] rest: UnknownFields }
    struct Derived { #[field(base)] base: OnlyB, #[field(0)] c: u8, #[field(1)] a: u8 }
    struct Flat { #[field(7)] b: u8, #[field(0, sub)] c: u8, #[field(1)] a: u8 }
    struct Cased { #[field(0)] a: u8, #[field(1, name = "Z")] z: u8, #[field(2, name = "é")] e: u8, #[field(3)] foobar: u8 }
    #[schema(omit_defaults)]
    struct Sparse { #[field(0)] a: u8, #[field(1, omit_none)] b: Option<u8>, #[field(2)] c: Vec<u8> }
    struct Numbered(#[field(1)] u8, #[field(3)] u8);
    struct Third(#[field(3)] u8);
    #[schema(positional)]
    struct Positional { b: u8, a: u8 }
    struct Colliding { #[field(0)] costarring: u8, #[field(1)] liquid: u8 }
    struct Hiding { #[field(base)] base: OnlyB, #[field(0)] b: u8 }
    struct Dense { #[field(0, dense)] a: Vec<i16> }
    enum Status { #[schema(3)] Open, #[schema(12)] Shipped { #[field(1)] a: u8 } }
}

#[test]
fn properties_go_by_name_and_metadata_is_written_once() {
    let abc = || Abc { a: 1, b: 2, c: 3 };
    assert_bytes(
        &(abc(), OnlyB { b: 4 }, abc(), OnlyB { b: 5 }),
        &format!("42 04 45 00 03 {A} {B} {C} D1 D2 D3 45 01 01 {B} D4 00 D1 D2 D3 01 D5"),
    );
}

#[test]
fn names_are_ordered_and_hashed_as_utf16_units() {
    assert_bytes(
        &Cased { z: 1, a: 2, foobar: 3, e: 4 },
        &format!("45 00 04 4D 21 0C DF {A} 68 F9 9C BF 44 6C 0B 6C D1 D2 D3 D4"),
    );
}

#[test]
fn a_base_comes_first() {
    let bytes = format!("45 00 03 {B} {A} {C} D2 D1 D3");
    assert_bytes(&Derived { base: OnlyB { b: 2 }, a: 1, c: 3 }, &bytes);
    assert_bytes(&Flat { a: 1, b: 2, c: 3 }, &bytes);
}

#[test]
fn properties_are_matched_in_any_order() {
    assert_eq!(read::<Abc>(&format!("45 05 03 {C} 01 02 03 04 {A} D3 42 01 88 78 D1")), Abc { a: 1, b: 9, c: 3 });
    // Another writer may repeat the metadata, or give a slot to another type.
    let repeated = format!("42 04 45 00 01 {B} D1 45 00 01 {B} D2 45 00 02 {A} {B} D0 D3 40 00 D0 D4");
    assert_eq!(read::<Vec<OnlyB>>(&repeated), [1, 2, 3, 4].map(|b| OnlyB { b }));
}

#[test]
fn slots_past_63_take_the_object_marker() {
    let first = |slot: u8| format!("45 {slot:02X} 01 {slot:02X} 00 00 00 4C ");
    let bytes = message(&format!("42 43 {} 3F 4C 40 40 4C", (0..65).map(first).collect::<String>()));
    assert_eq!(to_hex(&encode(&decode::<Vec<Value>>(&bytes))), to_hex(&bytes));
}

#[test]
fn an_omitted_property_is_skipped_and_reads_as_absent() {
    assert_bytes(&Sparse { a: 0, b: None, c: vec![] }, &format!("45 00 03 {A} {B} {C} 66 66 66"));
    assert_bytes(&Sparse { a: 1, b: Some(0), c: vec![] }, &format!("45 00 03 {A} {B} {C} D1 D0 66"));
    assert_eq!(read::<Abc>(&format!("45 00 03 {A} {B} {C} 66 66 4C")), Abc { a: 0, b: 9, c: 0 });
}

#[test]
fn unknown_properties_go_back_where_they_were() {
    let mut old: KeepingB = read(&format!("45 09 03 {A} {B} {C} 53 02 D2 66"));
    old.b = 7;
    assert_eq!(encode(&old), message(&format!("45 00 03 {A} {B} {C} 53 02 D7 66")));
}

#[test]
fn unnamed_fields_go_by_their_ids() {
    let bytes = "45 00 02 95 D6 35 A2 6F D3 35 A0 D1 D3";
    assert_bytes(&Numbered(1, 3), bytes);
    assert_eq!(read::<Third>(bytes).0, 3);
    assert_bytes(&Positional { b: 2, a: 1 }, "42 02 D2 D1");
    assert_eq!(refusal::<Positional>("42 01 D2").kind(), TypeMismatch);
}

#[test]
fn names_with_one_hash_are_refused() {
    let format = AcBinary::default();
    let errors = [
        (format.encode(&Colliding { costarring: 1, liquid: 2 }).unwrap_err(), "`costarring` and `liquid`"),
        (refusal::<Colliding>("45 00 00"), "`costarring` and `liquid`"),
        (format.encode(&Hiding { base: OnlyB { b: 1 }, b: 2 }).unwrap_err(), "`b` and `b`"),
    ];
    for (error, names) in errors {
        assert!(error.kind() == Unsupported && error.message().contains(names), "{error}");
    }
}

#[test]
fn a_dense_block_goes_under_the_name_of_its_items() {
    assert_bytes(&Dense { a: vec![1, -2] }, &format!("45 00 01 {A} 48 05 73 68 6F 72 74 44 04 01 00 FE FF"));
    assert_eq!(read::<Vec<i64>>("48 05 73 68 6F 72 74 44 04 01 00 FE FF"), [1, -2]);
}

#[test]
fn a_variant_with_fields_is_an_object_under_a_reserved_name() {
    let statuses = [Status::Open, Status::Shipped { a: 1 }, Status::Shipped { a: 2 }];
    assert_bytes(&statuses, &format!("42 03 63 06 48 03 24 31 32 45 00 01 {A} D1 4A 00 00 D2"));
    assert!(matches!(read("D3"), Status::Open));
    assert_bytes(&Ok::<u8, u8>(5), "48 02 24 31 45 00 01 95 D6 35 A2 D5");
}

#[test]
fn inspection_shows_hashes_and_variants() {
    let root = AcBinary::default().inspect(&encode(&Status::Shipped { a: 1 })).root.unwrap();
    assert_eq!((root.offset, &root.content), (2, &Content::Variant(12)));
    let field = &root.children[0];
    assert_eq!((field.offset, field.key, &field.content), (14, Key::Hash(0xE40C_292C), &Content::Signed(1)));
}
