//! `polymorphic` enums, type ids and aliases.

use polywire::{ErrorKind, Polywire, UnknownFields};

use crate::codecs::AsText;
use crate::{decode, reads, refuses, spells, writes};

#[derive(Polywire, Debug, PartialEq)]
#[schema(100)]
struct Dog(u8);

#[derive(Polywire, Debug, PartialEq)]
#[schema(alias = "cat", alias = "kitten")]
struct Cat;

#[derive(Polywire, Debug, PartialEq)]
struct Plain(u8);

/// The header of an object under a name. Readers do not check the hash.
fn named(name: &str) -> String {
    format!("30 01 00000000 {:02X} {}", name.len() * 2 + 1, polywire_tests::to_hex(name.as_bytes()))
}

/// What follows the tag, version and hash of a value that is written under a name.
fn after_the_hash(value: &impl polywire::Encode) -> Vec<u8> {
    let bytes = polywire::to_vec(value).unwrap();
    assert_eq!(bytes[..2], [0x30, 0x01]);
    bytes[6..].to_vec()
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(polymorphic)]
enum Pet {
    #[schema(default)]
    Plain(Plain),
    Dog(Dog),
    Cat {
        cat: Box<Cat>,
    },
    Number(#[field(with = AsText)] u8),
}

#[test]
fn a_payload_goes_under_its_id() {
    spells(Pet::Dog(Dog(1)), "28 C9 01 03 E0");
    spells(Pet::Number(7), "48 05 03 37");
}

#[test]
fn the_first_alias_is_written_and_all_are_read() {
    assert_eq!(after_the_hash(&Pet::Cat { cat: Box::new(Cat) }), b"\x07cat\xE0");
    for alias in ["cat", "kitten"] {
        reads(&(named(alias) + "E0"), Pet::Cat { cat: Box::new(Cat) });
    }
}

#[test]
fn the_default_variant_has_no_type() {
    spells(Pet::Plain(Plain(1)), "20 01 03 E0");
    reads("20 E0", (Pet::Plain(Plain(0)),));
}

#[test]
fn a_generic_name_gains_its_arguments() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(alias = "box`1")]
    struct Boxed<T>(T);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(polymorphic)]
    enum Any {
        Int(Boxed<i32>),
        Text(Boxed<String>),
    }
    assert_eq!(after_the_hash(&Any::Int(Boxed(1))), b"\x19box`1[[int]]\x01\x05\xE0");
    reads(&(named("box`1[[string]]") + "41 03 61 E0"), Any::Text(Boxed("a".into())));
}

#[test]
fn an_unlisted_type_is_refused_dropped_or_kept() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(polymorphic)]
    enum Dropping {
        Dog(Dog),
        #[schema(other)]
        Other,
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(polymorphic)]
    enum Keeping {
        Dog(Dog),
        #[schema(other)]
        Other(UnknownFields),
    }
    let unlisted = "28 CB 01 03 E0";
    refuses::<Pet>(unlisted, ErrorKind::UnknownType, "Pet");
    reads(unlisted, Dropping::Other);
    assert!(polywire::to_vec(&Dropping::Other).is_err());
    writes(&decode::<Keeping>(unlisted).unwrap(), unlisted);
}
