//! Type identifiers and their arguments.

use polywire::{ErrorKind::*, Format, Registry, Typed, UnknownFields, format::Hyperion};
use polywire_tests::{hex, polywire_types, to_hex};

use crate::{
    ANONYMOUS, INT, STRING, assert_field, field_refusal,
    marked::{assert_bytes, encode, read, refusal},
};

trait Held: polywire::Dynamic + std::fmt::Debug {}
polywire::dynamic!(dyn Held);
impl<T: std::fmt::Debug + 'static> Held for Crate<T> {}

polywire_types! {
    #[schema(255, alias = "Dog")]
    struct Dog;
    #[schema(256, alias = "Cat")]
    struct Cat;
    #[schema(alias = "Fox")]
    struct Fox;
    struct Nameless;
    #[schema(32768)]
    struct TooFar;
    #[schema(32768, alias = "Far")]
    struct FarWithAlias;
    #[schema(300, alias = "pair`2")]
    struct Pair<K, V>(K, V);
    #[schema(9, alias = "crate`1")]
    struct Crate<T>(T);
    #[schema(alias = "set`1")]
    struct OrSet<T>(T);
    #[schema(5, transparent)]
    struct Meters(u32);
    #[schema(transparent)]
    struct Tree(Vec<Tree>);

    #[schema(polymorphic)]
    enum Animal { Dog(Dog), Cat(Cat), Fox(Fox), #[schema(default)] Plain(Nameless) }
    #[schema(polymorphic)]
    enum Generic { Numbers(Pair<i32, i32>), Dogs(Pair<i32, Vec<Dog>>), Foxes(Pair<Fox, Option<i32>>) }
    #[schema(polymorphic)]
    enum Primitive { Int(i32), Text(String), Meters(Meters), Pair([Cat; 1]), #[schema(other)] Other(UnknownFields) }
}

#[test]
fn a_type_goes_by_its_id_or_else_its_name() {
    assert_bytes(&Dog, "A0 FF 00");
    assert_bytes(&Cat, "C0 01 00 00");
    assert_bytes(&Nameless, &format!("{ANONYMOUS} 00"));
    assert_bytes(&Fox, "E0 18 10 85 03 46 6F 78 00");
    assert_bytes(&FarWithAlias, "E0 18 10 85 03 46 61 72 00");
    assert_bytes(&OrSet(1), &format!("E0 18 10 85 0C {} 01 01 00", to_hex(b"set`1[[int]]")));
    let error = Hyperion::default().encode(&TooFar).unwrap_err();
    assert!(error.kind() == Unsupported && error.message().contains("32768"), "{error}");
}

#[test]
fn a_list_of_animals_needs_no_extra_steps() {
    let animals = vec![Animal::Dog(Dog), Animal::Fox(Fox), Animal::Cat(Cat), Animal::Fox(Fox), Animal::Plain(Nameless)];
    assert_field(
        animals,
        &format!("95 05 {ANONYMOUS} A0 FF 00  E0 18 10 85 03 46 6F 78 00  C0 01 00 00  E0 1C 10 00  {ANONYMOUS} 00"),
    );
    let error = refusal::<Animal>("A0 4D 00");
    assert!(error.kind() == UnknownType && error.message().contains("77"), "{error}");
}

#[test]
fn a_name_is_a_string_a_ref_or_a_cref() {
    let names = "E0 85 03 46 6F 78 00  E0 19 01 00 89 06 00 46 00 6F 00 78 00  E0 1D 01 00 00  E0 1E 00 00 01 00 00";
    assert!(matches!(
        read::<[Animal; 4]>(&format!("91 04 {names} 00")),
        [Animal::Fox(_), Animal::Fox(_), Animal::Fox(_), Animal::Fox(_)]
    ));
}

#[test]
fn arguments_follow_an_id_and_tell_instantiations_apart() {
    assert_bytes(&Generic::Numbers(Pair(1, 2)), &format!("C2 01 2C {INT} {INT} 01 01 02 02 00"));
    assert_bytes(&Generic::Dogs(Pair(1, vec![])), &format!("C2 01 2C {INT} C1 FF F4 A0 FF 01 01 02 94 A0 FF 00"));
    assert_bytes(
        &Generic::Foxes(Pair(Fox, None)),
        &format!("C2 01 2C E0 18 10 85 03 46 6F 78 C1 FF F5 {INT} 01 E0 1C 10 00 02 1F 00"),
    );
    assert_eq!(refusal::<Generic>(&format!("C2 01 2C {INT} {STRING} 00")).kind(), UnknownType);
}

#[test]
fn a_changed_arity_is_tolerated() {
    for identifier in ["C0 01 2C".to_owned(), format!("C1 01 2C {INT}"), format!("C3 01 2C {INT} {ANONYMOUS} A0 01")] {
        assert!(matches!(read(&format!("{identifier} 01 01 02 02 00")), Generic::Numbers(Pair(1, 2))), "{identifier}");
    }
    assert!(matches!(read(&format!("A1 FF {INT} 00")), Animal::Dog(Dog)));
}

#[test]
fn a_registry_finds_a_generic_type_by_id_and_arguments() {
    let mut registry = Registry::new();
    polywire::register!(registry, dyn Held: Crate<i32>, Crate<String>).unwrap();
    let format = Hyperion::default().with_registry(registry);
    let bytes = hex(&format!("A1 09 {STRING} 01 85 01 61 00"));
    assert_eq!(format.encode(&(Box::new(Crate("a".to_owned())) as Box<dyn Held>)).unwrap(), bytes);
    assert_eq!(format!("{:?}", format.decode::<Box<dyn Held>>(&bytes).unwrap()), r#"Crate("a")"#);
}

#[test]
fn a_type_that_is_no_message_encloses_one_value() {
    assert_field(Primitive::Int(2), &format!("{INT} 02 00"));
    assert_field(Primitive::Text(String::new()), &format!("{STRING} 85 00 00"));
    assert_field(Primitive::Meters(Meters(2)), "C1 FF FE A0 05 02 00");
    assert_field(Primitive::Pair([Cat]), "C1 FF F6 C0 01 00 95 01 C0 01 00 C0 01 00 00 00");
    let unknown = "C1 FF 00 E0 18 10 85 01 61 02 00";
    assert_eq!(to_hex(&encode(&read::<Primitive>(unknown))), unknown);
    assert_eq!(field_refusal::<Typed<i32>>(&format!("{STRING} 85 00 00")), UnknownType);
}

#[test]
fn a_type_that_the_reader_needs_must_be_named_in_full() {
    let format = Hyperion::default();
    assert_bytes(&Pair(Nameless, 1), &format!("C2 01 2C {ANONYMOUS} {INT} 01 {ANONYMOUS} 00 02 01 00"));
    assert_eq!(format.encode(&Typed(Pair(Nameless, 1))).unwrap_err().kind(), Unsupported);
    type Eight<T> = (T, T, T, T, T, T, T, T);
    let wide = Vec::<Eight<Eight<u8>>>::new();
    assert_eq!(format.encode(&Typed((&wide, &wide))).unwrap_err().kind(), Unsupported);
    assert_eq!(read::<(Vec<u8>, Vec<u8>)>(&to_hex(&encode(&(&wide, &wide)))), (vec![], vec![]));
    assert_field(Tree(vec![]), &format!("94 {} {ANONYMOUS}", "C1 FF F4".repeat(4)));
    assert_eq!(format.encode(&Typed(Tree(vec![]))).unwrap_err().kind(), Unsupported);
}
