//! The bytes of serde_json and prost inside a message.

use std::rc::Rc;

use polywire::{
    ErrorKind::{InvalidValue, MissingField, TypeMismatch, UnknownType},
    Format, Polywire,
    format::Orleans,
    from_slice, to_vec,
    with::{Json, PayloadType, Protobuf},
};
use polywire_tests::{
    dotnet::{Peer, json},
    to_hex,
};
use serde::{Deserialize, Serialize};

use crate::{decode, fails, occurrences, reread, vector, writes};

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(rename_all = "PascalCase")]
struct Forecast {
    city: String,
    degrees: i32,
}

impl PayloadType for Forecast {
    const NAME: &'static str = "Fixtures.Forecast,Fixtures";
}

#[derive(prost::Message, Clone, PartialEq)]
struct Ping {
    #[prost(uint32, tag = "1")]
    sequence: u32,
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(transparent)]
struct AsJson(#[field(with = Json<Forecast>)] Forecast);

#[derive(Polywire, Debug, PartialEq)]
#[schema(transparent)]
struct AsProtobuf(#[field(with = Protobuf)] Ping);

#[derive(Polywire, Debug, PartialEq)]
#[schema(transparent)]
struct SharedJson(#[field(with = Vec<Rc<Json<Forecast>>>)] Vec<Rc<Forecast>>);

fn forecast(city: &str, degrees: i32) -> Forecast {
    Forecast { city: city.into(), degrees }
}

#[test]
fn the_vectors() {
    let (bytes, oslo) = (vector("JSON payload").bytes, || AsJson(forecast("Oslo", -3)));
    assert_eq!(from_slice::<AsJson>(&bytes).unwrap(), oslo());
    writes(&oslo(), &to_hex(&bytes));

    let (bytes, text) = (vector("JSON payloads among references").bytes, Rc::<str>::from("s"));
    let value = (oslo(), AsJson(forecast("Rome", 20)), text.clone(), text);
    assert_eq!(from_slice::<(AsJson, AsJson, Rc<str>, Rc<str>)>(&bytes).unwrap(), value);
    writes(&value, &to_hex(&bytes));
}

#[test]
fn protobuf_goes_under_its_alias() {
    let bytes = to_vec(&AsProtobuf(Ping { sequence: 150 })).unwrap();
    assert_eq!((&bytes[..2], &bytes[6..]), (&[0x30, 1][..], &b"\x11protobuf\x40\x01\x41\x07\x08\x96\x01\xE0"[..]));
    assert_eq!(from_slice::<AsProtobuf>(&bytes).unwrap().0.sequence, 150);
}

#[test]
fn a_mirror_reaches_any_serde_type() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Report {
        #[field(0, with = Option<Vec<Json>>)]
        week: Option<Vec<Forecast>>,
    }
    let report = Report { week: Some(vec![forecast("Oslo", 1), forecast("Rome", 2)]) };
    let bytes = to_vec(&report).unwrap();
    assert_eq!((occurrences(&bytes, "json"), occurrences(&bytes, r#"{"City":"Rome","Degrees":2}"#)), (1, 1));
    assert_eq!(from_slice::<Report>(&bytes).unwrap(), report);
    assert_eq!(decode::<Report>("20 E0").unwrap(), Report { week: None });
}

#[test]
fn a_shared_payload_is_written_once() {
    let value = SharedJson(vec![Rc::new(forecast("Oslo", -3)); 2]);
    assert_eq!(occurrences(&to_vec(&value).unwrap(), "Oslo"), 1);
    let SharedJson(read) = reread(&value);
    assert!(Rc::ptr_eq(&read[0], &read[1]) && read == value.0);
}

#[test]
fn another_serializers_payload_is_refused_in_every_format() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Number(#[field(with = Json)] u8);

    fn check(format: impl Format) {
        // The text `80` is also a protobuf message, with 48 in its field 7.
        let bytes = format.encode(&Number(80)).unwrap();
        assert_eq!(format.decode::<Number>(&bytes).unwrap(), Number(80));
        fails(
            format.decode::<AsProtobuf>(&bytes),
            UnknownType,
            r#"expected a "protobuf" payload, found the type "json""#,
        );
    }
    check(Orleans::default());
    in_other_formats!(check);
}

#[test]
fn bad_payloads_are_errors() {
    fails(decode::<AsProtobuf>("20 40 01 41 01 E0"), TypeMismatch, "no type");
    fails(decode::<AsJson>("C0 01"), MissingField, "null");
    fails(decode::<AsJson>("30 01 C1AF3C84 09 6A736F6E 40 01 E0"), MissingField, "required");
    fails(decode::<AsJson>("30 01 C1AF3C84 09 6A736F6E 40 01 41 03 7B E0"), InvalidValue, "JSON");
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_shared_payloads() {
    let bytes = to_vec(&SharedJson(vec![Rc::new(forecast("Bern", 7)); 2])).unwrap();
    let answer = Peer::from_env().read_one("List<Forecast>", &bytes);
    assert_eq!(*answer.value(), json!([{ "$id": 1, "$value": { "City": "Bern", "Degrees": 7 } }, { "$ref": 1 }]));
    let SharedJson(read) = from_slice(&answer.bytes).unwrap();
    assert!(Rc::ptr_eq(&read[0], &read[1]));
}
