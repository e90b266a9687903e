use std::{collections::BTreeMap, convert::Infallible, fmt::Debug, rc::Rc, time::Duration};

use polywire::{
    Adapter, DecodeOwned, Encode, ErrorKind, Format, Result, Schema, UnknownFields,
    format::{AcBinary, BinaryRecords, Calltable, Hyperion, Orleans, Packed},
};
use polywire_tests::literal::{reads, refuses, spells};

use crate::{parse, types};

/// Runs a function that is generic over the format for each of the six.
macro_rules! in_every_format {
    ($test:ident) => {
        #[test]
        fn $test() {
            in_every_format!($test: Orleans Packed Calltable BinaryRecords AcBinary Hyperion);
        }
    };
    ($test:ident: $($format:ident)*) => {$(
        println!(stringify!($format));
        checks::$test::<$format>();
    )*};
}

in_every_format!(old_data_is_converted);
in_every_format!(the_field_wins_and_then_the_first_listed);
in_every_format!(the_old_field_is_neither_written_nor_preserved);
in_every_format!(other_attributes_still_apply);
in_every_format!(variants_tuples_bases_and_blocks);

fn read_as<F: Format, New: DecodeOwned>(old: &impl Encode) -> Result<New> {
    F::default().decode(&F::default().encode(old).unwrap())
}

#[track_caller]
fn becomes<F: Format, New: DecodeOwned + Encode + PartialEq + Debug>(old: &impl Encode, new: New) {
    assert_eq!(read_as::<F, New>(old).unwrap(), new);
    assert_eq!(read_as::<F, New>(&new).unwrap(), new);
}

