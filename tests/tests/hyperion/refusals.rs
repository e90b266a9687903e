//! Bytes that break the draft's rules.

use std::collections::BTreeMap;

use polywire::{ErrorKind::*, Value};
use polywire_tests::count_allocations;

use crate::{INT, Message, field_refusal, marked::refusal};

/// Among them are 84 and B0 to BF, which the draft's hex gives and its bit patterns do not.
#[test]
fn unassigned_markers_are_malformed() {
    let ranges = [
        0x11..=0x17,
        0x1B..=0x1B,
        0x21..=0x2F,
        0x33..=0x3F,
        0x51..=0x5F,
        0x61..=0x6F,
        0x75..=0x80,
        0x9C..=0x9F,
        0xB0..=0xBF,
        0xD0..=0xDF,
        0xE1..=0xFF,
    ];
    for marker in ranges.into_iter().flatten().chain([0x84, 0x88, 0x8C]) {
        let error = refusal::<Value>(&format!("A0 0F 01 {marker:02X} 00 00 00 00 00"));
        assert_eq!((error.kind(), error.offset()), (Malformed, Some(3)), "{marker:#x}");
    }
}

#[test]
fn a_reference_needs_a_value_before_it() {
    for bytes in
        ["1C 00", "91 02 1C 00 18 00 01", "18 00 1C 00", "91 02 18 00 01 18 01 1C 00", "18 00 18 01 01", "E0 1C 00 00"]
    {
        assert_eq!(field_refusal::<Value>(bytes), Malformed, "{bytes}");
    }
}

#[test]
fn type_identifiers_are_checked() {
    let twice = format!("{INT} {INT} 01 00 00");
    let unended = format!("{INT} 01 01");
    for bytes in [
        "E0 01 00",
        "91 02 18 00 01 E0 1C 00 00",
        "95 01 01 01",
        "C0 FF FE 01 00",
        "C0 FF FC 01 00",
        "C0 FF FD 01 01 00",
        &twice,
        &unended,
    ] {
        assert_eq!(field_refusal::<Value>(bytes), Malformed, "{bytes}");
    }
    assert_eq!(field_refusal::<Value>(&"A1 01".repeat(100_000)), LimitExceeded);
    let wide = |pairs: usize| {
        format!("AF 01 {} {} 00", format!("AF 01 {}", "A0 01".repeat(15)).repeat(pairs), "A0 01".repeat(15 - pairs))
    };
    assert!(!crate::read_field::<Value>(&wide(7)).is_null());
    assert_eq!(field_refusal::<Value>(&wide(8)), LimitExceeded);
}

#[test]
fn a_field_may_not_repeat() {
    assert_eq!(field_refusal::<u8>("01 01 02"), Malformed);
}

#[test]
fn an_error_names_the_field_and_its_byte() {
    let error = refusal::<Message<Vec<u8>>>("A0 0F 01 91 02 01 85 00 00");
    assert_eq!(error.to_string(), "Message.x[1] at byte 6: expected u8, found a string");
}

#[test]
fn a_claimed_count_buys_no_memory() {
    let (kinds, allocations) = count_allocations(|| {
        [
            field_refusal::<Vec<u64>>("93 FF FF FF FF"),
            field_refusal::<BTreeMap<u8, u8>>("9B FF FF FF FF A0 01 A0 01"),
            field_refusal::<Vec<u8>>("83 FF FF FF FF"),
            field_refusal::<String>("8F FF FF FF FF"),
        ]
    });
    assert_eq!(kinds, [UnexpectedEnd; 4]);
    assert!(allocations.peak < 4096, "{allocations:?}");
}

#[test]
fn an_integer_of_more_than_64_bits_is_no_count_of_ticks() {
    // The exact form of -2^64 + 5, whose low 64 bits would be 5 ticks.
    let wide = "81 11 0A 05 00 00 00 00 00 00 00 FF FF FF FF FF FF FF FF";
    assert_eq!(crate::read_field::<i128>(wide), 5 - (1 << 64));
    assert_eq!(field_refusal::<std::time::Duration>(wide), Overflow);
}
