//! Messages and their fields, bases, enums, and what a whole message looks like.

use polywire::{
    ErrorKind::*,
    Format, Schema, UnknownFields, Value,
    format::Hyperion,
    inspect::{Content, Key},
};
use polywire_tests::{hex, polywire_types};

use crate::{
    ANONYMOUS, INT, STRING, assert_field,
    marked::{assert_bytes, decode, encode, read, refusal},
    read_field,
};

polywire_types! {
    #[schema(15)]
    struct Message { #[field(1)] x: i32 }
    #[derive(PartialEq)]
    #[schema(1)]
    struct Ends { #[field(0)] first: u8, #[field(7, default = 9)] middle: u8, #[field(253)] last: u8 }
    #[schema(1)]
    struct Keeping { #[field(7)] middle: u8, #[field(unknown)] rest: UnknownFields }
    struct TooFar { #[field(256)] far: u8 }
    #[schema(15)]
    struct High { #[field(254)] a: u8, #[field(255)] b: u8 }
    struct BesideZero { #[field(0)] first: u8, #[field(254)] last: u8 }
    #[schema(reserved(0))]
    struct AfterZero { #[field(254)] last: u8 }
    struct BesideBase { #[field(base)] base: Message, #[field(255)] last: u8 }
    #[schema(2)]
    struct Derived { #[field(base)] base: Message, #[field(1)] y: i32 }
    #[schema(2)]
    struct Flat { #[field(1)] x: i32, #[field(1, sub)] y: i32 }
    #[schema(positional)]
    struct Positional { b: u8, a: u8 }
    struct Dense { #[field(1, dense)] items: Vec<i32> }
    #[schema(3)]
    enum Status { #[schema(3)] Open, #[schema(300)] Shipped { #[field(1)] a: u8 } }
}

#[test]
fn the_example_of_the_draft() {
    assert_bytes(&Message { x: 123 }, "A0 0F 01 10 7B 00");
    assert_field(Message { x: 123 }, "A0 0F 01 10 7B 00");
}

#[test]
fn a_whole_message_has_a_type_and_ends_in_zero() {
    assert_bytes(&123, &format!("{INT} 10 7B 00"));
    assert_bytes(&"a".to_owned(), &format!("{STRING} 85 01 61 00"));
    assert_bytes(&vec![1], &format!("C1 FF F4 {INT} 95 01 {INT} 01 00"));
    assert_bytes(&None::<i32>, "C0 FF 89 1F 00");
    assert_bytes(&Status::Open, "C1 FF FE A0 03 03 00");
    assert_bytes(&Positional { b: 2, a: 1 }, &format!("C1 FF FE {ANONYMOUS} 91 02 02 01 00"));
    let root = Hyperion::default().inspect(&encode(&123)).root.unwrap();
    assert_eq!((root.type_name.as_deref(), root.content), (Some("int"), Content::Unsigned(123)));
}

#[test]
fn a_message_without_a_type_is_read_as_whatever_is_asked() {
    assert_eq!((read::<u8>("02 00"), read::<i64>("02 00"), read::<char>("02 00")), (2, 2, '\u{2}'));
    assert_eq!(encode(&read::<Value>("02 00")), [2, 0]);
    assert_eq!((refusal::<u8>("02").kind(), refusal::<u8>("02 01").kind()), (UnexpectedEnd, Malformed));
}

#[test]
fn field_zero_is_254_and_ids_end_at_255() {
    assert_bytes(&Ends { first: 1, middle: 2, last: 3 }, "A0 01 FE 01 07 02 FD 03 00");
    for error in [Hyperion::default().encode(&TooFar { far: 1 }).unwrap_err(), refusal::<TooFar>("A0 01 FE 01 00")] {
        assert!(error.kind() == Unsupported && error.message().contains("256"), "{error}");
    }
}

#[test]
fn ids_254_and_255_are_ordinary_where_they_mean_nothing_else() {
    assert_bytes(&High { a: 5, b: 6 }, "A0 0F FE 05 FF 06 00");
    assert!(matches!(read("A0 0F FF 06 FE 05 00"), High { a: 5, b: 6 }));
    assert!(matches!(read("A0 0F FE 05 00"), High { a: 5, b: 0 }));

    for other in ["05", "A0 0F 01 01 00"] {
        assert_eq!(read::<Message>(&format!("A0 0F 01 05 FF {other} 00")).x, 5);
        let bytes = format!("A0 01 FE 01 07 02 FF {other} 00");
        assert_eq!(encode(&read::<Keeping>(&bytes)), hex(&bytes));
    }

    // Written back, this would be a base.
    assert_eq!(refusal::<Keeping>(&format!("A0 01 01 18 10 {ANONYMOUS} 00 FF 1C 10 00")).kind(), SectionMismatch);

    let format = Hyperion::default();
    for error in [
        format.encode(&BesideZero { first: 1, last: 2 }).unwrap_err(),
        format.encode(&BesideBase { base: Message { x: 1 }, last: 2 }).unwrap_err(),
        refusal::<BesideZero>("A0 01 FE 01 00"),
        refusal::<AfterZero>("A0 01 FE 01 00"),
    ] {
        assert!(error.kind() == Unsupported && error.message().contains("beside"), "{error}");
    }
}

#[test]
fn fields_come_in_any_order_and_under_any_type_id() {
    assert_eq!(read::<Ends>("A0 09 FD 03 05 91 01 A0 01 00 FE 01 00"), Ends { first: 1, middle: 9, last: 3 });
    assert_eq!(read::<Ends>("A0 01 07 02 FD 03 FE 01 00"), Ends { first: 1, middle: 2, last: 3 });
}

#[test]
fn unknown_fields_are_written_back_by_id() {
    let mut old: Keeping = read("A0 01 FD 20 00 03 07 02 FE 89 02 00 61 00");
    old.middle = 5;
    assert_eq!(encode(&old), hex("A0 01 FE 89 02 00 61 07 05 FD 20 00 03 00"));
}

#[test]
fn field_255_holds_the_base() {
    let bytes = format!("A0 02 FF {ANONYMOUS} 01 01 00 01 02 00");
    assert_bytes(&Derived { base: Message { x: 1 }, y: 2 }, &bytes);
    assert_bytes(&Flat { x: 1, y: 2 }, &bytes);
    assert!(matches!(read("A0 02 01 02 FF A0 0F 01 01 00 00"), Flat { x: 1, y: 2 }));
    assert_eq!(refusal::<Message>(&bytes).kind(), SectionMismatch);
    assert_eq!(refusal::<Flat>("A0 02 01 02 00").kind(), SectionMismatch);
}

#[test]
fn a_variant_is_its_id_or_a_message_that_begins_with_it() {
    assert_field(Status::Open, "03");
    assert_field(Status::Shipped { a: 1 }, "C0 FF FD FF 20 01 2C 01 01 00");
    assert_field(Ok::<u8, u8>(5), "C0 FF FD FF 01 01 05 00");
    assert_field(Err::<u8, u8>(5), "C0 FF FD FF 00 02 05 00");
    let root = Hyperion::default().inspect(&encode(&Status::Shipped { a: 1 })).root.unwrap();
    assert_eq!((root.type_id, root.content, root.children[0].key), (Some(3), Content::Variant(300), Key::Field(1)));
}

#[test]
fn a_dense_block_goes_under_the_type_of_its_items() {
    let block = format!("{INT} 81 08 01 00 00 00 FE FF FF FF 00");
    assert_bytes(&Dense { items: vec![1, -2] }, &format!("{ANONYMOUS} 01 {block} 00"));
    assert_eq!(read_field::<Vec<i64>>(&block), [1, -2]);
}

#[test]
fn a_schema_is_a_type_as_a_value() {
    let schema = Schema::of::<Derived>();
    assert_eq!(decode::<Schema>(&encode(&schema)), schema);
}
