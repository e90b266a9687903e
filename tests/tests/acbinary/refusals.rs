//! Bytes that break the format's rules.

use std::collections::BTreeMap;

use polywire::{ErrorKind::*, Value};
use polywire_tests::{count_allocations, polywire_types};

use crate::{A, B, marked::refusal};

polywire_types! {
    struct Pair { #[field(0)] b: u8, #[field(1)] a: u8 }
}

#[test]
fn markers_that_begin_no_value_are_malformed() {
    for marker in (100..=101).chain(168..=191) {
        let error = refusal::<Value>(&format!("42 01 {marker:02X} 00 00"));
        assert_eq!((error.kind(), error.offset()), (Malformed, Some(4)), "{marker}");
    }
}

#[test]
fn nothing_may_be_used_before_it_is_defined() {
    for payload in
        ["00", "40 40", "46 00 00", "41 00", "5C 00", "4A 00 D0", "42 02 5C 00 5E 00 01 61", "42 02 5E 00 01 61 41 00"]
    {
        let error = refusal::<Value>(payload);
        assert!(error.kind() == Malformed && error.message().contains("before it is defined"), "{payload}: {error}");
    }
}

#[test]
fn prefixes_do_not_pile_up() {
    for payload in
        ["48 01 61 4A 00 D0", "49 01 24 00 4B 00 01 D0", "49 01 24 00 66", "48 02 24 31 D0", "48 02 24 78 45 00 00"]
    {
        assert_eq!(refusal::<Value>(payload).kind(), Malformed, "{payload}");
    }
}

#[test]
fn a_number_must_fit_its_marker() {
    for payload in ["51 80 80 04", "52 80 80 04", "54 80 80 80 80 10", "56 FF FF FF FF FF FF FF FF FF 02"] {
        assert_eq!(refusal::<i128>(payload).kind(), Malformed, "{payload}");
    }
    assert_eq!(refusal::<char>("5A 80 B0 03").kind(), InvalidValue);
}

#[test]
fn a_property_may_not_repeat() {
    for hashes in [[A, A, B], [A, B, A], [B, B, A], [B, A, B]] {
        assert_eq!(refusal::<Pair>(&format!("45 00 03 {} D1 D2 D3", hashes.join(" "))).kind(), Malformed);
    }
}

#[test]
fn an_error_names_the_field_and_its_byte() {
    let error = refusal::<Pair>(&format!("45 00 02 {A} {B} 88 78 D2"));
    assert_eq!(error.to_string(), "Pair.a at byte 13: expected u8, found a string");
}

#[test]
fn a_claimed_count_buys_no_memory() {
    let (errors, allocations) = count_allocations(|| {
        [
            refusal::<Vec<u64>>("42 FF FF FF FF 0F D0"),
            refusal::<BTreeMap<u8, u8>>("43 FF FF FF FF 0F D0"),
            refusal::<Vec<u8>>("44 FF FF FF FF 0F D0"),
            refusal::<String>("5B FF FF FF FF 0F D0"),
            refusal::<Pair>("45 00 FF FF FF FF 0F D0"),
        ]
    });
    assert!(errors.iter().all(|error| error.kind() == UnexpectedEnd), "{errors:?}");
    assert!(allocations.peak < 4096, "{allocations:?}");
}
