//! Data without references needs no allocation, from the very first call.

use std::{borrow::Cow, collections::HashMap, time::Duration};

use polywire::{Format, Result, format::Orleans};
use polywire_tests::{count_allocations, dotnet::orleans_vectors};

polywire_tests::polywire_types! {
    #[derive(PartialEq)]
    struct Header<'a> { #[field(0)] id: u128, #[field(1)] sender: &'a str }

    #[derive(PartialEq)]
    enum Body<'a> { #[schema(0)] Empty, #[schema(1)] Data { #[field(1)] bytes: &'a [u8], #[field(2)] note: Cow<'a, str> } }

    #[derive(PartialEq)]
    #[schema(omit_defaults)]
    struct Packet<'a> {
        #[field(base)] header: Header<'a>,
        #[field(0)] bodies: [Body<'a>; 2],
        #[field(1, dense)] weights: [f32; 2],
        #[field(2, default = 5)] hops: u8,
        #[field(3)] absent: Vec<String>,
        #[field(4, default = LONG)] greeting: &'a str,
        #[field(900)] timing: Option<(Duration, Result<u8, &'a str>)>,
    }

    struct Owned<'a> { #[field(0)] packets: Vec<Packet<'a>>, #[field(1)] tags: HashMap<String, Vec<u8>> }
    struct Nothing;
}

const LONG: &str = "a default that is longer than any buffer which would be kept on the stack to compare it";

fn packet() -> Packet<'static> {
    Packet {
        header: Header { id: u128::MAX, sender: "naïve" },
        bodies: [Body::Empty, Body::Data { bytes: &[7; 600], note: "note".into() }],
        weights: [0.5, 1.5],
        hops: 5,
        absent: Vec::new(),
        greeting: LONG,
        timing: Some((Duration::from_nanos(1), Err("late"))),
    }
}

fn owned() -> Owned<'static> {
    Owned { packets: vec![packet(), packet()], tags: [("tag".to_owned(), vec![1])].into() }
}

#[track_caller]
fn without_allocating<T>(work: impl FnOnce() -> Result<T>) -> T {
    let (result, allocations) = count_allocations(work);
    assert_eq!(allocations.count, 0);
    result.unwrap()
}

#[test]
fn the_counter_counts() {
    assert!(count_allocations(|| polywire::to_vec(&packet())).1.count > 0);
}

#[test]
fn encoding_into_exactly_enough_room() {
    let value = owned();
    let len = without_allocating(|| Orleans::default().encoded_len(&value));
    let (mut slice, mut vector) = (vec![0; len], Vec::with_capacity(len));
    without_allocating(|| Orleans::default().encode_to_slice(&value, &mut slice));
    without_allocating(|| Orleans::default().encode_into(&value, &mut vector));
    assert_eq!(slice, vector);
}

#[test]
fn decoding_a_type_that_borrows() {
    let bytes = polywire::to_vec(&packet()).unwrap();
    assert_eq!(without_allocating(|| polywire::from_slice::<Packet<'_>>(&bytes)), packet());
}

#[test]
fn skipping_unknown_fields() {
    let bytes = polywire::to_vec(&owned()).unwrap();
    without_allocating(|| polywire::from_slice::<Nothing>(&bytes));
}

#[test]
fn skipping_type_names_and_references() {
    let interfaces = orleans_vectors("collections").into_iter().filter(|vector| vector.type_name == "Interfaces");
    for vector in interfaces.chain(orleans_vectors("references")) {
        without_allocating(|| polywire::from_slice::<Nothing>(&vector.bytes));
    }
}

#[test]
fn a_byte_vector_is_one_allocation() {
    let bytes = polywire::to_vec(&vec![7_u8; 10_000]).unwrap();
    let (vector, allocations) = count_allocations(|| polywire::from_slice::<Vec<u8>>(&bytes).unwrap());
    assert_eq!((vector.len(), allocations.count, allocations.peak), (10_000, 1, 10_000));
}

#[test]
fn a_long_default_is_told_from_any_other_value() {
    polywire_tests::polywire_types! {
        #[schema(omit_defaults)]
        struct Page { #[field(0, default = "x".repeat(2000))] text: String }
    }
    let len = |text: String| polywire::to_vec(&Page { text }).unwrap().len();
    assert_eq!([2000, 1999, 2001].map(|count| len("x".repeat(count))), [2, 2004, 2006]);
    for at in [0, 63, 64, 1023, 1024, 1999] {
        assert_eq!(len("x".repeat(at) + "y" + &"x".repeat(1999 - at)), 2005, "a difference at {at}");
    }
}
