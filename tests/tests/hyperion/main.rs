//! The Hyperion format, on bytes worked out from its draft.

#[cfg(feature = "integrations")]
mod dotnet_scalars;
mod families;
#[path = "../marked/mod.rs"]
mod marked;
mod messages;
mod references;
mod refusals;
mod types;

use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, format::Hyperion as Marked};

const HEADER: &str = "";

/// The identifier of a type with neither id nor alias.
const ANONYMOUS: &str = "C0 FF FF";
const INT: &str = "C0 FF 9B";
const STRING: &str = "C0 FF 9A";

polywire_tests::polywire_types! {
    /// The draft's example, with any type of field.
    #[schema(15)]
    struct Message<T> { #[field(1)] x: T }
}

/// Asserts the bytes of a value as a field, where it needs no type.
#[track_caller]
fn assert_field<T: Encode + DecodeOwned + Debug>(value: T, bytes: &str) {
    #[derive(polywire::Polywire, Debug)]
    struct Holder<T>(T);
    marked::assert_bytes(&Holder(value), &format!("{ANONYMOUS} 01 {bytes} 00"));
}

#[track_caller]
fn read_field<T: DecodeOwned>(bytes: &str) -> T {
    marked::read::<Message<T>>(&format!("A0 0F 01 {bytes} 00")).x
}

#[track_caller]
fn field_refusal<T: DecodeOwned + Debug>(bytes: &str) -> polywire::ErrorKind {
    marked::refusal::<Message<T>>(&format!("A0 0F 01 {bytes} 00")).kind()
}

/// Messages that each hold the next in field 1.
fn nested(levels: usize) -> Vec<u8> {
    [[0xC0, 0xFF, 0xFF, 0x01].repeat(levels), vec![0x1F], vec![0; levels]].concat()
}

polywire_tests::conformance!(Hyperion, except HYPERION);
