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

polywire_tests::conformance!(BinaryRecords, except BINARY_RECORDS);
