//! Typed decoding.

use std::fmt::Debug;

use bytes::Bytes;
use polywire::{
    DecodeOwned, Encode,
    ErrorKind::LimitExceeded,
    Format, Result, Schema,
    format::{Orleans, Packed},
};

use super::{agree, assert_placed, memory::assert_frugal, settings, text, tight, written};
use crate::model::{Borrowed, Extras, Ledger, Owned, Relay};

/// Reads the input as a [`Message`](crate::model::Message), owned, borrowed and over an old one.
pub fn check<F: Format>(input: &[u8]) -> bool {
    let [format, roomy] = settings::<F>();
    let owned = decode::<_, Owned>(&format, input);
    match (&owned, format.decode::<Borrowed<'_>>(input)) {
        (Ok(owned), Ok(borrowed)) => assert_eq!(text(owned), text(&borrowed), "owned and borrowed"),
        // Borrowing costs less memory, and needs the bytes in one piece.
        (Ok(_), Err(error)) => assert!(error.message().contains("cannot borrow"), "only borrowed: {error}"),
        (Err(error), Ok(_)) => assert_eq!(error.kind(), LimitExceeded, "only owned: {error}"),
        (Err(_), Err(_)) => {}
    }
    super::reuse::check(&format, input, &owned);
    let Ok(owned) = owned else { return false };
    assert!(owned.depth() <= tight().depth, "{} levels were built", owned.depth());
    assert_settles(&roomy, &owned);
    true
}

/// Reads the input as [`Extras`], with its `Bytes` copied and shared.
pub fn check_extras<F: Format>(input: &[u8]) -> bool {
    let [format, roomy] = settings::<F>();
    let Ok(copied) = decode::<_, Extras>(&format, input) else { return false };
    let shared: Extras = format.decode_bytes(&Bytes::copy_from_slice(input)).expect("only with copies");
    assert_eq!(text(&shared), text(&copied), "shared and copied");
    assert_settles(&roomy, &copied);
    true
}

/// Reads the input as a [`Relay`].
pub fn check_relay<F: Format>(input: &[u8]) {
    let [format, roomy] = settings::<F>();
    let Ok(relay) = decode::<_, Relay>(&format, input) else { return };
    // The first writing may change kept values: where they lead to a known object, it takes the live one.
    if let Some(again) = written(roomy.encode(&relay)).and_then(|bytes| read_back::<_, Relay>(&roomy, &bytes)) {
        assert_settles(&roomy, &again);
    }
}

/// Reads the input as a [`Ledger`], in the one format that has varints for it.
pub fn check_compact(input: &[u8]) -> bool {
    let [format, roomy] = settings::<Packed>();
    decode::<_, Ledger>(&format, input).inspect(|ledger| assert_settles(&roomy, ledger)).is_ok()
}

/// Reads the input as an encoded `Schema`.
pub fn check_schema(input: &[u8]) -> bool {
    let [format, roomy] = settings::<Orleans>();
    let Ok(schema) = decode::<_, Schema>(&format, input) else { return false };
    assert_settles(&roomy, &schema);
    let again: Schema = roomy.encode(&schema).and_then(|bytes| roomy.decode(&bytes)).expect("a schema");
    assert_eq!(again.fingerprint(), schema.fingerprint());
    true
}

/// Decodes within the memory limit, and places any error.
pub(super) fn decode<F: Format, T: DecodeOwned>(format: &F, input: &[u8]) -> Result<T> {
    assert_frugal(input, 0, &|limits| drop(format.clone().with_limits(limits).decode::<T>(input)));
    format.decode(input).inspect_err(|error| assert_placed(error, input))
}

/// What the value encodes to has the length foretold, reads as the value, and encodes to itself.
pub(super) fn assert_settles<F: Format, T: Encode + DecodeOwned + Debug>(format: &F, value: &T) {
    let Some(bytes) = written(format.encode(value)) else { return };
    assert_eq!(format.encoded_len(value).ok(), Some(bytes.len()), "encoded_len");
    let mut slice = vec![0; bytes.len()];
    assert_eq!(format.encode_to_slice(value, &mut slice).ok(), Some(bytes.len()), "encode_to_slice");
    assert_eq!(slice, bytes, "encode_to_slice");

    let Some(again) = read_back::<F, T>(format, &bytes) else { return };
    let (before, after) = (text(value), text(&again));
    assert!(agree(&before, &after), "the value changed on the way through {bytes:02x?}:\n{before}\n{after}");
    let rewritten = format.encode(&again).expect("it was written before");
    assert!(rewritten == bytes, "no fixed point:\n{bytes:02x?}\n{rewritten:02x?}");
}

/// What was written must be read, unless it has grown past the limits.
fn read_back<F: Format, T: DecodeOwned>(format: &F, bytes: &[u8]) -> Option<T> {
    match format.decode(bytes) {
        Err(error) if error.kind() == LimitExceeded => None,
        result => Some(result.unwrap_or_else(|error| panic!("what was written cannot be read: {error}\n{bytes:02x?}"))),
    }
}
