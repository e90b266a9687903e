//! Interned strings and shared objects.

use std::rc::Rc;

use polywire::{Format, format::AcBinary};
use polywire_tests::{hex, polywire_types, to_hex};

use crate::{
    A, B,
    marked::{assert_bytes, assert_message, decode, encode, message},
};

polywire_types! {
    #[derive(PartialEq)]
    struct Leaf { #[field(0)] a: u8 }
    struct Words { #[field(0, intern)] a: Vec<String> }
    struct Both { #[field(1, intern)] a: String, #[field(0, intern)] b: String }
    struct OnlyB<'a> { #[field(0)] b: &'a str }
}

#[test]
fn only_strings_that_repeat_get_a_cache_index() {
    let words = Words { a: ["once", "word", "abc", "more", "word", "abc", "more"].map(String::from).into() };
    let items = "8B 6F 6E 63 65  5E 00 04 77 6F 72 64  8A 61 62 63  5E 01 04 6D 6F 72 65  5C 00  8A 61 62 63  5C 01";
    assert_bytes(&words, &format!("45 00 01 {A} 42 07 {items}"));
}

#[test]
fn strings_of_4_to_64_utf16_units_are_interned() {
    let format = AcBinary::default().with_interning(true);
    let cases = [
        ("a", 3, false),
        ("a", 4, true),
        ("é", 3, false),
        ("é", 64, true),
        ("a", 65, false),
        ("🦀", 2, true),
        ("🦀", 33, false),
    ];
    for (letter, count, interned) in cases {
        let pair = [letter.repeat(count), letter.repeat(count)];
        let bytes = format.encode(&pair).unwrap();
        assert_eq!(bytes.ends_with(&[92, 0]), interned, "{count} of {letter}");
        assert_eq!(decode::<[&str; 2]>(&bytes), pair);
    }
    assert_eq!(encode(&["word"; 2]), message("42 02 8B 77 6F 72 64 8B 77 6F 72 64"));
}

#[test]
fn a_string_is_found_in_a_property_that_is_skipped_or_read_later() {
    let payload = format!("45 00 02 {A} {B} 5E 00 04 77 6F 72 64 5C 00");
    assert_bytes(&Both { a: "word".into(), b: "word".into() }, &payload);
    assert_eq!(decode::<OnlyB>(&message(&payload)).b, "word");
}

#[test]
fn only_objects_that_repeat_get_a_cache_index() {
    let [first, once, second] = [1, 2, 3].map(|a| Rc::new(Leaf { a }));
    let leaves = [&first, &once, &second, &second, &first].map(Rc::clone);
    let bytes = hex(&format!("01 B7 42 05 47 00 00 01 {A} D1  00 D2  46 01 00 D3  41 01  41 00"));
    assert_message(&leaves, &bytes);
    let back: [Rc<Leaf>; 5] = decode(&bytes);
    assert!(Rc::ptr_eq(&back[0], &back[4]) && Rc::ptr_eq(&back[2], &back[3]));
    assert_eq!(decode::<Vec<Leaf>>(&bytes), [1, 2, 3, 3, 1].map(|a| Leaf { a }));
    assert_bytes(&once, &format!("45 00 01 {A} D2"));
}

#[test]
fn a_shared_value_that_is_no_object_goes_into_one() {
    let (list, number, text) = (Rc::new(vec![1]), Rc::new(2), Rc::<str>::from("a"));
    let value = (list.clone(), number.clone(), text.clone(), list, number, text);
    assert_message(&value, &hex("01 B7 42 06  49 01 24 00 42 01 D1  4B 00 01 D2  5E 02 01 61  41 00  41 01  5C 02"));
}

#[test]
fn strings_and_objects_may_be_numbered_apart() {
    let bytes = hex(&format!("01 B7 42 04 47 00 00 01 {A} D1 5E 00 01 61 41 00 5C 00"));
    let (_, _, leaf, text): (Leaf, &str, Leaf, &str) = decode(&bytes);
    assert_eq!((leaf, text), (Leaf { a: 1 }, "a"));
}

#[test]
fn a_slice_of_the_exact_size_will_do() {
    let leaf = Rc::new(Leaf { a: 1 });
    let (bytes, mut slice) = (encode(&[&leaf, &leaf]), [0; 15]);
    assert_eq!(AcBinary::default().encode_to_slice(&[&leaf, &leaf], &mut slice).unwrap(), 15);
    assert_eq!(to_hex(&slice), to_hex(&bytes));
}
