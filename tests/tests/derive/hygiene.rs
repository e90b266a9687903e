//! Generated code depends on no name of the user's, and takes none.

use polywire::Polywire;

use crate::{decode, spells, writes};

/// One item for each kind of expansion.
macro_rules! every_expansion {
    ($(#[$derive:meta])*) => {
        $(#[$derive])*
        #[schema(1000, alias = "record`1", omit_defaults)]
        pub struct Record<T> {
            #[field(base)] pub base: Point,
            #[field(0, required)] pub value: T,
            #[field(1, default)] pub defaulted: u8,
            #[field(2, omit_none, intern)] pub text: ::core::option::Option<::std::string::String>,
            #[field(3, with = _)] pub choice: Choice,
            #[field(unknown)] pub rest: ::polywire::UnknownFields,
        }
        $(#[$derive])*
        pub struct Point(pub u8);
        $(#[$derive])*
        pub enum Choice { #[schema(0, default)] Unit, #[schema(1)] Data(Wrapper), #[schema(other)] Other }
        $(#[$derive])*
        #[schema(transparent)]
        pub struct Wrapper(pub Any);
        $(#[$derive])*
        #[schema(polymorphic)]
        pub enum Any { #[schema(default)] Point(Point), #[schema(other)] Other(::polywire::UnknownFields) }
    };
}

#[expect(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadowed {
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Default;
    struct From;
    struct bool;
    struct str;
    struct usize;
    struct u32;
    trait Encode {}
    trait Decode {}
    trait Sized {}
    mod core {}
    mod std {}
    mod polywire {}
    const slot: () = ();
    const writer: () = ();
    const value: () = ();
    macro_rules! offset_of {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }

    every_expansion!(#[derive(::polywire::Polywire)]);
}

#[no_implicit_prelude]
mod no_prelude {
    every_expansion!(#[derive(::polywire::Polywire)]);
}

#[test]
fn ordinary_names_may_be_shadowed_or_absent() {
    let bytes = "20 01 03 E8 00 05 23 00 05 E8 21 01 07 E0 E0 E0";
    writes(&decode::<shadowed::Record<u8>>(bytes).unwrap(), bytes);
    writes(&decode::<no_prelude::Record<u8>>(bytes).unwrap(), bytes);
}

#[test]
fn fields_and_parameters_may_be_named_like_locals() {
    #[derive(Polywire, Debug, PartialEq)]
    enum E<'v, W, R, S, __W> {
        #[schema(0)]
        Encode {
            #[field(0)]
            __io: W,
            #[field(1)]
            __slot: R,
            #[field(2)]
            __f0: S,
            #[field(3)]
            __section: __W,
            #[field(4)]
            __p: &'v str,
        },
    }
    spells(
        E::Encode { __io: 1_u8, __slot: 2_u8, __f0: 3_u8, __section: 4_u8, __p: "" },
        "20 00 01 E8 00 03 01 05 01 07 01 09 41 01 E0",
    );
}

#[test]
fn inherent_items_do_not_take_the_place_of_ours() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S(u8);
    #[expect(dead_code)]
    impl S {
        const RECORD: () = ();
        const SHAPE: () = ();
        fn encode(&self) {}
        fn decode() {}
    }
    spells((S(1),), "20 21 01 03 E0 E0");
}

#[test]
fn every_part_may_come_from_a_macro() {
    macro_rules! declare {
        ($name:ident<$parameter:ident>, $field:ident: $type:ty, $id:expr, $flag:meta, $default:expr, $retired:expr) => {
            #[derive(Polywire)]
            #[schema($flag, reserved($retired))]
            struct $name<$parameter> {
                #[field($id, default = $default)]
                $field: $type,
                #[field(9)]
                nested: list!($parameter),
            }
        };
    }
    macro_rules! list { ($item:ty) => { Vec<$item> }; }
    declare!(S<T>, count: u8, 1 + 1, omit_defaults, 5, 3..=4);
    writes(&S::<u8> { count: 5, nested: vec![] }, "20 E0");
    writes(&S::<u8> { count: 0, nested: vec![] }, "20 02 01 E0");
    assert_eq!(decode::<S<u8>>("20 E0").unwrap().count, 5);
}

#[test]
fn the_namespaced_spelling_leaves_the_bare_ones_alone() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(example = "another derive's")]
    enum E {
        #[polywire(1)]
        #[schema(rename_all = "UPPERCASE")]
        A {
            #[polywire(2)]
            #[field(validate = len(1..))]
            a: u8,
        },
    }
    spells(E::A { a: 1 }, "20 00 05 E8 02 03 E0");
}
