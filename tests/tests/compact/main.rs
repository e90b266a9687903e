//! `#[schema(compact)]`.

mod evolution;
mod numbers;
mod reach;

use std::fmt::Debug;

use polywire::{Decode, DecodeOwned, Encode, Format, Polywire, Result, Schema, Value, format::Packed};
use polywire_tests::{hex, to_hex};

/// Makes any type compact, and adds no bytes to the body.
#[derive(Polywire, Clone, Copy, Debug, PartialEq)]
#[schema(compact)]
struct Small<T>(T);

fn encode<T: Encode>(value: &T) -> Vec<u8> {
    Packed::default().encode(value).unwrap()
}

fn decode<'de, T: Decode<'de>>(bytes: &'de [u8]) -> Result<T> {
    Packed::default().decode(bytes)
}

/// A message of a `T`'s schema with this body.
fn message<T: Encode>(body: &[u8]) -> Vec<u8> {
    let schema = Schema::of::<T>();
    let (bytes, fingerprint) = (schema.to_packed(), schema.fingerprint().to_le_bytes());
    let len = match bytes.len() {
        len @ ..0x80 => vec![len as u8],
        len => vec![len as u8 | 0x80, (len >> 7) as u8],
    };
    [&[0x11][..], &fingerprint, &len, &bytes, body].concat()
}

/// The value has this body, decodes from it, and has a schema that describes it.
#[track_caller]
fn has_body<T: Encode + DecodeOwned + Debug>(value: T, body: &str) {
    let bytes = message::<T>(&hex(body));
    assert_eq!(to_hex(&encode(&value)), to_hex(&bytes));
    // With room to spare, some types are written without a writer.
    let mut roomy = Vec::with_capacity(bytes.len() + 8);
    Packed::default().encode_into(&value, &mut roomy).unwrap();
    assert_eq!(roomy, bytes);
    let mut decoded = decode::<T>(&bytes).unwrap();
    assert_eq!(format!("{decoded:?}"), format!("{value:?}"));
    Packed::default().decode_into(&bytes, &mut decoded).unwrap();
    assert_eq!(format!("{decoded:?}"), format!("{value:?}"));
    walks(&bytes);
}

#[track_caller]
fn walks(bytes: &[u8]) {
    assert!(Packed::default().inspect(bytes).error.is_none());
    assert_eq!(encode(&decode::<Value>(bytes).unwrap()), bytes);
}

#[test]
fn strings_and_bytes_stand_beside_varints() {
    #[derive(Polywire, Debug)]
    #[schema(compact)]
    struct Note(u32, Option<String>, Vec<u8>, Vec<f32>);
    #[derive(Polywire, Debug)]
    #[schema(compact)]
    struct Counts(String, Vec<u32>);

    has_body(Note(300, Some("a".into()), vec![200], vec![1.0]), "AC 02 01 02 61 01 C8 01 00 00 80 3F");
    has_body(Counts("a".into(), vec![1, 300]), "02 61 02 01 AC 02");
}
