//! The adapters inside other adapters, in every format and in a lock.

use std::{
    collections::{BTreeMap, HashMap},
    net::{IpAddr, Ipv4Addr},
};

use polywire::{
    ErrorKind, Format, Polywire,
    format::BinaryRecords,
    with::{Serde, Text},
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Bridged, in_each_format};

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Clone)]
#[serde(tag = "os")]
enum Platform {
    Linux { gateway: IpAddr },
    Other,
}

#[derive(Polywire, Debug, PartialEq, Default)]
struct Package {
    #[field(0, with = Vec<Text>)]
    mirrors: Vec<Ipv4Addr>,
    #[field(1, with = Option<Serde>)]
    target: Option<Platform>,
    #[field(2, with = HashMap<Serde, Text>)]
    by_platform: HashMap<Platform, u8>,
    #[field(3, with = BTreeMap<Text, Vec<Serde>>)]
    by_address: BTreeMap<Ipv4Addr, Vec<Platform>>,
    #[field(4, with = Serde)]
    whole: Option<Option<Platform>>,
    #[field(5)]
    metadata: Value,
    #[field(6)]
    optional: Option<Value>,
    #[field(7, with = Option<Serde>, omit_none)]
    omitted: Option<()>,
}

#[derive(Polywire)]
struct Empty {}

fn composes<F: Format>() {
    let (format, linux) = (F::default(), Platform::Linux { gateway: Ipv4Addr::LOCALHOST.into() });
    let package = Package {
        mirrors: vec![Ipv4Addr::BROADCAST],
        target: Some(linux.clone()),
        by_platform: [(linux.clone(), 1), (Platform::Other, 2)].into(),
        by_address: [(Ipv4Addr::LOCALHOST, vec![Platform::Other, linux])].into(),
        whole: Some(None),
        metadata: json!({"docs": [null, 1]}),
        optional: Some(Value::Null),
        omitted: Some(()),
    };
    for package in [package, Package::default()] {
        let bytes = format.encode(&package).unwrap();
        assert_eq!(format.decode::<Package>(&bytes).unwrap(), package);
        assert_eq!(format.encoded_len(&package).unwrap(), bytes.len());
        assert!(format.inspect(&bytes).error.is_none());
        format.decode::<Empty>(&bytes).unwrap();
    }
    assert_eq!(format.decode::<Package>(&format.encode(&Empty {}).unwrap()).unwrap(), Package::default());
}

#[test]
fn they_compose_in_every_format() {
    in_each_format!(composes);
}

#[test]
fn an_absent_payload_is_missing_unless_it_is_an_option() {
    #[derive(Polywire, Debug)]
    struct Needs(#[field(with = Serde)] Vec<u8>);

    assert_eq!(polywire::from_slice::<Needs>(&[0x20, 0xE0]).unwrap_err().kind(), ErrorKind::MissingField);
}

#[test]
fn binary_records_refuses_a_payload_that_it_cannot_count() {
    let error = BinaryRecords::default().encode(&Bridged("x".repeat(70_000))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn a_lock_holds_them() {
    use polywire::schema::__tools::Lock;

    let text = Lock::of::<Package>().render();
    assert!(text.contains("JsonValue"), "{text}");
    assert_eq!(Lock::parse(text.as_bytes()).unwrap().render(), text);
}
