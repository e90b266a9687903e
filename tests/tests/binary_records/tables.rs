//! The version hash and the two tables.

use polywire::{
    ErrorKind::*,
    Format, Polywire, UnknownFields,
    format::BinaryRecords,
    inspect::{Content, Key},
};
use polywire_tests::{hex, to_hex};

use crate::{
    KEY_1, NO_KEYS,
    tabled::{Slot, assert_bytes, decode, encode, refusal, unsupported},
};

const KEYS_1_2: &str = "4f04e2bb1318b81190e10694e3e82c30";

#[derive(Polywire, Debug, PartialEq)]
struct Pair(u8, u16);

#[derive(Polywire, Debug)]
struct Keeper(u8, #[field(unknown)] UnknownFields);

fn record(word: u8, hash: &str, rest: &str) -> Vec<u8> {
    hex(&format!("{word:02X}000000 00000000 {hash} {rest}"))
}

#[test]
fn a_matching_hash_is_not_trusted_over_the_table() {
    let widened = record(32, KEYS_1_2, "02000000 00000000  01000000 04000000  02000000 01000000  01 07000000 08");
    let reordered = record(32, KEYS_1_2, "02000000 00000000  02000000 02000000  01000000 01000000  01 0800 07");
    let other_keys = record(32, KEYS_1_2, "02000000 00000000  01000000 01000000  03000000 02000000  01 07 0800");
    assert_eq!(decode::<Pair>(&widened), Pair(7, 8));
    assert_eq!(decode::<Pair>(&reordered), Pair(7, 8));
    assert_eq!(decode::<Pair>(&other_keys), Pair(7, 0));
}

#[test]
fn data_that_is_written_again_has_the_types_own_hash() {
    let foreign = record(32, NO_KEYS, "02000000 AAAAAAAA  02000000 02000000  01000000 01000000  01 0800 07");
    let own = record(32, KEYS_1_2, "02000000 00000000  01000000 01000000  02000000 02000000  01 07 0800");
    assert_eq!(to_hex(&encode(&decode::<Pair>(&foreign))), to_hex(&own));
}

#[test]
fn the_hash_leaves_out_what_the_table_does() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Sparse(u8, #[field(omit_none)] Option<u16>);

    assert_bytes(Sparse(7, None), &to_hex(&record(32, KEY_1, "01000000 00000000  01000000 01000000  01 07")));
    assert_eq!(encode(&Sparse(7, Some(8))), encode(&Pair(7, 8)));
}

#[test]
fn unknown_fields_travel_in_a_second_table() {
    let mut old: Keeper = decode(&encode(&Pair(7, 8)));
    old.0 += 2;
    let bytes = encode(&old);
    let expected = "01000000 00000000  01000000 01000000  01 09   01000000 00000000  02000000 02000000  0800";
    assert_eq!(to_hex(&bytes), to_hex(&record(33, KEY_1, expected)));

    assert_eq!(decode::<Pair>(&bytes), Pair(9, 8));
    assert_eq!(encode(&decode::<Keeper>(&bytes)), bytes);
    assert_eq!(decode::<Vec<Slot<u8>>>(&[&[2, 0], &bytes[..], &bytes].concat()), [Slot(9), Slot(9)]);
    assert_eq!(BinaryRecords::default().decode_field::<u16>(&bytes, &[2]).unwrap(), Some(8));
    for len in 0..bytes.len() {
        assert_eq!(refusal::<Pair>(&bytes[..len]).kind(), UnexpectedEnd, "{len}");
    }

    old.1.clear();
    assert_eq!(encode(&old), encode(&Slot(9_u8)));
}

#[test]
fn a_key_that_is_read_or_kept_stands_once() {
    let known = record(32, KEYS_1_2, "02000000 00000000  01000000 01000000  01000000 01000000  01 07 08");
    let across = record(33, KEY_1, "01000000 00000000 01000000 01000000 01 07  01000000 00000000 01000000 01000000 08");
    let unknown = record(32, NO_KEYS, "02000000 00000000  05000000 01000000  05000000 01000000  01 07 08");
    assert_eq!(refusal::<Pair>(&known).kind(), Malformed);
    assert_eq!(refusal::<Pair>(&across).kind(), Malformed);
    assert_eq!(refusal::<Keeper>(&unknown).kind(), Malformed);
    assert_eq!(BinaryRecords::default().decode_field::<u8>(&known, &[1]).unwrap_err().kind(), Malformed);
}

#[test]
fn a_bad_header_is_refused() {
    let word = refusal::<Pair>(&record(64, NO_KEYS, "00000000 00000000 01"));
    assert_eq!(word.to_string(), "Pair at byte 0: a keyed record begins with the compatibility word 32 or 33, not 64");
    let presence = refusal::<Pair>(&record(32, NO_KEYS, "00000000 00000000 02"));
    assert_eq!((presence.kind(), presence.offset()), (InvalidValue, Some(32)));
    assert_eq!(refusal::<Pair>(&record(32, NO_KEYS, "FFFFFFFF 00000000 01")).kind(), UnexpectedEnd);
    assert_eq!(refusal::<Pair>(&record(32, NO_KEYS, "01000000 00000000 09000000 FFFFFFFF 01")).kind(), UnexpectedEnd);
}

#[test]
fn a_length_has_16_bits() {
    assert_eq!(encode(&"x".repeat(65_535))[..3], [0xFF, 0xFF, b'x']);
    assert_eq!(
        unsupported(&Slot("x".repeat(65_536))),
        "Slot.0: the BinaryRecords format cannot hold the length 65536; the most is 65535"
    );
    assert!(unsupported(&vec![0_u8; 65_536]).contains("the length 65536"));
}

#[test]
fn inspection_shows_both_tables_and_what_comes_before_a_fault() {
    #[derive(Polywire)]
    struct Outer(Keeper, Option<Pair>, &'static str);

    let bytes = encode(&Outer(decode(&encode(&Pair(7, 8))), None, "hi"));
    let whole = BinaryRecords::default().inspect(&bytes);
    assert!(whole.error.is_none());
    let fields = whole.root.unwrap().children;
    let inner: Vec<_> = fields[0].children.iter().map(|node| (node.key, node.content.clone())).collect();
    assert_eq!(inner, [(Key::Field(1), Content::Bytes(vec![7])), (Key::Field(2), Content::Bytes(vec![8, 0]))]);
    assert_eq!([&fields[1].content, &fields[2].content], [&Content::Null, &Content::Text("hi".into())]);

    let cut = BinaryRecords::default().inspect(&bytes[..bytes.len() - 1]);
    assert_eq!((cut.root.unwrap().children.len(), cut.error.unwrap().kind()), (2, UnexpectedEnd));
}
