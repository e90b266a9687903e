//! The worked examples of Casper's description, and the layouts that it names.

use std::collections::HashMap;

use polywire::{ErrorKind::*, Polywire, with::CasperUint};
use polywire_tests::hex;

use crate::tabled::{Slot, assert_bytes, changed, decode, encode, refusal, unsupported};

#[test]
fn the_envelope_of_four_fields() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Four(#[field(0)] [u8; 3], #[field(1)] [u8; 5], #[field(3)] [u8; 3], #[field(5)] u8);

    assert_bytes(
        Four([0, 1, 255], [55, 12, 110, 60, 15], [7, 149, 1], 55),
        "0400000000000000000001000300000003000800000005000b0000000c0000000001ff370c6e3c0f07950137",
    );
}

#[test]
fn the_struct_a() {
    #[derive(Polywire, Debug, PartialEq)]
    struct A {
        #[field(0)]
        a: u16,
        #[field(1)]
        b: String,
        #[field(2)]
        c: Vec<Slot<u8>>,
    }

    assert_bytes(
        A { a: 258, b: "hi".into(), c: vec![Slot(9)] },
        "03000000  0000 00000000  0100 02000000  0200 08000000  1B000000
         0201  02000000 6869  01000000  01000000 0100 00000000 01000000 09",
    );
}

#[test]
fn the_tagged_union_x() {
    #[derive(Polywire, Debug, PartialEq)]
    enum X {
        #[schema(0)]
        A,
        #[schema(1)]
        B {
            #[field(1)]
            a: u16,
            #[field(2)]
            b: u32,
        },
        #[schema(2)]
        C(u16, u32, u64),
    }

    assert_bytes(X::A, "01000000  0000 00000000  01000000  00");
    assert_bytes(
        X::B { a: 155, b: 9500 },
        "03000000  0000 00000000  0100 01000000  0200 03000000  07000000  01 9B00 1C250000",
    );
    assert_bytes(
        X::C(5, 10, 15),
        "04000000  0000 00000000  0100 01000000  0200 03000000  0300 07000000  0F000000
         02 0500 0A000000 0F00000000000000",
    );
}

#[test]
fn positional_types_have_no_envelope() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    struct Point(u16, u16);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    enum Key {
        #[schema(0)]
        System,
        #[schema(2)]
        Named(String, u8),
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    struct AroundEnvelope(Keyed);
    #[derive(Polywire, Debug, PartialEq)]
    struct Keyed(u8);

    assert_bytes(vec![Point(1, 2), Point(3, 4)], "02000000  0100 0200  0300 0400");
    assert_bytes([Key::System, Key::Named("a".into(), 7)], "00  02 01000000 61 07");
    assert_bytes([AroundEnvelope(Keyed(9))], "01000000 0100 00000000 01000000 09");
}

#[test]
fn maps_are_in_the_order_of_their_keys() {
    assert_bytes(HashMap::from([(256_i16, 3_u8), (1, 2), (-1, 1)]), "03000000  FFFF 01  0100 02  0001 03");
}

#[test]
fn an_option_has_two_spellings() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Versions(Option<u32>, #[field(omit_none)] Option<u32>);

    assert_bytes(Versions(None, None), "01000000  0100 00000000  01000000  00");
    assert_bytes(Versions(Some(1), Some(2)), "02000000  0100 00000000  0200 05000000  09000000  01 01000000  02000000");
    assert_eq!(changed::<Option<u32>>(1_u32), Err(TypeMismatch));
    assert_eq!(changed::<Option<u32>>(0_u32), Err(TypeMismatch));
    assert_eq!(changed::<u32>(Some(1_u32)), Err(TypeMismatch));
}

#[test]
fn big_integers_have_one_byte_of_length() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct U128(#[field(with = CasperUint)] u128);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Wide<const N: usize>(#[field(with = CasperUint)] [u8; N]);

    assert_bytes(vec![U128(0), U128(7), U128(1024)], "03000000  00  01 07  02 0004");
    assert_bytes(U128(u128::MAX), "10 FFFFFFFFFFFFFFFF FFFFFFFFFFFFFFFF");
    assert_eq!(decode::<U128>(&hex("03 070000")), U128(7));
    assert_eq!(decode::<Wide<3>>(&encode(&U128(1024))), Wide([0, 4, 0]));
    assert_eq!(refusal::<U128>(&encode(&Wide([1; 17]))).kind(), Overflow);
    assert!(unsupported(&Wide([1; 256])).contains("a big integer of length 256"));
    assert_eq!(polywire::to_vec(&U128(1024)).unwrap(), polywire::to_vec(&[0_u8, 4]).unwrap());
    assert_eq!(polywire::from_slice::<U128>(&hex("40 05 00 04")).unwrap(), U128(1024));
}