types! {
    struct Old { #[field(1)] before: u8, #[field(2)] port: String, #[field(3)] between: String, #[field(9)] after: u8 }
    struct New {
        #[field(1)] before: u8,
        #[field(5, was(2, from = String, convert = parse))] port: u16,
        #[field(3)] between: String,
        #[field(9)] after: u8,
    }
    struct WithoutWas { #[field(1)] before: u8, #[field(5)] port: u16, #[field(3)] between: String, #[field(9)] after: u8 }
    struct Neither { #[field(9)] after: u8 }
}

fn old(port: &str) -> Old {
    Old { before: 1, port: port.into(), between: "b".into(), after: 9 }
}

fn new(port: u16) -> New {
    New { before: 1, port, between: "b".into(), after: 9 }
}

/// Writes a number as text.
struct Digits;

impl Adapter<'_, u16> for Digits {
    type Wire = String;

    fn to_wire(value: &u16) -> Result<String> {
        Ok(value.to_string())
    }

    fn from_wire(text: String) -> Result<u16> {
        parse(text).map_err(|error| polywire::Error::new(ErrorKind::InvalidValue, error))
    }
}

mod checks {
    use super::*;

    pub fn old_data_is_converted<F: Format>() {
        becomes::<F, _>(&old("80"), new(80));
        becomes::<F, _>(&Neither { after: 9 }, New { before: 0, port: 0, between: String::new(), after: 9 });
        let error = read_as::<F, New>(&old("http")).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidValue, "New.port"));
        assert!(error.to_string().contains("invalid digit"), "{error}");

        types! {
            struct Wide { #[field(7)] count: i64, #[field(8)] label: String }
            struct Narrow { #[field(1, was(7, from = i64))] count: u8, #[field(0, was(8))] label: Rc<str> }
        }
        becomes::<F, _>(&Wide { count: 200, label: "l".into() }, Narrow { count: 200, label: "l".into() });
        assert!(read_as::<F, Narrow>(&Wide { count: -1, label: "l".into() }).is_err());
    }

    pub fn the_field_wins_and_then_the_first_listed<F: Format>() {
        types! {
            struct Any {
                #[field(2, omit_none)] text: Option<String>,
                #[field(8, omit_none)] wide: Option<u64>,
            }
            struct Text { #[field(2)] text: String }
            struct Both { #[field(2)] text: String, #[field(8)] wide: u64 }
            struct All { #[field(2)] text: String, #[field(5)] port: u16, #[field(8)] wide: u64 }
            struct Chain {
                #[field(5, was(8, name = "wide", from = u64), was(2, name = "text", from = String, convert = parse))]
                port: u16,
            }
        }
        becomes::<F, _>(&Text { text: "2".into() }, Chain { port: 2 });
        becomes::<F, _>(&Any { text: Some("2".into()), wide: None }, Chain { port: 2 });
        // A value that loses is never converted, so it cannot fail.
        becomes::<F, _>(&Both { text: "bad".into(), wide: 8 }, Chain { port: 8 });
        becomes::<F, _>(&All { text: "bad".into(), port: 0, wide: u64::MAX }, Chain { port: 0 });
    }

    pub fn the_old_field_is_neither_written_nor_preserved<F: Format>() {
        let format = F::default();
        let without = WithoutWas { before: 1, port: 80, between: "b".into(), after: 9 };
        assert_eq!(format.encode(&new(80)).unwrap(), format.encode(&without).unwrap());

        types! {
            struct First { #[field(2)] text: String, #[field(9)] after: u8 }
            struct Relay { #[field(unknown)] rest: UnknownFields }
            struct RelayWithPort { #[field(5)] port: u16, #[field(unknown)] rest: UnknownFields }
            struct Keeper {
                #[field(5, was(2, name = "text", from = String, convert = parse))] port: u16,
                #[field(unknown)] rest: UnknownFields,
            }
            struct Last { #[field(2)] text: String, #[field(5)] port: u16, #[field(9)] after: u8 }
        }
        let first = First { text: "80".into(), after: 9 };
        let direct: Keeper = read_as::<F, _>(&first).unwrap();
        let relayed: Keeper = read_as::<F, _>(&read_as::<F, Relay>(&first).unwrap()).unwrap();
        let beaten: Keeper = read_as::<F, _>(&read_as::<F, RelayWithPort>(&first).unwrap()).unwrap();
        for (keeper, port) in [(direct, 80), (relayed, 80), (beaten, 0)] {
            assert_eq!(read_as::<F, Last>(&keeper).unwrap(), Last { text: String::new(), port, after: 9 });
        }
    }

    pub fn other_attributes_still_apply<F: Format>() {
        types! {
            struct Required { #[field(5, required, was(2, from = String, convert = parse))] port: u16 }
            struct Defaulted { #[field(5, default = 443, was(2, from = String, convert = parse))] port: u16 }
            struct Omitted { #[field(5, omit_none, was(2, from = String, convert = |text| parse(text).map(Some)))] port: Option<u16> }
            struct Adapted { #[field(5, with = Digits, default = 443, was(2))] port: u16 }
            struct Both { #[field(5, omit_none, with = Option<Digits>, was(2))] port: Option<u16> }
        }
        let (old, neither) = (old("80"), Neither { after: 9 });
        becomes::<F, _>(&old, Required { port: 80 });
        let error = read_as::<F, Required>(&neither).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::MissingField, "Required.port"));
        becomes::<F, _>(&neither, Defaulted { port: 443 });
        becomes::<F, _>(&old, Omitted { port: Some(80) });
        becomes::<F, _>(&neither, Omitted { port: None });
        becomes::<F, _>(&old, Adapted { port: 80 });
        becomes::<F, _>(&neither, Adapted { port: 443 });
        becomes::<F, _>(&old, Both { port: Some(80) });
        becomes::<F, _>(&neither, Both { port: None });

        // What an old program that preserves unknown fields makes of new data. The adapter refuses "".
        types! {
            struct Relayed { #[field(2)] text: String, #[field(5)] port: String }
            struct Moved { #[field(5, with = Digits, was(2, name = "text"))] port: u16 }
        }
        becomes::<F, _>(&Relayed { text: String::new(), port: "80".into() }, Moved { port: 80 });
        let error = read_as::<F, Adapted>(&super::old("")).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidValue, "Adapted.port"));
    }

    pub fn variants_tuples_bases_and_blocks<F: Format>() {
        types! {
            enum OldChoice { #[schema(0)] Unit, #[schema(1)] Tuple(String, u8) }
            enum NewChoice {
                #[schema(0)] Unit(#[field(2, was(1))] u8),
                #[schema(1)] Tuple(#[field(3, was(1, from = String, convert = parse))] u16, #[field(2)] u8),
            }
            struct OldDerived { #[field(base)] base: Old, #[field(2)] own: u8 }
            struct NewDerived { #[field(base)] base: New, #[field(5, was(2))] own: u8 }
            #[schema(positional)] struct Positional { #[field(base)] base: New, own: u8 }
            struct OldPoint { #[field(0)] x: u32, #[field(1)] y: u32 }
            #[repr(C)] struct NewPoint { #[field(1)] y: u32, #[field(2, was(0))] x: u32 }
        }
        let choices = [NewChoice::Unit(0), NewChoice::Tuple(80, 1)];
        becomes::<F, _>(&[OldChoice::Unit, OldChoice::Tuple("80".into(), 1)], choices);
        becomes::<F, _>(&OldDerived { base: old("80"), own: 7 }, NewDerived { base: new(80), own: 7 });
        becomes::<F, _>(&Positional { base: new(80), own: 7 }, Positional { base: new(80), own: 7 });
        // Enough items for Packed to copy them as runs of bytes, if it overlooked `was`.
        let points: Vec<_> = (0..40).map(|x| OldPoint { x, y: 1 }).collect();
        becomes::<F, Vec<_>>(&points, (0..40).map(|x| NewPoint { x, y: 1 }).collect());
    }
}

#[test]
fn the_bytes_and_the_fingerprint_are_those_of_what_is_written() {
    spells(new(80), "20 01 03 42 03 62 02 A1 04 13 E0");
    reads("20 01 03 41 05 38 30 41 03 62 06 13 E0", new(80));
    refuses::<New>("20 02 03 E0", ErrorKind::TypeMismatch, "New.port");
    assert_eq!(Schema::of::<New>().fingerprint(), Schema::of::<WithoutWas>().fingerprint());
    let schema = Schema::of::<New>();
    assert_eq!(read_as::<Orleans, Schema>(&schema).unwrap(), schema);
}

#[test]
fn under_by_name_the_old_field_is_a_name() {
    fn check<F: Format>() {
        types! {
            #[schema(by_name)] struct Old { a: u8, port: String, kind: String, z: u8 }
            #[schema(by_name)]
            struct New {
                a: u8,
                #[field(was("port", from = String, convert = |text| parse(text).map(|port| vec![port])))] ports: Vec<u16>,
                #[field(name = "kind2", was("kind", from = String, convert = parse))] kind: u16,
                z: u8,
            }
        }
        becomes::<F, _>(
            &Old { a: 1, port: "80".into(), kind: "3".into(), z: 2 },
            New { a: 1, ports: vec![80], kind: 3, z: 2 },
        );
    }
    check::<Orleans>();
    check::<Packed>();
    check::<BinaryRecords>();
    check::<AcBinary>();
}

#[test]
fn in_order_passes_over_the_old_id() {
    types! {
        #[schema(in_order)] struct Old { a: u8, port: String, c: u8 }
        #[schema(in_order)] struct New { a: u8, c: u8, #[field(was(1, from = String, convert = parse))] port: u16 }
    }
    becomes::<Orleans, _>(&Old { a: 1, port: "80".into(), c: 2 }, New { a: 1, c: 2, port: 80 });
    spells(New { a: 1, c: 2, port: 80 }, "20 00 03 02 05 01 A1 E0");
}

#[test]
fn the_old_type_may_borrow_or_be_generic() {
    fn single<T>(item: T) -> Result<Vec<T>, Infallible> {
        Ok(vec![item])
    }
    types! {
        struct Borrowing<'a> { #[field(5, was(2, from = &'a str, convert = single))] port: Vec<&'a str> }
        struct Parsing { #[field(5, was(2, from = &str, convert = str::parse))] port: u16 }
        struct Listing<T> { #[field(5, was(2, from = T, convert = single))] port: Vec<T> }
        struct Into<T> { #[field(5, was(2, from = String))] port: T }
    }
    let bytes = "20 42 05 38 30 E0";
    reads(bytes, Borrowing { port: vec!["80"] });
    reads(bytes, Parsing { port: 80 });
    reads(bytes, Listing { port: vec![String::from("80")] });
    reads(bytes, Into::<Vec<u8>> { port: b"80".into() });
}

#[test]
fn acbinary_refuses_two_versions_of_one_name_that_look_alike() {
    fn to_millis(seconds: u32) -> Result<u64, Infallible> {
        Ok(u64::from(seconds) * 1000)
    }
    types! {
        struct Seconds { #[field(2)] wait: u32 }
        struct Alike { #[field(5, was(2, from = u32, convert = to_millis))] wait: u64 }
        struct Named { #[field(5, name = "wait_ms", was(2, name = "wait", from = u32, convert = to_millis))] wait: u64 }
    }
    let errors = [
        read_as::<AcBinary, Alike>(&Seconds { wait: 2 }).unwrap_err(),
        AcBinary::default().encode(&Alike { wait: 2 }).unwrap_err(),
    ];
    for error in errors {
        assert!(
            error.kind() == ErrorKind::Unsupported && error.to_string().contains(r#"`was(2, name = "wait")`"#),
            "{error}"
        );
    }
    becomes::<AcBinary, _>(&Seconds { wait: 2 }, Named { wait: 2000 });

    let without_names = AcBinary::default().with_metadata(false);
    assert_eq!(without_names.decode::<New>(&without_names.encode(&new(80)).unwrap()).unwrap(), new(80));
}

#[test]
fn acbinary_knows_every_kind_of_value_that_an_old_type_is_written_as() {
    type Map = BTreeMap<u8, u8>;
    types! {
        struct Old<T> { #[field(2)] value: T }
        struct New<T> { #[field(5, was(2, from = T, convert = found))] value: Map, #[field(skip)] old: Option<T> }
        #[schema(in_order)] enum Choice { Unit, Data(u8) }
        #[schema(in_order, positional)] enum Bare { Unit, Data(u8) }
    }
    fn found<T>(_: T) -> Result<Map, Infallible> {
        Ok(Map::from([(1, 1)]))
    }
    fn check<T: Encode + DecodeOwned + Debug>(values: impl IntoIterator<Item = T>) {
        for old in values.into_iter().map(|value| Old { value }) {
            assert_eq!(read_as::<AcBinary, New<T>>(&old).map(|new| new.value.len()).ok(), Some(1), "{old:?}");
        }
    }
    check([0, i64::MIN]);
    check([0, u128::MAX]);
    check([0.5_f32]);
    check([true]);
    check(['a', '😀']);
    check([Duration::ZERO, Duration::from_nanos(1)]);
    check([None, Some(String::new())]);
    check([Some(None::<u8>)]);
    check([vec![], vec![1_u8]]);
    check([((), 1_u8)]);
    check([Rc::new(Neither { after: 9 })]);
    check([Choice::Unit, Choice::Data(1)]);
    check([Bare::Unit, Bare::Data(1)]);
    check([Ok::<u8, u8>(1), Err(2)]);
}
