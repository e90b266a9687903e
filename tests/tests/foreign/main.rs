//! `with::Text`, `with::Serde` and serde_json's types.
//!
//! These also hold with `--features serde_json/arbitrary_precision,serde_json/preserve_order`.

mod fields;
mod json;
mod limits;
mod payloads;
mod text;

use polywire::{Polywire, with::Serde};
use serde::{Serialize, de::DeserializeOwned};

/// Runs a generic function for each format.
#[macro_export]
macro_rules! in_each_format {
    ($check:ident) => {{
        use polywire::format::*;
        $check::<Orleans>();
        $check::<Packed>();
        $check::<Calltable>();
        $check::<BinaryRecords>();
        $check::<AcBinary>();
        $check::<Hyperion>();
    }};
}

/// A message that is one payload.
#[derive(Polywire, Debug, PartialEq)]
#[schema(transparent)]
struct Bridged<T: Serialize + DeserializeOwned>(#[field(with = Serde)] T);

/// The CBOR that a value is written as.
fn payload_of<T: Serialize + DeserializeOwned + 'static>(value: T) -> polywire::Result<Vec<u8>> {
    polywire::from_slice(&polywire::to_vec(&Bridged(value))?)
}

fn from_payload<T: Serialize + DeserializeOwned + 'static>(payload: &[u8]) -> polywire::Result<T> {
    polywire::from_slice(&polywire::to_vec(payload)?).map(|Bridged(value)| value)
}
