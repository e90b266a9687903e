//! Items that are legal Rust, but seldom written.

use polywire::{ErrorKind, Polywire};

use crate::{decode, refuses, spells, writes};

#[test]
fn packed_structs() {
    #[derive(Polywire, Clone, Copy, Debug, PartialEq)]
    #[repr(C, packed)]
    struct Packed<T>(u8, T, #[field(omit_none)] Option<u32>);
    #[derive(Polywire, Clone, Copy, Debug, PartialEq)]
    #[schema(transparent)]
    #[repr(Rust, packed(2))]
    struct Wrapper(u64);
    spells(Packed(1, Wrapper(2), Some(3)), "20 01 03 01 05 01 07 E0");
}

#[test]
fn raw_identifiers() {
    #[derive(Polywire, Debug, PartialEq)]
    #[expect(non_camel_case_types)]
    enum r#enum {
        #[schema(0)]
        r#match {
            #[field(0, required)]
            r#type: u8,
        },
    }
    spells(r#enum::r#match { r#type: 1 }, "20 00 01 E8 00 03 E0");
    refuses::<r#enum>("00 01", ErrorKind::MissingField, "enum.match.type");
}

#[test]
fn types_with_drop() {
    macro_rules! droppable {
        ($($name:ident),*) => {$(impl Drop for $name { fn drop(&mut self) {} })*};
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Record(Choice);
    #[derive(Polywire, Debug, PartialEq)]
    enum Choice {
        #[schema(0)]
        A(Wrapper),
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Wrapper(String);
    droppable!(Record, Choice, Wrapper);
    spells(Record(Choice::A(Wrapper("a".into()))), "20 21 00 01 E8 41 03 61 E0 E0");
}

#[test]
fn an_unsized_struct_encodes() {
    #[derive(Polywire)]
    struct Tail<T: ?Sized>(u8, T);
    #[derive(Polywire)]
    #[schema(transparent)]
    struct Text(str);
    let tail: &Tail<[u8]> = &Tail(1, [2]);
    writes(tail, "20 01 03 41 03 02 E0");
    writes(&None::<&Text>, "C0 01");
}

#[test]
fn a_union_goes_through_a_surrogate() {
    #[derive(Polywire)]
    #[schema(via = u8)]
    union Opaque {
        _byte: u8,
    }
    impl From<&Opaque> for u8 {
        fn from(_: &Opaque) -> Self {
            1
        }
    }
    impl From<u8> for Opaque {
        fn from(byte: u8) -> Self {
            Self { _byte: byte }
        }
    }
    writes(&decode::<Opaque>("00 03").unwrap(), "00 03");
}

#[test]
fn odd_spellings() {
    #[derive(Polywire)]
    #[non_exhaustive]
    #[expect(unused_parens, unused_braces)]
    struct Odd<const B: bool, #[cfg(test)] T = ()>(
        #[field(1)] (u8),
        #[field()]
        #[field(2)]
        [u8; { 1 + 1 }],
        #[field(3)] <Vec<T> as IntoIterator>::Item,
        #[field(skip, default = None)] Option<std::marker::PhantomData<for<'de> fn(&'de T)>>,
    )
    where
        for<'x> &'x T: Sized;
    let bytes = "20 01 03 41 05 02 03 01 09 E0";
    writes(&Odd::<true, u8>(1, [2, 3], 4, None), bytes);
    assert!(matches!(decode(bytes).unwrap(), Odd::<true, u8>(1, [2, 3], 4, None)));
}

#[test]
fn an_enum_with_nothing_but_other() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Lonely {
        #[schema(other)]
        Other,
    }
    crate::reads("00 05", Lonely::Other);
}

#[test]
#[forbid(dead_code)]
fn a_path_may_have_a_segment_named_like_a_parameter() {
    mod units {
        pub type T = u8;
    }
    #[derive(Polywire)]
    struct Reading<T>(units::T, T);
    writes(&Reading(1, 2_u8), "20 01 03 01 05 E0");
}
