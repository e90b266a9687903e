//! Adding and removing `compact`, and what else may change beside it.

use std::{
    any::{TypeId, type_name},
    collections::BTreeMap,
};

use polywire::{
    Describe, ErrorKind, Format, Schema, UnknownFields,
    format::Packed,
    schema::__tools::{Lock, compare},
};
use polywire_tests::{each_format, polywire_types, to_hex};

use crate::{Small, decode, encode, walks};

macro_rules! versions {
    ($($module:ident $(#[$compact:meta])?;)*) => {$(
        mod $module {
            use super::*;

            polywire_types! {
                #[derive(PartialEq)] #[schema(in_order)] $(#[$compact])?
                pub struct Order { id: Id, total: i64, lines: Vec<Line>, stock: BTreeMap<u16, Option<i128>>, state: State }
                #[derive(PartialEq)] #[schema(transparent, alias = "id")] $(#[$compact])?
                pub struct Id(u32);
                #[derive(PartialEq)] #[repr(C)] #[schema(positional)] $(#[$compact])?
                pub struct Line { item: u32, counts: [u16; 2] }
                #[derive(PartialEq)] #[schema(in_order)] $(#[$compact])?
                pub enum State { Open, Held(u64) }
            }

            pub fn random(seed: u64) -> Order {
                let mut rng = fastrand::Rng::with_seed(seed);
                let mut any = || rng.u128(..) as i128 >> rng.u32(64..128);
                Order {
                    id: Id(any() as u32),
                    total: any() as i64,
                    lines: (0..seed % 40).map(|_| Line { item: any() as u32, counts: [any() as u16, 1] }).collect(),
                    stock: (0..seed % 3).map(|key| (any() as u16, (key > 0).then(|| any() << 60))).collect(),
                    state: if seed % 2 == 0 { State::Open } else { State::Held(any() as u64) },
                }
            }
        }
    )*};
}
versions!(plain; compact #[schema(compact)];);

#[test]
fn each_version_reads_the_other() {
    for seed in 0..200 {
        let (wide, narrow) = (encode(&plain::random(seed)), encode(&compact::random(seed)));
        for bytes in [&wide, &narrow] {
            assert_eq!(decode::<plain::Order>(bytes).unwrap(), plain::random(seed));
            assert_eq!(decode::<compact::Order>(bytes).unwrap(), compact::random(seed));
        }
        walks(&narrow);
        assert_eq!(Packed::default().encoded_len(&compact::random(seed)).unwrap(), narrow.len());
        let mut exact = vec![0; narrow.len()];
        Packed::default().encode_to_slice(&compact::random(seed), &mut exact).unwrap();
        assert_eq!(exact, narrow);
    }
}

#[test]
fn other_formats_ignore_it() {
    fn check<F: Format + 'static>(format: &F) {
        let [wide, narrow] = [format.encode(&plain::random(3)), format.encode(&compact::random(3))].map(Result::unwrap);
        assert_eq!(wide == narrow, TypeId::of::<F>() != TypeId::of::<Packed>(), "{}", type_name::<F>());
    }
    each_format!(check);
    assert!(compact::Line::FIXED_POD.is_some(), "a block in Calltable");
}

#[test]
fn a_saved_file_is_read_by_either_version() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("order.pw");
    polywire::save(&path, &compact::random(39)).unwrap();
    assert_eq!(polywire::load::<compact::Order>(&path).unwrap(), compact::random(39));
    assert_eq!(polywire::load::<plain::Order>(&path).unwrap(), plain::random(39));
}

#[test]
fn a_varint_widens_and_narrows() {
    let bytes = encode(&Small((300_u16, vec![-70_000_i64])));
    assert_eq!(decode::<Small<(Option<u128>, [i32; 1])>>(&bytes).unwrap(), Small((Some(300), [-70_000])));
    let error = decode::<Small<(u16, Vec<i16>)>>(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Overflow, "-70000 does not fit i16"));
    let error = decode::<Small<(i32, Vec<i64>)>>(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::TypeMismatch, "expected i32, found u16"));
    assert_eq!(decode::<Small<Vec<u32>>>(&encode(&Small(vec![200_u8]))).unwrap().0, [200]);
    assert_eq!(decode::<Small<Vec<u8>>>(&encode(&Small(vec![200_u32]))).unwrap().0, [200]);
}

#[test]
fn an_older_version_skips_varints_or_writes_them_back() {
    polywire_types! {
        #[schema(compact)] struct Skips { #[field(1)] total: i64, #[field(9, default = 5)] added: u32 }
        #[schema(compact)] struct Last { #[field(3)] stock: BTreeMap<u16, Option<i128>> }
        #[schema(compact)] struct Keeps { #[field(1)] total: i64, #[field(unknown)] rest: UnknownFields }
    }
    let bytes = encode(&compact::random(5));
    let (skips, keeps) = (decode::<Skips>(&bytes).unwrap(), decode::<Keeps>(&bytes).unwrap());
    assert_eq!((skips.total, skips.added), (keeps.total, 5));
    let stock = decode::<Last>(&bytes).unwrap().stock;
    assert_eq!((stock.len(), &stock), (2, &decode::<Last>(&encode(&plain::random(5))).unwrap().stock));
    assert_eq!(decode::<plain::Order>(&encode(&keeps)).unwrap(), plain::random(5));
    assert_eq!(decode::<compact::Order>(&encode(&keeps)).unwrap(), compact::random(5));
}

fn findings<Old: Describe, New: Describe>() -> Vec<String> {
    let reread = |lock: Lock| Lock::parse(lock.render().as_bytes()).unwrap();
    let report = compare(&reread(Lock::of::<Old>()), &mut reread(Lock::of::<New>())).unwrap();
    report.findings.iter().map(|finding| format!("{finding:?}")).collect()
}

#[test]
fn a_lock_shows_varints_and_accepts_the_change() {
    let text = Lock::of::<compact::Order>().render();
    for line in ["field 3 stock: map<varint<u16>, option<varint<i128>>>", "type Id = varint<u32> alias=\"id\""] {
        assert!(text.contains(line), "{text}");
    }
    let (lock, schema) = (Lock::parse(text.as_bytes()).unwrap(), Schema::of::<compact::Order>());
    assert_eq!(to_hex(&lock.schema().to_packed()), to_hex(&schema.to_packed()));
    assert_eq!(polywire::from_slice::<Schema>(&polywire::to_vec(&schema).unwrap()).unwrap(), schema);
    assert_ne!(schema.fingerprint(), Schema::of::<plain::Order>().fingerprint());

    assert_eq!(findings::<plain::Order, compact::Order>(), [""; 0]);
    assert_eq!(findings::<compact::Order, plain::Order>(), [""; 0]);
    assert!(findings::<Small<u32>, Small<i32>>()[0].contains("differ in signedness"));
}

#[test]
fn a_lock_may_have_a_type_called_varint() {
    let lock = |ty: &str| {
        Lock::parse(format!("polywire_lock 1\nroot varint\nstruct varint\nfield 0 x: {ty}\nend\n").as_bytes())
    };
    assert_eq!(lock("list<varint>").unwrap().schema().to_packed(), [0x26, 1, 2, 0, 1, 0x23, 0]);
    assert_eq!(lock("varint<i16>").unwrap().schema().to_packed(), [0x26, 1, 2, 0, 1, 0x37]);
    assert!(lock("varint<u8>").unwrap_err().contains("line 4: `varint<u8>` is written `varint<u32>`, with an integer"));
}
