//! The AcBinary format, on bytes worked out from its description.

#[cfg(feature = "integrations")]
mod dotnet_scalars;
mod header;
#[path = "../marked/mod.rs"]
mod marked;
mod objects;
mod polymorphism;
mod references;
mod refusals;
mod scalars;

use polywire::format::AcBinary as Marked;

const HEADER: &str = "01 B1";

/// The hashes of the names `a`, `b` and `c`, which are among FNV-1a's usual test vectors.
const A: &str = "2C 29 0C E4";
const B: &str = "E5 2D 0C E7";
const C: &str = "52 2C 0C E6";

/// Objects that each hold the next in the property `a`.
fn nested(levels: usize) -> Vec<u8> {
    [marked::message(&format!("45 00 01 {A}")), vec![0; levels - 1], vec![76]].concat()
}

polywire_tests::conformance!(AcBinary, except ACBINARY);
