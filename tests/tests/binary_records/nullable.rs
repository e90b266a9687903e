//! `T` and `Option<T>` read each other wherever the size of a slot proves which it holds.

use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, ErrorKind::*, Polywire};

use crate::tabled::{Slot, changed, decode, encode};

#[derive(Polywire, Clone, Debug, PartialEq)]
struct Keyed(u8);

#[derive(Polywire, Clone, Debug, PartialEq)]
#[schema(positional)]
struct Unkeyed(u8);

#[derive(Polywire, Clone, Debug, PartialEq)]
enum State {
    #[schema(0)]
    Closed,
    #[schema(1)]
    Open(u8),
    #[schema(257, default)]
    Unset,
}

#[track_caller]
fn assert_read_each_other<T: Encode + DecodeOwned + Clone + PartialEq + Debug>(value: T, empty: T) {
    assert_eq!(changed::<Option<T>>(&value), Ok(Some(value.clone())));
    assert_eq!(changed::<T>(Some(&value)), Ok(value));
    assert_eq!(changed::<T>(None::<T>), Ok(empty));
}

#[test]
fn in_a_slot() {
    assert_read_each_other(1_u32, 0);
    assert_read_each_other(0_i64, 0);
    assert_read_each_other(0.5_f64, 0.0);
    assert_read_each_other(true, false);
    assert_read_each_other("a".to_owned(), String::new());
    assert_read_each_other("a".repeat(257), String::new());
    assert_read_each_other(vec![1_u32], vec![]);
    assert_read_each_other(Vec::<u32>::new(), vec![]);
    assert_read_each_other(Keyed(1), Keyed(0));
    assert_read_each_other(Unkeyed(1), Unkeyed(0));
    for state in [State::Closed, State::Open(1), State::Unset] {
        assert_read_each_other(state, State::Unset);
    }
}

#[test]
fn records_do_anywhere() {
    assert_eq!(decode::<Vec<Keyed>>(&encode(&vec![None, Some(Keyed(1))])), [Keyed(0), Keyed(1)]);
    assert_eq!(decode::<Vec<Unkeyed>>(&encode(&vec![None, Some(Unkeyed(1))])), [Unkeyed(0), Unkeyed(1)]);
}

#[test]
fn null_is_absent() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Named(#[field(default = "nobody".into())] String);

    assert_eq!(decode::<Named>(&encode(&Slot(None::<String>))), Named("nobody".into()));
}

#[test]
fn a_value_whose_size_proves_nothing_is_an_error() {
    assert_eq!(changed::<Option<Vec<String>>>(vec!["a"]), Err(TypeMismatch));
    assert_eq!(changed::<Option<(u32, u32)>>((1_u32, 2_u32)), Err(TypeMismatch));
    assert_eq!(changed::<(u32, u32)>(Some((1_u32, 2_u32))), Err(TypeMismatch));
}
