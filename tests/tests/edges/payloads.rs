//! Values that another serializer writes and then does not read back.

use polywire::{
    ErrorKind, Polywire,
    with::{Json, Protobuf},
};
use serde::{Deserialize, Serialize};

use crate::{refused, survive};

#[derive(Serialize, Deserialize, Debug, Default)]
struct Reading {
    value: f64,
    optional: Option<f32>,
    patch: Option<Option<u8>>,
    wide: u128,
    children: Vec<Reading>,
}

#[derive(Polywire, Debug)]
#[schema(transparent)]
struct AsJson(#[field(with = Json)] Reading);

#[test]
fn json_refuses_what_it_would_lose() {
    let nested = |levels| {
        (0..levels).fold(Reading::default(), |child, _| Reading { children: vec![child], ..Reading::default() })
    };
    let extremes =
        Reading { value: -0.0, optional: Some(f32::MIN), patch: Some(Some(0)), wide: u128::MAX, ..nested(1) };
    survive([extremes, nested(60)].map(AsJson));
    let lost = [
        Reading { value: f64::NAN, ..Reading::default() },
        Reading { optional: Some(f32::INFINITY), ..Reading::default() },
        Reading { patch: Some(None), ..Reading::default() },
        nested(70),
    ];
    refused(ErrorKind::InvalidValue, lost.map(AsJson));
}

#[derive(prost::Message)]
struct Chain {
    #[prost(string, tag = "1")]
    name: String,
    #[prost(message, optional, boxed, tag = "2")]
    next: Option<Box<Chain>>,
    #[prost(group, optional, boxed, tag = "3")]
    group: Option<Box<Chain>>,
}

#[derive(Polywire, Debug)]
#[schema(transparent)]
struct AsProtobuf(#[field(with = Protobuf)] Chain);

#[test]
fn protobuf_refuses_what_prost_would_not_read() {
    let messages = |levels| {
        (0..levels).fold(Chain::default(), |next, _| Chain { name: "x".into(), next: Some(next.into()), group: None })
    };
    let groups =
        |levels| (0..levels).fold(Chain::default(), |next, _| Chain { group: Some(next.into()), ..Chain::default() });
    survive([messages(0), messages(100), groups(100)].map(AsProtobuf));
    refused(ErrorKind::InvalidValue, [messages(101), groups(101)].map(AsProtobuf));
}
