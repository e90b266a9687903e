//! Changes of type, on literal bytes.

use std::{borrow::Cow, num::NonZeroU32};

use polywire::{ErrorKind::*, UnknownFields};
use polywire_tests::{
    hex,
    literal::{decode, reads, refuses, writes},
};

polywire_tests::polywire_types! {
    #[derive(PartialEq)] struct Inner { #[field(0)] x: u8, #[field(1)] y: u8 }
    #[derive(PartialEq)] struct Outer<T> { #[field(0)] a: T, #[field(1)] z: u8 }

    #[derive(PartialEq)] enum Strict { #[schema(0)] A }
    #[derive(PartialEq)] enum Lenient { #[schema(0)] A, #[schema(other)] Other }
    struct S { #[field(0)] kind: Strict, #[field(1)] id: NonZeroU32 }

    #[derive(PartialEq)] struct OnlyB { #[field(1)] b: String }
    struct Both<'a> { #[field(0)] a: &'a str, #[field(1)] b: Cow<'a, str> }
    #[schema(record)] struct Record { #[field(0)] a: String }

    struct Old { #[field(0)] items: Vec<u8>, #[field(1)] names: Vec<String>, #[field(unknown)] rest: UnknownFields }
    #[derive(PartialEq)]
    struct New { #[field(1)] names: Vec<String>, #[field(2)] first: String, #[field(3)] again: String }
}

#[test]
fn a_nested_struct_gains_a_field() {
    reads("20 20 00 03 E0 01 13 E0", Outer { a: Inner { x: 1, y: 0 }, z: 9 });
    reads("20 20 00 03 21 00 03 E0 E0 01 13 E0", Outer { a: vec![Inner { x: 1, y: 0 }], z: 9 });
}

#[test]
fn a_reference_in_unknown_fields_is_renumbered() {
    // `again` refers to `first`, which is object 4 until the list gains a count and two items.
    let mut old: Old = decode("20 40 01 21 E0 41 05 68 69 C1 09 E0").unwrap();
    old.names = vec!["a".into(), "b".into()];
    let rewritten = "20 40 01 21 00 05 41 03 61 40 03 62 E0 41 05 68 69 C1 0F E0";
    writes(&old, rewritten);
    reads(rewritten, New { names: old.names, first: "hi".into(), again: "hi".into() });
}

#[test]
fn a_variant_that_the_reader_lacks() {
    let list = "20 00 05 21 00 1D E8 01 0B E0 00 01 E0";
    reads(list, vec![Lenient::Other, Lenient::A]);
    assert!(refuses::<Vec<Strict>>(list, UnknownVariant, "Vec[0]").message().contains('7'));
}

#[test]
fn integers_change_width() {
    writes(&7_u64, "00 0F");
    reads("00 0F", 7_u32);
    refuses::<u32>("00 10 00 00 00 20", Overflow, "u32");
    reads("00 03", -1_i64);
}

#[test]
fn a_missing_field_is_named() {
    refuses::<S>("20 E0", MissingField, "S.kind");
    refuses::<S>("20 00 01 E0", MissingField, "S.id");
}

#[test]
fn a_reference_is_read_into_any_string() {
    let message = "20 40 05 68 69 C1 05 E0";
    reads(message, OnlyB { b: "hi".into() });
    let bytes = hex(message);
    let Both { a, b } = polywire::from_slice(&bytes).unwrap();
    assert_eq!((a, &*b), ("hi", "hi"));
    assert_eq!([a.as_ptr(), b.as_ptr()], [&raw const bytes[3]; 2]);
}

#[test]
fn a_class_is_no_record() {
    refuses::<Record>("20 40 05 68 69 E0", SectionMismatch, "Record");
    refuses::<OnlyB>("20 41 05 68 69 E8 E0", SectionMismatch, "OnlyB");
}

#[test]
fn unknown_fields_of_every_wire_type_are_skipped() {
    let unknown =
        "02 B2 04  61 01 02 03 04  81 01 02 03 04 05 06 07 08  41 03 E0  21 20 E0 E8 E0  C1 01  0F 9A 04 03 15";
    reads(&format!("20 00 03 {unknown} E0"), Inner { x: 1, y: 0 });
}
