//! serde payloads and JSON values.

use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, Format, format::Orleans};

use super::{assert_placed, memory::assert_frugal, roomy, text, tight, written};
use crate::model::foreign::Bridged;

/// The input is the CBOR alone, so that mutations do not spoil the length around it.
pub fn check_payload(payload: &[u8]) -> bool {
    check::<Orleans, Bridged>(&polywire::to_vec(payload).unwrap())
}

pub fn check_json<F: Format>(input: &[u8]) -> bool {
    check::<F, serde_json::Value>(input)
}

fn check<F: Format, T: Encode + DecodeOwned + Debug>(input: &[u8]) -> bool {
    // An error of serde's may quote the input, with escapes.
    assert_frugal(input, 16 * input.len(), &|limits| drop(F::default().with_limits(limits).decode::<T>(input)));
    let read = F::default().with_limits(tight()).decode::<T>(input);
    let Ok(value) = read.inspect_err(|error| assert_placed(error, input)) else { return false };

    let format = F::default().with_limits(roomy());
    if let Some(bytes) = written(format.encode(&value)) {
        let again: T = format.decode(&bytes).expect("what was written can be read");
        assert_eq!(text(&again), text(&value));
        assert_eq!(format.encode(&again).unwrap(), bytes);
    }
    true
}
