//! The bytes of BinaryRecords 0.4.1, with twins of the types in `vectors/binary-records.cs`.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use polywire::{Polywire, format::BinaryRecords};
use polywire_tests::dotnet::{Json, Twin, Vector};

use crate::tabled::assert_bytes;

/// Null for a member that is not nullable is its empty value.
fn member<T: Twin + Default>(json: &Json) -> T {
    if json.is_null() { T::default() } else { T::from_json(json) }
}

macro_rules! records {
    ($($(#[$style:meta])? $name:ident { $($([$key:literal])? $field:ident: $type:ty),* })*) => {$(
        #[derive(Polywire, Debug, Default, PartialEq)]
        #[allow(non_snake_case)]
        $(#[$style])?
        struct $name { $($(#[field($key)])? $field: $type),* }

        impl Twin for $name {
            fn from_json(json: &Json) -> Self {
                Self { $($field: member(&json[stringify!($field)])),* }
            }
        }
    )*};
}

records! {
    #[schema(positional)]
    Plain { First: String, Age: i32, Last: String, Active: bool }
    Keyed { [0] First: String, [1] Last: String, [2] Age: i32 }
    KeyedV2 { [0] First: String, [2] Age: i32, [7] Tags: Vec<String>, [9] Score: f64 }
    Shuffled { [70000] A: u8, [3] B: String, [5] C: i64 }
    Numbers {
        [0] Bool: bool, [1] U8: u8, [2] U16: u16, [3] U32: u32, [4] I32: i32,
        [5] U64: u64, [6] I64: i64, [7] F32: f32, [8] F64: f64
    }
    Mixed { [0] Level: Level, [1] Maybe: Option<i32>, [2] Span: Duration, [3] Pair: (i32, String), [4] Count: u32 }
    Lists { [0] Array: Vec<i32>, [1] Words: Vec<String>, [2] Map: BTreeMap<String, i32>, [3] Bytes: Vec<u8> }
    Outer { [0] Inner: Option<Keyed>, [1] Bare: Option<Plain>, [2] Tail: i32 }
    OuterTail { [2] Tail: i32 }
}

#[derive(Polywire, Debug, Default, PartialEq)]
enum Level {
    #[default]
    Low = 0,
    High = 300,
}

impl Twin for Level {
    fn from_json(json: &Json) -> Self {
        match i32::from_json(json) {
            0 => Self::Low,
            300 => Self::High,
            other => panic!("{other} is no level"),
        }
    }
}

#[test]
fn every_vector() {
    let vectors: Vec<_> = include_str!("../../vectors/binary-records.jsonl").lines().map(Vector::parse).collect();
    assert_eq!(vectors.len(), 20);
    let format = &BinaryRecords::default();
    for vector in &vectors {
        match vector.type_name.as_str() {
            "int" => vector.check_in::<i32>(format),
            "string" => vector.check_in::<String>(format),
            "List<int>" => vector.check_in::<Vec<i32>>(format),
            "HashSet<int>" => vector.check_in::<BTreeSet<i32>>(format),
            "Plain" => vector.check_in::<Option<Plain>>(format),
            "Keyed" => vector.check_in::<Keyed>(format),
            "KeyedV2" => vector.check_in::<KeyedV2>(format),
            "List<Keyed>" => vector.check_in::<Vec<Keyed>>(format),
            "Shuffled" => vector.check_in::<Shuffled>(format),
            "Numbers" => vector.check_in::<Numbers>(format),
            "Mixed" => vector.check_in::<Mixed>(format),
            "Lists" => vector.check_in::<Lists>(format),
            "Outer" => vector.check_in::<Outer>(format),
            "OuterTail" => vector.check_in::<OuterTail>(format),
            other => panic!("no twin for {other}"),
        }
    }
}

/// The bytes are those of the vector "nested nulls", with zeros for the leftover sizes.
#[test]
fn a_null_keyed_record_has_its_keys() {
    assert_bytes(
        None::<Keyed>,
        "20000000 00000000 3f61dd92483b51128c67b8cc286f18ec 03000000 00000000
         02000000 00000000  00000000 00000000  01000000 00000000  00",
    );
}

#[test]
fn the_example_of_the_readme() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    struct Person(String, String, i32);

    let values = "01 1A000000 0600 526F62657274 0700 57616C6C616365";
    assert_bytes(Person("Robert".into(), "Wallace".into(), 26), values);
    assert_bytes(
        Keyed { First: "Robert".into(), Last: "Wallace".into(), Age: 26 },
        &format!(
            "20000000 00000000 3f61dd92483b51128c67b8cc286f18ec 03000000 00000000
             02000000 04000000  00000000 08000000  01000000 09000000  {values}"
        ),
    );
}
