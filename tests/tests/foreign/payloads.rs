//! What `with::Serde` writes for each part of serde's model, and how that evolves.

use std::{collections::BTreeMap, ffi::CString, fmt::Debug, net::IpAddr};

use polywire::ErrorKind;
use polywire_tests::{hex, to_hex};
use serde::{Deserialize, Deserializer, Serialize, de::DeserializeOwned};
use serde_json::json;
use uuid::Uuid;

use crate::{from_payload, payload_of};

macro_rules! serde_types {
    ($($item:item)*) => {$(#[derive(Serialize, Deserialize, Debug, Clone)] $item)*};
}

serde_types! {
    struct Unit;
    struct Newtype(Option<u8>);
    struct Sparse { #[serde(default, skip_serializing_if = "Option::is_none")] a: Option<u8>, b: u8 }
    enum External { A, B(u8), C(u8, u8), D { x: u8 } }

    struct Content<T> { value: T }
    struct Flattened<T> { id: u8, #[serde(flatten)] rest: Content<T> }
    #[serde(untagged)]
    enum Untagged<T> { Other { other: bool }, Is(Content<T>) }
    #[serde(tag = "type")]
    enum Internal<T> { Other, Is { value: T } }
    #[serde(tag = "type", content = "content")]
    enum Adjacent<T> { Other, Is(T) }

    struct Awkward {
        addresses: Vec<IpAddr>,
        id: Uuid,
        floats: (f32, f64, f64, f32),
        bytes: CString,
        options: Vec<Option<Option<()>>>,
        keys: BTreeMap<(i8, Option<bool>), BTreeMap<u64, char>>,
        variants: Vec<External>,
        units: (Unit, Option<Unit>, Option<Newtype>),
        json: serde_json::Value,
    }
}

/// Compares `Debug` text, in which NaN equals itself.
#[track_caller]
fn assert_returns<T: Serialize + DeserializeOwned + Debug + 'static>(value: T) -> Vec<u8> {
    let (text, payload) = (format!("{value:?}"), payload_of(value).unwrap());
    assert_eq!(format!("{:?}", from_payload::<T>(&payload).unwrap()), text);
    payload
}

#[track_caller]
fn assert_written<T: Serialize + DeserializeOwned + Debug + 'static>(value: T, bytes: &str) {
    assert_eq!(to_hex(&assert_returns(value)), to_hex(&hex(bytes)));
}

#[test]
fn scalars() {
    assert_written((true, 23_u8, 24_u64, -1_i8, i64::MIN), "85 F5 17 1818 20 3B7FFFFFFFFFFFFFFF");
    assert_written((1_u128, 1_u128 << 64, -(1_i128 << 64)), "83 01 C249010000000000000000 3BFFFFFFFFFFFFFFFF");
    assert_written((u128::MAX, i128::MIN, i128::MAX), &format!("83 C250FF{0} C3507F{0} C2507F{0}", "FF".repeat(15)));
    assert_written((f32::INFINITY, -0.0_f64), "82 FA7F800000 FB8000000000000000");
    assert_written(('é', String::from("a"), CString::new([0xFF]).unwrap()), "83 62C3A9 6161 41FF");

    let signalling = (f32::from_bits(0xFF80_0001), f64::from_bits(0x7FF0_0000_0000_0001));
    let (narrow, wide): (f32, f64) = from_payload(&payload_of(signalling).unwrap()).unwrap();
    assert_eq!((narrow.to_bits(), wide.to_bits()), (0xFF80_0001, 0x7FF0_0000_0000_0001));
}

#[test]
fn options_keep_every_layer() {
    assert_written(vec![None, Some(None), Some(Some(None)), Some(Some(Some(5_u8)))], "84 F6 D87AF6 D87AD87AF6 05");
    assert_written(((), Some(()), Some(Unit), Some(Newtype(None))), "84 F7 D87AF7 D87AF7 D87AF6");
    assert_written(Some(vec![None::<u8>]), "81 F6");
}

#[test]
fn structs_enums_and_maps() {
    assert_written(Sparse { a: None, b: 1 }, "A1 6162 01");
    assert_written(
        vec![External::A, External::B(1), External::C(1, 2), External::D { x: 1 }],
        "84 6141 A1614201 A16143820102 A16144A1617801",
    );
    assert_written(BTreeMap::from([((1_u8, false), ())]), "A1 8201F4 F7");
    assert_written(Flattened { id: 1, rest: Content { value: 2_u8 } }, "A2 626964 01 6576616C7565 02");
}

#[test]
fn a_length_that_serde_does_not_know_is_filled_in() {
    serde_types! { struct Open { #[serde(flatten)] rest: BTreeMap<String, u16> } }

    let rest = (0..300).map(|number| (number.to_string(), number)).collect();
    assert_eq!(assert_returns((Open { rest }, 7_u8))[..4], [0x82, 0xB9, 0x01, 0x2C]);
}

#[test]
fn awkward_values_pass_through_serdes_buffer() {
    let value = Awkward {
        addresses: vec!["192.0.2.1".parse().unwrap(), "::1".parse().unwrap()],
        id: Uuid::from_u128(0x1234 << 70),
        floats: (f32::NAN, f64::NAN, f64::NEG_INFINITY, 0.1),
        bytes: CString::new([0xFF, 1]).unwrap(),
        options: vec![None, Some(None), Some(Some(()))],
        keys: [((-1, None), [(u64::MAX, 'é')].into()), ((0, Some(true)), [].into())].into(),
        variants: vec![External::A, External::B(1), External::C(1, 2), External::D { x: 1 }],
        units: (Unit, Some(Unit), Some(Newtype(None))),
        json: json!({"a": [null, -1, 0.5]}),
    };
    assert_returns(value.clone());
    assert_returns(Flattened { id: 1, rest: Content { value: value.clone() } });
    assert_returns(vec![Untagged::Is(Content { value: value.clone() }), Untagged::Other { other: true }]);
    assert_returns(vec![Internal::Is { value: value.clone() }, Internal::Other]);
    assert_returns(vec![Adjacent::Is(value), Adjacent::Other]);
}

#[test]
fn what_would_not_read_back_is_not_written() {
    serde_types! { struct Lossy { #[serde(skip_serializing)] #[allow(dead_code)] needed: u8 } }

    let error = payload_of(Lossy { needed: 1 }).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidValue);
    assert!(error.message().starts_with("the serde payload has no field `needed` (`Serialize` wrote"), "{error}");
    // serde's buffer has no 128-bit integers.
    let error = payload_of(Internal::Is { value: u128::MAX }).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidValue);

    let cell = std::cell::RefCell::new(1_u8);
    std::mem::forget(cell.borrow_mut());
    let error = payload_of(Content { value: vec![cell] }).unwrap_err();
    assert!(error.path().ends_with(".value[0]") && error.message().contains("borrowed"), "{error}");
}

#[test]
fn serdes_own_attributes_evolve_a_payload() {
    serde_types! {
        struct Old { licence: u8, gone: Vec<External>, kind: External, count: u8 }
        struct New { #[serde(alias = "licence")] license: u64, #[serde(default)] added: bool, kind: Kind, count: Option<u8> }
        enum Kind { A, #[serde(other)] Unknown }
    }

    let old = Old { licence: 3, gone: vec![External::C(1, 2)], kind: External::D { x: 1 }, count: 4 };
    let new: New = from_payload(&payload_of(old).unwrap()).unwrap();
    assert_eq!(format!("{new:?}"), "New { license: 3, added: false, kind: Unknown, count: Some(4) }");
}

#[test]
fn errors_have_a_kind_and_a_path() {
    let refusal = |bytes: &str| {
        let error = from_payload::<Content<Vec<External>>>(&hex(&format!("A1 6576616C7565 {bytes}"))).unwrap_err();
        (error.kind(), error.path().split_once('.').map_or(String::new(), |(_, path)| path.into()))
    };
    for (bytes, kind, path) in [
        ("82 6141 A16144 A16178 F5", ErrorKind::TypeMismatch, "value[1].D.x"),
        ("81 A16142 190100", ErrorKind::InvalidValue, "value[0].B"),
        ("81 615A", ErrorKind::UnknownVariant, "value[0]"),
        ("81 6142", ErrorKind::TypeMismatch, "value[0]"),
        ("81 A16144 A0", ErrorKind::MissingField, "value[0].D"),
        ("81 A16143 83010203", ErrorKind::TypeMismatch, "value[0].C"),
        ("81 6241", ErrorKind::Malformed, "value[0]"),
        ("81 61FF", ErrorKind::Malformed, "value[0]"),
        ("9B FFFFFFFFFFFFFFFF", ErrorKind::Malformed, "value"),
        ("9F FF", ErrorKind::Malformed, "value"),
        ("C1 00", ErrorKind::Malformed, "value"),
        ("80 00", ErrorKind::Malformed, ""),
    ] {
        assert_eq!(refusal(bytes), (kind, path.into()), "{bytes}");
    }
}

#[test]
fn an_ignored_error_cannot_shift_what_follows() {
    fn or_default<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
        Ok(Vec::deserialize(deserializer).unwrap_or_default())
    }
    serde_types! { struct Forgiving(#[serde(deserialize_with = "or_default")] Vec<u8>, u8); }

    assert_eq!(from_payload::<Forgiving>(&hex("82 F5 07")).unwrap().1, 7);
    // The 9 is the list's second item.
    assert_eq!(from_payload::<Forgiving>(&hex("82 82F509")).unwrap_err().kind(), ErrorKind::TypeMismatch);
}
