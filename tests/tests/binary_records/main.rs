//! The BinaryRecords format.

mod extensions;
mod nullable;
#[path = "../tabled/mod.rs"]
mod tabled;
mod tables;
mod vectors;

use polywire::format::BinaryRecords as Tabled;

/// The MD5 of no keys, and of the key 1.
const NO_KEYS: &str = "d41d8cd98f00b204e9800998ecf8427e";
const KEY_1: &str = "4352d88a78aa39750bf70cd6f27bcaa5";

/// Records that each hold the next under key 1, around an empty one.
fn nested(levels: u32) -> Vec<u8> {
    let start = polywire_tests::hex(&format!("20000000 00000000 {KEY_1} 01000000 00000000  01000000"));
    let empty = polywire_tests::hex(&format!("20000000 00000000 {NO_KEYS} 00000000 00000000  01"));
    let header = |inside: u32| [&start[..], &(inside * 41 + 33).to_le_bytes(), &[1]].concat();
    (0..levels).rev().flat_map(header).chain(empty).collect()
}

polywire_tests::conformance!(BinaryRecords, except [
    "samples/string_huge" => UNSUPPORTED,
    "samples/duration_beyond_ticks" => UNSUPPORTED,
    // Values carry no types, so those of one size read as each other.
    "evolution/mismatch/signedness" => Gives("7"),
    "evolution/mismatch/integer_as_float" => Gives("1e-44"),
    "evolution/mismatch/string_as_integer" => Fails(Overflow),
    // Wider items cannot be told from pairs or map entries.
    "evolution/widen_inside/*" => Fails(TypeMismatch),
    "evolution/widen_inside/option/*" => Holds,
    "evolution/dense/widen/*" => Fails(TypeMismatch),
    "evolution/dense/overflow" => Fails(TypeMismatch),
    // The null of a number is also a `u8` of 0.
    "evolution/null/as_default" => Gives("Defaults { id: 7, quantity: 0, limit: None, tags: [], cache: 9 }"),
    "evolution/null/as_required" => Gives("Defaults { id: 0, quantity: 1, limit: Some(5), tags: [], cache: 9 }"),
    "evolution/null/as_non_zero" => Fails(InvalidValue),
    // An item has no slot to show whether it has a presence byte.
    "evolution/option/items/*" => Fails(TypeMismatch),
    "evolution/null/as_item" => Fails(TypeMismatch),
    // A slot is skipped or kept by its size, whatever is nested in it.
    "limits/depth/skip" => Gives("accepted"),
    "limits/depth/keep" => Gives("accepted"),
    // No references, and no untyped values.
    "shared/identity/*" => WRITTEN_IN_FULL,
    "shared/intern" => WRITTEN_IN_FULL,
    "shared/cycle/weak_*" => Fails(Cycle),
    "shared/cycle/ref_cell" => Fails(Cycle),
    "shared/cycle/mutex" => Fails(Cycle),
    "shared/cycle/failure_leaks_nothing" => Fails(Cycle),
    "polymorphic/identity" => WRITTEN_IN_FULL,
    "dynamic/identity" => WRITTEN_IN_FULL,
    "unknown/reference/unknown_to_*" => WRITTEN_IN_FULL,
    "unknown/reference/known_to_unknown" => WRITTEN_IN_FULL,
    "value/*" => UNSUPPORTED,
]);
