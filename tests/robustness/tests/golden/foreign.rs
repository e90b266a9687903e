//! `with::Text`, `with::Serde` and serde_json's types.

use std::{collections::BTreeMap, ffi::CString, net::Ipv4Addr};

use polywire::{
    Format,
    format::*,
    with::{Serde, Text},
};
use polywire_robustness::model::foreign::{Bridged, Tagged, Tree, Untagged};
use serde_json::{Map, Number, Value, json};

use crate::folder::Folder;

polywire_robustness::polywire_types! {
    struct Fields {
        #[field(0, with = Text)] address: Ipv4Addr,
        #[field(1, with = Vec<Serde>)] tagged: Vec<Tagged>,
        #[field(2)] number: Number,
        #[field(3)] map: Map<String, Value>,
    }
}

#[test]
fn serde_payloads() {
    let host = Tagged::Host { gateway: Ipv4Addr::LOCALHOST.into() };
    let bytes = CString::new([0xFF]).unwrap();
    let trees = [
        ("scalars", Tree::Scalars(true, 24, -1, u128::MAX, i128::MIN, 0.5, f64::NAN, 'é', "text".into(), bytes)),
        ("options", Tree::Options(Some(None), Some(Box::new(Tree::Options(Some(Some(())), None))))),
        ("collections", Tree::List(vec![Tree::Leaf, Tree::Map(BTreeMap::from([((1, false), Tree::Leaf)]))])),
        ("flattened", Tree::Flattened { address: None, tagged: host }),
        ("untagged", Tree::Untagged(Untagged::List(vec![Untagged::Number(-2), Untagged::Text("a".into())]))),
    ];
    let mut folder = Folder::new("serde");
    for (name, tree) in trees {
        let value = Bridged(tree);
        let payload: Vec<u8> = polywire::from_slice(&polywire::to_vec(&value).unwrap()).unwrap();
        folder.file(&format!("{name}.cbor"), &payload, &mut |payload| {
            let read: Bridged = polywire::from_slice(&polywire::to_vec(payload).unwrap()).unwrap();
            assert_eq!(format!("{read:?}"), format!("{value:?}"));
        });
    }
    folder.finish();
}

#[test]
fn fields_and_json_values() {
    fn check<F: Format>(folder: &mut Folder, name: &str) {
        let document = json!({"a": [u64::MAX, -1, 0.5, null, true, "text"], "b": {}});
        folder.message(&F::default(), &format!("{name}_json"), &document);
        let map = Map::from_iter([("key".into(), Value::Null)]);
        let fields = Fields { address: Ipv4Addr::LOCALHOST, tagged: vec![Tagged::Empty], number: 7.into(), map };
        folder.message(&F::default(), &format!("{name}_fields"), &fields);
    }

    let mut folder = Folder::new("foreign");
    check::<Orleans>(&mut folder, "orleans");
    check::<Packed>(&mut folder, "packed");
    check::<Calltable>(&mut folder, "calltable");
    check::<BinaryRecords>(&mut folder, "binary_records");
    check::<AcBinary>(&mut folder, "acbinary");
    check::<Hyperion>(&mut folder, "hyperion");
    folder.finish();
}
