//! `base`, `sub`, `record` and `unknown`.

use polywire::{ErrorKind, Polywire, UnknownFields};

use crate::{decode, refuses, spells, writes};

#[derive(Polywire, Debug, PartialEq)]
struct Animal {
    #[field(0)]
    legs: u8,
}

#[test]
fn a_base_comes_first_and_has_ids_of_its_own() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Dog {
        #[field(0)]
        age: u8,
        #[field(base)]
        animal: Animal,
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Puppy(#[field(base)] Dog);
    spells(Dog { age: 1, animal: Animal { legs: 4 } }, "20 00 09 E8 00 03 E0");
    spells(Puppy(Dog { age: 1, animal: Animal { legs: 4 } }), "20 00 09 E8 00 03 E8 E0");
    refuses::<Dog>("20 00 09 E0", ErrorKind::SectionMismatch, "Dog");
}

#[test]
fn sub_starts_a_section() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Flat {
        #[field(0)]
        legs: u8,
        #[field(1, sub)]
        b: u8,
        #[field(0)]
        a: u8,
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Emptied {
        #[field(0)]
        legs: u8,
        #[field(skip, sub)]
        retired: (),
    }
    spells(Flat { legs: 4, b: 2, a: 1 }, "20 00 09 E8 00 03 01 05 E0");
    spells(Emptied { legs: 4, retired: () }, "20 00 09 E8 E0");
}

#[test]
fn a_record_has_two_sections() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(record)]
    struct Person {
        #[field(0)]
        age: i32,
        #[field(1)]
        name: String,
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(record)]
    struct BodyOnly {
        #[field(0, sub)]
        x: u8,
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(record)]
    struct Derived {
        #[field(base)]
        base: BodyOnly,
        #[field(0, sub)]
        y: u8,
    }
    spells(Person { age: 2, name: "hi".into() }, "20 00 09 41 05 68 69 E8 E0");
    spells(Derived { base: BodyOnly { x: 1 }, y: 2 }, "20 E8 00 03 E8 E8 00 05 E0");
    refuses::<Person>("20 00 09 E0", ErrorKind::SectionMismatch, "Person");
}

#[test]
fn a_variant_has_sections_too() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Pet {
        #[schema(1)]
        Dog {
            #[field(base)]
            animal: Animal,
            #[field(0)]
            a: u8,
            #[field(0, sub)]
            b: u8,
            #[field(unknown)]
            rest: UnknownFields,
        },
    }
    spells(
        Pet::Dog { animal: Animal { legs: 4 }, a: 1, b: 2, rest: UnknownFields::new() },
        "20 00 05 E8 00 09 E8 00 03 E8 00 05 E0",
    );
    let newer = "20 00 05 E8 00 09 01 0B E8 00 03 E8 00 05 02 0D E0";
    writes(&decode::<Pet>(newer).unwrap(), newer);
}

#[test]
fn unknown_fields_survive_an_edit() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Old {
        #[field(1)]
        known: u8,
        #[field(unknown)]
        rest: UnknownFields,
    }
    let mut old: Old = decode("20 00 03 01 05 41 03 61 E0").unwrap();
    assert_eq!((old.known, old.rest.len()), (2, 2));
    old.known = 7;
    writes(&old, "20 00 03 01 0F 41 03 61 E0");
}

#[test]
fn a_section_without_an_unknown_field_uses_the_first() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Old {
        #[field(base)]
        animal: Animal,
        #[field(unknown)]
        first: UnknownFields,
        #[field(0, sub)]
        middle: u8,
        #[field(unknown, sub)]
        last: UnknownFields,
    }
    let newer = "20 00 09 01 03 E8 00 05 E8 00 07 01 09 E8 00 0B E0";
    let old: Old = decode(newer).unwrap();
    assert_eq!((old.animal.legs, old.middle, old.first.len(), old.last.len()), (4, 3, 3, 1));
    writes(&old, newer);
}

#[test]
fn a_base_may_be_a_type_parameter() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Tagged<B> {
        #[field(base)]
        base: B,
        #[field(0)]
        tag: u8,
    }
    spells(Tagged { base: Animal { legs: 4 }, tag: 1 }, "20 00 09 E8 00 03 E0");
}
