//! Numbers, strings, times and collections.

use std::{
    collections::BTreeMap,
    time::{Duration, SystemTime, UNIX_EPOCH},
};

use polywire::ErrorKind::*;
use polywire_tests::to_hex;

use crate::marked::{assert_bytes, decode, message, read, refusal};

#[test]
fn tiny_ints_run_from_minus_16_to_47() {
    for value in -16..=47_i32 {
        assert_bytes(&value, &format!("{:02X}", value + 16 + 192));
    }
    assert_bytes(&47_u64, "FF");
    assert_bytes(&-16_i128, "C0");
    assert_bytes(&48_i32, "53 60");
    assert_bytes(&-17_i32, "53 21");
}

#[test]
fn varints_are_leb128_and_zigzag() {
    for (payload, value) in [("00", 0), ("01", -1), ("02", 1), ("03", -2)] {
        assert_eq!(read::<i32>(&format!("53 {payload}")), value);
    }
    assert_bytes(&127_u32, "54 7F");
    assert_bytes(&128_u32, "54 80 01");
    assert_bytes(&16_383_u32, "54 FF 7F");
    assert_bytes(&16_384_u32, "54 80 80 01");
    assert_bytes(&u32::MAX, "54 FF FF FF FF 0F");
    assert_bytes(&u64::MAX, "56 FF FF FF FF FF FF FF FF FF 01");
}

#[test]
fn each_primitive_has_its_marker() {
    assert_bytes(&None::<u8>, "4C");
    assert_bytes(&true, "4D");
    assert_bytes(&false, "4E");
    assert_bytes(&-128_i8, "4F 80");
    assert_bytes(&200_u8, "50 C8");
    assert_bytes(&-300_i16, "51 D7 04");
    assert_bytes(&300_u16, "52 AC 02");
    assert_bytes(&i32::MIN, "53 FF FF FF FF 0F");
    assert_bytes(&(1_i64 << 40), "55 80 80 80 80 80 40");
    assert_bytes(&1.5_f32, "57 00 00 C0 3F");
    assert_bytes(&-2.0_f64, "58 00 00 00 00 00 00 00 C0");
    assert_bytes(&'A', "5A 41");
    assert_bytes(&'🦀', "5A 80 F3 07");
    assert_eq!(read::<f64>("59 96 00 00 00 00 00 00 00 00 00 00 00 00 00 02 80"), -1.5);
}

#[test]
fn integers_are_read_by_value() {
    assert_eq!(read::<i64>("50 C8"), 200);
    assert_eq!(read::<u8>("55 90 03"), 200);
    assert_eq!(read::<u16>("63 06"), 3);
    assert_eq!(refusal::<u8>("52 AC 02").kind(), Overflow);
    assert_eq!(refusal::<u64>("CF").kind(), Overflow);
    assert_eq!(refusal::<bool>("D1").kind(), TypeMismatch);
}

#[test]
fn what_no_marker_holds_is_bytes_that_begin_with_the_kind() {
    assert_bytes(&300_u128, "56 AC 02");
    let all_ones = format!("44 11 05 {}", "FF".repeat(16));
    assert_bytes(&u128::MAX, &all_ones);
    assert_bytes(&i128::MIN, &format!("44 11 0A {} 80", "00".repeat(15)));
    assert_eq!((refusal::<i128>(&all_ones).kind(), refusal::<u64>(&all_ones).kind()), (Overflow, Overflow));
    assert_bytes(&Duration::from_nanos(1), &format!("44 0D 11 01 {}", "00".repeat(11)));
    assert_bytes(&(UNIX_EPOCH + Duration::from_nanos(1)), &format!("44 0D 12 01 {}", "00".repeat(11)));
}

#[test]
fn times_are_ticks() {
    assert_bytes(&Duration::from_micros(10), "61 C8 01");
    assert_bytes(&UNIX_EPOCH, "5F 00 80 B5 F7 F5 7F 9F 08");
    assert_eq!(read::<SystemTime>("5F 00 80 B5 F7 F5 7F 9F 48"), UNIX_EPOCH);
    assert_eq!(refusal::<SystemTime>("5F FF FF FF FF FF FF FF 3F").kind(), InvalidValue);
}

#[test]
fn strings_take_the_shortest_marker() {
    let check = |text: String, head: &str| assert_bytes(&text, &format!("{head} {}", to_hex(text.as_bytes())));
    check(String::new(), "5D");
    check("a".into(), "88");
    check("a".repeat(31), "A6");
    check("a".repeat(32), "A7 20");
    check("a".repeat(200), "A7 C8 01");
    check("é".into(), "69");
    check("é".repeat(15) + "a", "86");
    check("é".repeat(16), "5B 20");
}

#[test]
fn every_string_marker_is_read_and_borrowed() {
    for payload in ["5B 02 68 69", "5E 00 02 68 69", "69 68 69", "89 68 69", "A7 02 68 69"] {
        assert_eq!(decode::<&str>(&message(payload)), "hi", "{payload}");
    }
    for payload in ["5D", "5B 00", "67", "87", "A7 00"] {
        assert_eq!(read::<String>(payload), "", "{payload}");
    }
    for payload in ["89 C3 A9", "A7 02 C3 A9", "68 FF", "5B 01 FF"] {
        assert_eq!(refusal::<String>(payload).kind(), InvalidValue, "{payload}");
    }
}

#[test]
fn collections_have_a_count() {
    assert_bytes(&vec![1, 300], "42 02 D1 53 D8 04");
    assert_bytes(&Vec::<i32>::new(), "42 00");
    assert_bytes(&BTreeMap::from([(1, true), (2, false)]), "43 02 D1 4D D2 4E");
    assert_bytes(&vec![1_u8, 255], "44 02 01 FF");
    assert_eq!(read::<Vec<u8>>("42 02 D1 50 FF"), [1, 255]);
    assert_eq!(decode::<&[u8]>(&message("44 01 07")), [7]);
    assert_bytes(&(1, "a".to_owned()), "42 02 D1 88 61");
    assert_bytes(&(), "42 00");
    assert_bytes(&Some(None::<u8>), "42 01 4C");
}
