//! Messages put together by hand, from the specification alone.

use polywire::{
    Decode, Encode, ErrorKind, Format, Result,
    format::{MemoryStore, Packed},
};
use polywire_tests::{hex, to_hex};

pub fn varint(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

pub fn message(schema: &[u8], body: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0x11];
    bytes.extend(xxhash_rust::xxh64::xxh64(schema, 0).to_le_bytes());
    varint(&mut bytes, schema.len() as u64);
    [&bytes, schema, body].concat()
}

pub fn from_hex(schema: &str, body: &str) -> Vec<u8> {
    message(&hex(schema), &hex(body))
}

pub fn encode<T: Encode + ?Sized>(value: &T) -> Vec<u8> {
    Packed::default().encode(value).unwrap()
}

pub fn decode<'de, T: Decode<'de>>(bytes: &'de [u8]) -> Result<T> {
    Packed::default().decode(bytes)
}

pub fn refusal<'de, T: Decode<'de>>(bytes: &'de [u8]) -> ErrorKind {
    decode::<T>(bytes).map(drop).unwrap_err().kind()
}

pub fn body<T: Encode + ?Sized>(value: &T) -> String {
    to_hex(&Packed::default().with_store(MemoryStore::new()).encode(value).unwrap()[9..])
}
