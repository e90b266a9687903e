//! The prefixes that give a value's type.

use std::rc::Rc;

use polywire::{ErrorKind::*, Format, Typed, format::AcBinary};
use polywire_tests::{hex, polywire_types};

use crate::{
    A, B,
    marked::{assert_bytes, assert_message, refusal},
};

polywire_types! {
    #[schema(alias = "Dog")]
    struct Dog { #[field(0)] a: u8 }
    #[schema(42)]
    struct Cat { #[field(0)] b: u8 }
    #[schema(polymorphic)]
    enum Pet { Dog(Rc<Dog>), Cat(Cat), Counts(Vec<i32>), #[schema(default)] Plain(u8) }
    #[schema(alias = "$1")]
    struct Reserved;
}

#[test]
fn a_name_is_written_once_and_indexed_after_that() {
    let dog = |a| Pet::Dog(Rc::new(Dog { a }));
    let pets = [dog(1), Pet::Cat(Cat { b: 2 }), dog(3), Pet::Cat(Cat { b: 4 }), Pet::Plain(5)];
    assert_bytes(
        &pets,
        &format!("42 05 48 03 44 6F 67 45 00 01 {A} D1  48 03 23 34 32 45 01 01 {B} D2  4A 00 00 D3  4A 01 01 D4  D5"),
    );
}

#[test]
fn a_prefix_may_stand_before_any_value() {
    let name = polywire_tests::to_hex(b"System.Collections.Generic.List`1[[int]]");
    assert_bytes(&Pet::Counts(vec![1]), &format!("48 28 {name} 42 01 D1"));
    assert_bytes(&Typed(5), "48 03 69 6E 74 D5");
}

#[test]
fn a_reference_has_a_prefix_only_if_its_target_has_none() {
    let dog = Rc::new(Dog { a: 1 });
    let pet = || Pet::Dog(dog.clone());
    assert_message(&(pet(), pet()), &hex(&format!("01 B7 42 02 48 03 44 6F 67 47 00 00 01 {A} D1 41 00")));
    assert_message(&(dog.clone(), pet()), &hex(&format!("01 B7 42 02 47 00 00 01 {A} D1 48 03 44 6F 67 41 00")));
}

#[test]
fn unknown_and_reserved_names_are_refused() {
    let error = refusal::<Pet>("48 03 46 6F 78 45 00 00");
    assert!(error.kind() == UnknownType && error.message().contains("Fox"), "{error}");
    assert_eq!(AcBinary::default().encode(&Typed(Reserved)).unwrap_err().kind(), Unsupported);
}
