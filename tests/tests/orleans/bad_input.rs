//! Damaged and oversized input, on the default limits.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    fmt::Debug,
    num::NonZeroU8,
    time::{Duration, SystemTime},
};

use polywire::{
    Decode,
    ErrorKind::{self, *},
    Format, Value,
    format::Packed,
};
use polywire_tests::{
    count_allocations, hex,
    literal::{decode, refuses, spells},
    to_hex,
};

polywire_tests::polywire_types! {
    struct N { #[field(0)] next: Option<Box<N>> }
    struct Nothing;
    struct Fork { #[field(0)] left: Option<Box<Fork>>, #[field(1)] right: Option<Box<Fork>>, #[field(2)] load: Option<[u8; 1000]> }
    struct Forks { #[field(1)] last: Fork }
    struct Bulky { #[field(0)] block: [u64; 4096] }
    struct Tall { #[field(0)] next: Option<Box<Tall>>, #[field(1)] block: [u64; 2048] }
    struct Endless { #[field(0)] next: Box<Endless> }
}

/// An unsigned varint below 2^21, padded to three bytes.
fn varint(value: usize) -> String {
    assert!(value < 1 << 21);
    to_hex(&((value << 1 | 1) << 2).to_le_bytes()[..3])
}

fn list(count: usize, first: &str, next: &str) -> String {
    format!("20 00 {} {first} {} E0", varint(count), next.repeat(count - 1))
}

#[track_caller]
fn passes_a_limit<T: Decode<'static>>(bytes: &str, hint: &str) {
    let error = decode::<T>(bytes).err().expect("a refusal");
    assert!(error.kind() == LimitExceeded && error.message().contains(hint), "{:?}", error.message());
}

#[test]
fn deep_nesting_is_refused_wherever_it_stands() {
    let nested = "20".repeat(100_000) + &"E0".repeat(100_000);
    passes_a_limit::<N>(&nested, "with_depth");
    passes_a_limit::<Nothing>(&nested, "with_depth");
    passes_a_limit::<Value>(&nested, "with_depth");
}

#[test]
fn a_type_with_much_inline_data_nests_as_deep_as_any() {
    assert!(decode::<Tall>(&("20".repeat(200) + &"E0".repeat(200))).is_ok());
    passes_a_limit::<Tall>(&("20".repeat(300) + &"E0".repeat(300)), "with_depth");
}

#[test]
fn an_empty_value_without_end_is_refused() {
    passes_a_limit::<Endless>("20 E0", "with_stack");
}

#[test]
fn a_huge_count_allocates_next_to_nothing() {
    #[track_caller]
    fn check<T: Decode<'static> + Debug>(start: &str) {
        let mut bytes = hex(start);
        bytes.resize(16, 0x01);
        let (result, allocations) = count_allocations(|| polywire::from_slice::<T>(bytes.leak()));
        assert_eq!(result.unwrap_err().kind(), UnexpectedEnd);
        assert!(allocations.peak < 1024, "{allocations:?}");
    }
    check::<Vec<u64>>("20 00 F0 FF FF FF 1F");
    check::<Vec<u64>>("20 60 FF FF FF FF");
    check::<Vec<()>>("20 60 FF FF FF FF");
    check::<HashSet<u64>>("20 61 FF FF FF FF");
    check::<HashMap<u64, String>>("20 61 FF FF FF FF");
    check::<String>("40 F0 FF FF FF 1F");
    check::<Vec<u8>>("40 F0 FF FF FF 1F");
}

#[test]
fn a_few_items_of_no_size_are_fine() {
    spells(vec![(); 32], &format!("20 00 41 01 01 {} E0", "00 01".repeat(31)));
}

#[test]
fn absent_fields_cannot_build_a_huge_value() {
    passes_a_limit::<Vec<Bulky>>(&list(10_000, "21 E0", "20 E0"), "with_memory");
    passes_a_limit::<Vec<Bulky>>(&list(10_000, "C1 01", "C0 01"), "with_memory");
}

#[test]
fn references_cannot_build_a_huge_value() {
    let megabyte = format!("41 {} {}", varint(1 << 20), "61".repeat(1 << 20));
    let repeated = list(10_000, &megabyte, "C0 07");
    passes_a_limit::<Vec<String>>(&repeated, "with_memory");
    passes_a_limit::<Vec<Vec<u8>>>(&repeated, "with_memory");
    // Nothing is copied here, but each reference has the text validated again.
    passes_a_limit::<Vec<&str>>(&repeated, "with_memory");
}

#[test]
fn references_that_double_at_each_level_are_cut_short() {
    // In a skipped field, each fork refers twice to the one before; the last stands for 2^60.
    let number = |level: usize| varint(3 + 3 * level);
    let forks: String = (0..60).map(|level| format!("20 C0 {0} C1 {0} E0", number(level))).collect();
    passes_a_limit::<Forks>(&format!("20 20 20 C0 01 C1 01 E0 {forks} E0 C1 {} E0", number(60)), "with_memory");
}

#[test]
fn a_cycle_needs_a_type_that_can_hold_it() {
    assert_eq!(decode::<N>("20 C0 03 E0").unwrap_err().kind(), Cycle);
}

#[test]
fn a_reference_must_lead_back_to_a_value() {
    refuses::<(String, String)>("20 C1 07 41 01 E0", Malformed, "tuple.0");
    refuses::<(String, String)>("20 41 01 C1 07 E0", Malformed, "tuple.1");
    refuses::<(String, String, String)>("20 41 01 C1 05 C1 07 E0", Malformed, "tuple.2");
    refuses::<(u8, String)>("20 01 03 C1 05 E0", TypeMismatch, "tuple.1");
    refuses::<String>("C0 03", Malformed, "String");
}

#[test]
fn values_that_their_type_cannot_hold() {
    refuses::<SystemTime>("80 FF FF FF FF FF FF FF 7F", InvalidValue, "SystemTime");
    refuses::<SystemTime>(&format!("40 19 {} 7F", "FF".repeat(11)), Overflow, "SystemTime");
    refuses::<Duration>("80 FF FF FF FF FF FF FF FF", Overflow, "Duration");
    refuses::<char>("00 04 C0 06", InvalidValue, "char");
    refuses::<char>("60 00 00 11 00", InvalidValue, "char");
    refuses::<bool>("00 05", InvalidValue, "bool");
    refuses::<NonZeroU8>("00 01", InvalidValue, "NonZero");
    refuses::<String>("40 03 FF", InvalidValue, "String");
    refuses::<BTreeMap<u8, u8>>("20 01 05 01 03 00 03 00 03 00 05 E0", InvalidValue, "BTreeMap[1]");
}

#[test]
fn bytes_that_break_the_syntax() {
    let cases: [(&str, ErrorKind); 9] = [
        ("", UnexpectedEnd),
        ("E0", Malformed),
        ("20 A0 E0", Malformed),
        ("20 F0 E0", Malformed),
        // A varint of 11 bytes, one of 65 bits, and a length of 33.
        ("20 00 00 04 00 00 00 00 00 00 00 00 00 E0", Malformed),
        ("20 00 00 FE FF FF FF FF FF FF FF 07 E0", Malformed),
        ("20 40 10 00 00 00 20 E0", Malformed),
        // An id past 32 bits, and a type name of another version.
        ("20 07 F0 FF FF FF 1F 01 01 01 E0", Malformed),
        ("20 10 02 00 00 00 00 01 01 E0", Malformed),
    ];
    for (bytes, kind) in cases {
        refuses::<Nothing>(bytes, kind, "Nothing");
    }
}

#[test]
fn json_is_recognised() {
    for json in [r#"{"$id":"1","$type":"Cart"}"#, "[1, 2]", " {}\n", "\u{FEFF}{\"next\":null}", r#"{"cut"#] {
        let error = polywire::from_slice::<N>(json.as_bytes()).unwrap_err();
        assert!(error.to_string().contains("looks like JSON"), "{json}: {error}");
    }
    assert!(!decode::<N>("20 7B 7D E0").unwrap_err().to_string().contains("JSON"));
}

#[test]
fn a_packed_message_is_recognised() {
    let packed = Packed::default().encode(&(1, "one")).unwrap();
    let error = polywire::from_slice::<N>(&packed).unwrap_err();
    assert!(error.to_string().contains("may be in the Packed format"), "{error}");
    assert!(!decode::<N>("20 10 02 00 00 00 00 01 01 E0").unwrap_err().to_string().contains("Packed"));
}
