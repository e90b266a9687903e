//! What the size of a slot allows, what it refuses, and what it cannot show.

use std::collections::BTreeMap;

use polywire::{ErrorKind::*, Polywire, Typed};

use super::{Slot, changed, decode, encode, refusal};

#[test]
fn a_number_in_a_slot_changes_width() {
    assert_eq!(changed::<u64>(7_u8), Ok(7));
    assert_eq!(changed::<u8>(7_u128), Ok(7));
    assert_eq!(changed::<i128>(-2_i16), Ok(-2));
    assert_eq!(changed::<u32>(1_u64 << 32), Err(Overflow));
    assert_eq!(changed::<f64>(1.5_f32), Ok(1.5));
    assert_eq!(changed::<f32>(1e300), Err(Overflow));
    assert_eq!(changed::<Option<u64>>(Some(7_u32)), Ok(Some(7)));
    assert_eq!(changed::<Option<u32>>(Some(7_u8)), Ok(Some(7)));
}

#[test]
fn a_value_of_another_size_is_an_error() {
    assert_eq!(changed::<u32>("abcdefg"), Err(TypeMismatch));
    assert_eq!(changed::<String>(0x0102_0304_0506_0708_u64), Err(TypeMismatch));
    assert_eq!(changed::<bool>(1_u32), Err(TypeMismatch));
    assert_eq!(changed::<char>(65_u8), Err(TypeMismatch));
    assert_eq!(changed::<(u32, u32)>((1_u32, 2_u64)), Err(TypeMismatch));
    assert_eq!(changed::<(u64, u64)>((1_u32, 2_u32)), Err(TypeMismatch));
    assert_eq!(changed::<BTreeMap<u8, u64>>(BTreeMap::from([(1_u8, 2_u32)])), Err(TypeMismatch));
    assert_eq!(changed::<Vec<u64>>(vec![1_u32, 2]), Err(TypeMismatch));
    assert_eq!(changed::<Vec<u32>>(vec![1_u64, 2]), Err(TypeMismatch));
    assert_eq!(changed::<Vec<u32>>(BTreeMap::from([(1_u32, 0_u32)])), Err(TypeMismatch));
    assert_eq!(changed::<()>(1_u8), Err(TypeMismatch));
}

#[test]
fn bytes_that_two_changes_explain_are_refused() {
    assert_eq!(changed::<Option<u16>>(0x0501_u16), Err(TypeMismatch));
    assert_eq!(changed::<Option<u16>>(Some(5_u8)), Err(TypeMismatch));
}

/// The documentation lists these.
#[test]
fn types_with_the_same_bytes_cannot_be_told_apart() {
    assert_eq!(changed::<i32>(u32::MAX), Ok(-1));
    assert_eq!(changed::<u32>(1.0_f32), Ok(0x3F80_0000));
    assert_eq!(changed::<u8>(Some(0_u8)), Ok(1));
    assert_eq!(changed::<Option<u8>>(0_u8), Ok(None));
    assert_eq!(changed::<Vec<u8>>("a"), Ok(vec![b'a']));
    assert_eq!(changed::<String>(Some("")), Ok("\0".into()));
    assert_eq!(changed::<u32>((1_u16, 1_u16)), Ok(0x0001_0001));
}

#[test]
fn omit_none_replaces_a_plain_field() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Optional(#[field(omit_none)] Option<Vec<String>>);

    let words = vec!["a".to_owned()];
    assert_eq!(encode(&Optional(Some(words.clone()))), encode(&Slot(&words)));
    assert_eq!(decode::<Optional>(&encode(&Slot(&words))), Optional(Some(words)));
    assert_eq!(decode::<Slot<Vec<String>>>(&encode(&Optional(None))), Slot(vec![]));
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(7)]
struct Base {
    #[field(0)]
    x: u8,
}

#[derive(Polywire, Debug, PartialEq)]
struct Derived {
    #[field(base)]
    base: Base,
    #[field(0)]
    y: u8,
}

#[test]
fn a_flat_struct_and_one_with_a_base_are_alike() {
    #[derive(Polywire)]
    struct Flat(#[field(0)] u8, #[field(0, sub)] u8);

    let bytes = encode(&Derived { base: Base { x: 1 }, y: 2 });
    assert_eq!(bytes, encode(&Flat(1, 2)));
    assert_eq!(refusal::<Base>(&bytes).kind(), SectionMismatch);
    assert_eq!(refusal::<Derived>(&encode(&Base { x: 1 })).kind(), SectionMismatch);
}

#[test]
fn a_typed_value_is_never_read_as_a_record() {
    let bytes = encode(&Typed(Base { x: 1 }));
    assert_eq!(refusal::<Base>(&bytes).kind(), TypeMismatch);
    assert_eq!(refusal::<Derived>(&bytes).kind(), TypeMismatch);
}

#[test]
fn a_record_becomes_the_declared_type_of_a_polymorphic_enum() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(polymorphic)]
    enum Any<T> {
        #[schema(default)]
        Declared(T),
        Text(String),
    }

    assert_eq!(decode::<Any<Base>>(&encode(&Base { x: 1 })), Any::Declared(Base { x: 1 }));
    assert_eq!(refusal::<Any<u64>>(&encode(&Base { x: 1 })).kind(), TypeMismatch);
    let values = vec![Some(Any::Declared(5_u64)), None, Some(Any::Text("a".into()))];
    assert_eq!(decode::<Vec<Option<Any<u64>>>>(&encode(&values)), values);
}

#[test]
fn an_unknown_positional_variant_needs_a_slot() {
    #[derive(Polywire)]
    #[schema(positional)]
    enum New {
        #[schema(1)]
        Pair(u8, u8),
    }
    #[derive(Polywire, Debug)]
    #[schema(positional)]
    enum Old {
        #[schema(0)]
        Nothing,
        #[schema(other)]
        Other,
    }

    assert!(matches!(changed(New::Pair(1, 2)), Ok(Old::Other)));
    assert_eq!(refusal::<Vec<Old>>(&encode(&vec![New::Pair(1, 2)])).kind(), UnknownVariant);
}
