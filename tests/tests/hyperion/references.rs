//! `ref` and `cref`.

use std::{cell::RefCell, rc::Rc};

use polywire_tests::{hex, polywire_types, to_hex};

use crate::{
    INT, STRING, assert_field,
    marked::{assert_bytes, decode, encode},
    read_field,
};

polywire_types! {
    #[derive(PartialEq)]
    #[schema(1)]
    struct Leaf { #[field(1)] n: u8 }
    #[schema(2)]
    struct Ring { #[field(1)] next: Option<Rc<RefCell<Ring>>> }
    #[schema(3)]
    struct Words { #[field(1, intern)] first: String, #[field(2, intern)] rest: Vec<String> }
    struct Rest<'a> { #[field(2)] rest: Vec<&'a str> }
    #[schema(polymorphic)]
    enum Any { Leaf(Rc<Leaf>), Int(Rc<i32>) }
}

#[test]
fn only_what_repeats_gets_a_reference_id() {
    let [once, twice] = [1, 2].map(|n| Rc::new(Leaf { n }));
    let bytes = "95 03 A0 01  A0 01 01 01 00  18 10 A0 01 01 02 00  1C 10";
    assert_field(vec![once, twice.clone(), twice], bytes);
    let back: Vec<Rc<Leaf>> = read_field(bytes);
    assert!(Rc::ptr_eq(&back[1], &back[2]));
    assert_eq!(read_field::<Vec<Leaf>>(bytes), [1, 2, 2].map(|n| Leaf { n }));
}

#[test]
fn ids_have_three_widths() {
    let bytes = "91 07 18 10 01  19 01 00 02  1A 00 01 00 00 03  1C 10  1D 01 00  1E 00 01 00 00  1E 00 00 00 10";
    assert_eq!(read_field::<Vec<u8>>(bytes), [1, 2, 3, 1, 2, 3, 1]);

    let numbers: Vec<Rc<bool>> = (0..=65_536).map(|_| Rc::new(true)).collect();
    let written = to_hex(&encode(&[&numbers, &numbers]));
    for part in ["18 FF 01 19 01 00 01", "19 FF FF 01 1A 00 01 00 00 01", "1C FF 1D 01 00", "1D FF FF 1E 00 01 00 00"] {
        assert!(written.contains(part), "{part}");
    }
}

#[test]
fn an_id_may_be_given_again() {
    assert_eq!(read_field::<Vec<u8>>("91 04 18 00 01 1C 00 18 00 02 1C 00"), [1, 1, 2, 2]);
    // Field 1 is read first, and each reference still means the definition before it.
    let words: Words = decode(&hex("A0 03 02 91 02 18 00 85 01 61 1C 00 05 18 00 85 01 62 01 1C 00 00"));
    assert_eq!((words.first, words.rest), ("b".into(), vec!["a".to_owned(); 2]));
}

#[test]
fn the_root_can_be_referred_to() {
    let bytes = hex("18 10 A0 02 01 1C 10 00");
    let ring: Rc<RefCell<Ring>> = decode(&bytes);
    assert_eq!(encode(&ring), bytes);
    assert!(Rc::ptr_eq(&ring.borrow_mut().next.take().unwrap(), &ring));
}

#[test]
fn interned_strings_are_found_in_skipped_fields() {
    let bytes = format!("A0 03 01 18 10 85 01 61 02 95 02 {STRING} 85 01 62 1C 10 00");
    assert_bytes(&Words { first: "a".into(), rest: vec!["b".into(), "a".into()] }, &bytes);
    assert_eq!(decode::<Rest>(&hex(&bytes)).rest, ["b", "a"]);
}

#[test]
fn a_cref_has_a_type_only_if_its_target_has_none() {
    let (leaf, int) = (Rc::new(Leaf { n: 1 }), Rc::new(2));
    assert_field((leaf.clone(), Any::Leaf(leaf)), "91 02 18 10 A0 01 01 01 00 1C 10");
    assert_field((int.clone(), Any::Int(int.clone())), &format!("91 02 18 10 02 {INT} 1C 10 00"));
    assert_field((Any::Int(int.clone()), Any::Int(int)), &format!("91 02 18 10 {INT} 02 00 1C 10"));
}
