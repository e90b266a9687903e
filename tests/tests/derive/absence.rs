//! `required`, `default`, `skip`, `omit_none` and `omit_defaults`.

use std::num::NonZeroU32;

use polywire::{ErrorKind, Polywire};

use crate::{reads, refuses, spells, writes};

#[test]
fn absent_fields_are_empty_without_default() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Inner {
        #[field(0)]
        number: u8,
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Outer {
        #[field(0)]
        inner: Inner,
        #[field(1)]
        text: String,
        #[field(2)]
        maybe: Option<u8>,
    }
    reads("20 E0", Outer { inner: Inner { number: 0 }, text: String::new(), maybe: None });
}

#[test]
fn a_type_with_no_empty_value_is_missing() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Kind {
        A = 0,
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct S {
        #[field(0)]
        kind: Kind,
        #[field(1)]
        id: NonZeroU32,
    }
    refuses::<S>("20 E0", ErrorKind::MissingField, "S.kind");
    refuses::<S>("20 00 01 E0", ErrorKind::MissingField, "S.id");
}

#[test]
fn required() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S {
        #[field(0, required)]
        id: u8,
    }
    spells(S { id: 0 }, "20 00 01 E0");
    refuses::<S>("20 E0", ErrorKind::MissingField, "S.id");
    refuses::<S>("20 C0 01 E0", ErrorKind::MissingField, "S.id");
}

#[test]
fn defaults_are_taken_verbatim() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Level(u8);
    impl Default for Level {
        fn default() -> Self {
            Self(9)
        }
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct S<'a> {
        #[field(0, default = "1.0")]
        version: &'a str,
        #[field(1, default)]
        level: Level,
        #[field(2, default = Self::RETRIES + 1)]
        retries: u8,
        #[field(3, default = &[1, 2])]
        bytes: &'a [u8],
    }
    impl S<'_> {
        const RETRIES: u8 = 2;
    }
    reads("20 E0", S { version: "1.0", level: Level(9), retries: 3, bytes: &[1, 2] });
}

#[test]
fn none_survives_a_default_of_some() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S(#[field(0, default = Some(5))] Option<u8>);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(omit_defaults)]
    struct Sparse(#[field(0, default = Some(5))] Option<u8>);
    spells(S(None), "20 C0 01 E0");
    reads("20 E0", S(Some(5)));
    spells(Sparse(None), "20 C0 01 E0");
    spells(Sparse(Some(5)), "20 E0");
}

#[test]
fn skipped_fields_stay_off_the_wire() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S {
        #[field(skip)]
        cache: Vec<u8>,
        #[field(skip, default = 7)]
        ttl: u8,
        #[field(0)]
        id: u8,
    }
    writes(&S { cache: vec![1], ttl: 1, id: 1 }, "20 00 03 E0");
    reads("20 00 03 E0", S { cache: vec![], ttl: 7, id: 1 });
}

#[test]
fn omit_none() {
    type Alias = Option<u8>;
    #[derive(Polywire, Debug, PartialEq)]
    struct S {
        #[field(0, omit_none)]
        alias: Alias,
        #[field(1, omit_none)]
        nested: Option<Option<u8>>,
    }
    spells(S { alias: None, nested: None }, "20 E0");
    spells(S { alias: Some(0), nested: Some(None) }, "20 00 01 C1 01 E0");
    spells(S { alias: None, nested: Some(Some(1)) }, "20 01 03 E0");
}

#[test]
fn omit_defaults_leaves_out_only_what_reads_back() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(omit_defaults)]
    struct S {
        #[field(0)]
        count: u8,
        #[field(1, default = 1)]
        quantity: u8,
        #[field(2, required)]
        id: u8,
        #[field(3)]
        weight: f32,
    }
    spells(S { count: 0, quantity: 1, id: 0, weight: 0.0 }, "20 02 01 E0");
    spells(S { count: 1, quantity: 0, id: 0, weight: -0.0 }, "20 00 03 01 01 01 01 61 00 00 00 80 E0");
}

#[test]
fn omit_defaults_sees_through_derived_types() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Mode {
        #[schema(1, default)]
        Auto,
        #[schema(0)]
        Manual,
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Blank(u8);
    #[derive(Polywire, Debug, PartialEq)]
    struct Preset(#[field(default = 1)] u8);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(omit_defaults)]
    struct S(Mode, Blank, Preset);
    spells(S(Mode::Auto, Blank(0), Preset(0)), "20 23 01 01 E0 E0");
    spells(S(Mode::Manual, Blank(1), Preset(0)), "20 01 01 21 01 03 E0 21 01 01 E0 E0");
}
