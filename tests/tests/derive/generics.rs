//! Inferred bounds, `bound`, lifetimes and recursion.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::marker::PhantomData;
use std::rc::Rc;

use polywire::{Decode, DecodeOwned, Encode, Polywire};

use crate::{decode, spells, writes};

trait Keyed {
    type Id;
}

#[derive(Clone, Debug, PartialEq)]
struct NoCodec;

impl Keyed for NoCodec {
    type Id = u16;
}

#[test]
fn only_the_associated_type_needs_a_codec() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S<T: Keyed = NoCodec, const N: usize = 2>
    where
        T: Clone,
    {
        #[field(0)]
        v: [T::Id; N],
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Qualified<T: Keyed<Id = I>, I>(<T as Keyed>::Id);
    spells::<S>(S { v: [1, 2] }, "20 20 00 05 01 03 00 05 E0 E0");
    spells::<Qualified<NoCodec, u16>>(Qualified(1), "20 01 03 E0");
}

#[test]
fn phantom_and_skipped_parameters_need_none() {
    #[derive(Polywire)]
    struct S<'a, T, U> {
        #[field(0)]
        id: u8,
        #[field(1)]
        marker: PhantomData<&'a T>,
        #[field(skip)]
        handle: Option<U>,
    }
    fn owned<T: DecodeOwned>(bytes: &str) -> T {
        decode(bytes).unwrap()
    }
    let value: S<File, File> = owned("20 00 03 E0");
    assert!(value.handle.is_none());
    writes(&value, "20 00 03 01 01 E0");
}

#[test]
fn a_defaulted_parameter_gets_default() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(omit_defaults)]
    struct S<T, U>(#[field(default)] T, #[field(skip)] U);
    spells(S(0_u8, String::new()), "20 E0");
}

#[test]
fn recursive_types_need_only_ids() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Tree<T> {
        #[field(0)]
        value: T,
        #[field(1)]
        children: Vec<Self>,
    }
    #[derive(Polywire, Debug, PartialEq)]
    enum Expr {
        #[schema(0)]
        Leaf,
        #[schema(1)]
        Call(Box<Call>),
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Call(Expr);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Nest(Vec<Nest>);
    spells(
        Tree { value: 1_u8, children: vec![Tree { value: 2, children: vec![] }] },
        "20 00 03 21 00 03 21 00 05 21 E0 E0 E0 E0",
    );
    spells(Expr::Call(Box::new(Call(Expr::Leaf))), "20 00 05 E8 21 01 01 E0 E0");
    spells(Nest(vec![Nest(vec![])]), "20 00 03 21 E0 E0");
}

#[test]
fn containers_get_the_bounds_that_they_need() {
    #[derive(Polywire)]
    struct S<K, V, H, O, C>(HashMap<K, V, H>, BTreeSet<O>, Cell<C>);
    let bytes = "20 21 01 03 01 03 00 05 E0 21 E0 01 07 E0";
    let value: S<u8, u8, std::hash::RandomState, u16, u8> = decode(bytes).unwrap();
    assert_eq!((value.0[&1], value.1.len(), value.2.get()), (2, 0, 3));
    writes(&value, bytes);
}

#[test]
fn shared_and_unsized_parameters() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Link<T>(T, Option<Rc<Self>>);
    #[derive(Polywire, Debug, PartialEq)]
    struct Boxed<T: ?Sized>(Box<T>);
    spells(Link(1_u8, Some(Rc::new(Link(2, None)))), "20 01 03 21 01 05 C1 01 E0 E0");
    spells(Boxed::<str>("a".into()), "20 41 03 61 E0");
}

#[test]
fn fields_borrow_from_the_input() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S<'de, 'a: 'de>(#[field(0)] &'de str, #[field(1)] Cow<'a, str>);
    let value: S = decode("20 40 05 68 69 C1 05 E0").unwrap();
    assert!(matches!(value, S("hi", Cow::Borrowed("hi"))));
}

#[test]
fn a_view_that_cannot_borrow_still_encodes() {
    #[derive(Polywire)]
    struct View<'a, T>(&'a [T], &'a String, &'a str);
    #[derive(Polywire)]
    struct Exclusive<'a>(&'a mut [u8]);
    #[derive(Polywire)]
    struct Twins<'a, 'b>(&'a u8, &'b u8);
    writes(&Exclusive(&mut [1]), "20 41 03 01 E0");
    writes(&Twins(&1, &2), "20 01 03 01 05 E0");
    writes(&View(&[1_u16], &"a".into(), "b"), "20 21 00 03 01 03 E0 41 03 61 41 03 62 E0");
}

#[test]
fn a_borrowed_parameter_decodes_where_its_argument_can() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S<'a, T: ?Sized + ToOwned<Owned: std::fmt::Debug>>(&'a T, Cow<'a, T>);
    spells(S::<str>("a", "b".into()), "20 41 03 61 41 03 62 E0");
}

#[test]
fn bound_replaces_what_is_inferred() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Reference<T: Keyed>(T::Id);
    macro_rules! bounded {
        ($($bound:literal),*) => {$({
            #[derive(Polywire, Debug, PartialEq)]
            #[schema(bound = $bound)]
            struct S<T: Keyed<Id = u16>, U> { #[field(0)] target: Reference<T>, #[field(1)] note: U }
            spells(S { target: Reference::<NoCodec>(1), note: 2_u8 }, "20 20 01 03 E0 01 05 E0");
        })*};
    }
    bounded!("U: Polywire", "U: Encode + Decode<'de>", "U: Encode + DecodeOwned,", "U: Encode + for<'de> Decode<'de>");
}
