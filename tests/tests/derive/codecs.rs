//! `with`, `intern` and `dense`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::str::FromStr;

use polywire::{Adapter, Error, ErrorKind, Polywire, Result};

use crate::{reads, refuses, spells};

pub struct AsText;

impl<'a, T: Display + FromStr<Err: Display>> Adapter<'a, T> for AsText {
    type Wire = String;

    fn to_wire(value: &'a T) -> Result<String> {
        Ok(value.to_string())
    }

    fn from_wire(text: String) -> Result<T> {
        text.parse().map_err(|error| Error::new(ErrorKind::InvalidValue, error))
    }
}

#[test]
fn with_replaces_the_codec() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S {
        #[field(0, with = AsText)]
        number: u8,
    }
    spells(S { number: 7 }, "20 40 03 37 E0");
    refuses::<S>("20 40 03 61 E0", ErrorKind::InvalidValue, "S.number");
    refuses::<S>("20 E0", ErrorKind::MissingField, "S.number");
}

#[test]
fn a_mirror_reaches_inside_the_field() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S(
        #[field(with = Option<Vec<AsText>>)] Option<Vec<u8>>,
        #[field(with = BTreeMap<_, AsText>)] BTreeMap<u8, u8>,
    );
    spells(S(Some(vec![7]), BTreeMap::from([(1, 8)])), "20 21 00 03 41 03 37 E0 21 01 03 01 03 40 03 38 E0 E0");
}

#[test]
fn with_combines_with_the_rules_of_absence() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(omit_defaults)]
    struct S {
        #[field(0, with = AsText, default = 5)]
        preset: u8,
        #[field(1, with = Option<AsText>, omit_none)]
        maybe: Option<u8>,
        #[field(2, with = AsText, required)]
        needed: u8,
    }
    spells(S { preset: 5, maybe: None, needed: 1 }, "20 42 03 31 E0");
    spells(S { preset: 6, maybe: Some(7), needed: 1 }, "20 40 03 36 41 03 37 41 03 31 E0");
    refuses::<S>("20 41 03 61 E0", ErrorKind::InvalidValue, "S.maybe");
}

#[test]
fn an_adapted_field_may_be_generic_or_borrow() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Generic<T, U>(#[field(with = AsText)] T, #[field(with = Vec<_>)] Vec<U>);
    #[derive(Polywire, Debug, PartialEq)]
    struct Borrowing<'a>(#[field(with = (_, AsText))] (&'a str, u8));
    spells(Generic(std::net::Ipv6Addr::UNSPECIFIED, vec![1_u16]), "20 41 05 3A 3A 21 00 03 01 03 E0 E0");
    spells(Borrowing(("a", 7)), "20 21 41 03 61 41 03 37 E0 E0");
}

#[test]
fn intern_writes_equal_strings_once() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S {
        #[field(0, intern)]
        first: String,
        #[field(1, intern, omit_none)]
        second: Option<String>,
        #[field(2)]
        plain: String,
    }
    let text = || "hi".to_owned();
    spells(S { first: text(), second: Some(text()), plain: text() }, "20 40 05 68 69 C1 05 41 05 68 69 E0");
    spells(S { first: text(), second: None, plain: String::new() }, "20 40 05 68 69 42 01 E0");
}

#[test]
fn dense_writes_one_block_and_reads_both_forms() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Dense(#[field(dense)] Vec<u16>);
    #[derive(Polywire, Debug, PartialEq)]
    struct Optional(#[field(dense, omit_none)] Option<Vec<u16>>);
    // The header names the items: well-known type 8 is `ushort`.
    let block = "20 49 11 09 01 00 02 00 E0";
    spells(Dense(vec![1, 2]), block);
    spells(Optional(Some(vec![1, 2])), block);
    spells(Optional(None), "20 E0");
    reads("20 21 00 05 01 03 00 05 E0 E0", Dense(vec![1, 2]));
    reads(block, (vec![1_u16, 2],));
}

#[test]
fn a_static_cow_decodes_from_any_input() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S(Cow<'static, str>, Option<Cow<'static, [u8]>>);
    let value = || S("a".into(), Some(vec![1].into()));
    spells(value(), "20 41 03 61 41 03 01 E0");
    let short_lived = polywire::to_vec(&value()).unwrap();
    assert_eq!(polywire::from_slice::<S>(&short_lived).unwrap(), value());
}
