//! `transparent`, `via` and `validate`.

use std::marker::PhantomData;

use polywire::{ErrorKind, Polywire};

use crate::codecs::AsText;
use crate::{reads, refuses, spells};

#[test]
fn transparent_is_its_field() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Id<T> {
        #[field(skip)]
        owner: PhantomData<T>,
        value: u8,
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Text(#[field(with = AsText)] u8);
    spells(Id::<std::fs::FileType> { owner: PhantomData, value: 1 }, "00 03");
    spells(Text(7), "40 03 37");
}

#[test]
fn types_behave_as_what_they_are_and_not_as_spelled() {
    type Alias = Option<u8>;
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Maybe(Option<u8>);
    #[derive(Polywire, Debug, PartialEq)]
    struct S(Option<Alias>, Option<Maybe>, Maybe, Vec<[f32; 4]>);
    let floats = "21 00 03 21 00 09 61 0000803F 60 0000803F 60 0000803F 60 0000803F E0 E0";
    spells(
        S(Some(None), Some(Maybe(None)), Maybe(None), vec![[1.0; 4]]),
        &format!("20 21 C0 01 E0 21 C0 01 E0 C1 01 {floats} E0"),
    );
    reads("20 E0", S(None, None, Maybe(None), vec![]));
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(via = u8)]
enum Sign {
    Plus,
    Minus,
}

impl From<&Sign> for u8 {
    fn from(sign: &Sign) -> Self {
        if *sign == Sign::Plus { b'+' } else { b'-' }
    }
}

impl TryFrom<u8> for Sign {
    type Error = &'static str;

    fn try_from(byte: u8) -> Result<Self, Self::Error> {
        match byte {
            b'+' => Ok(Self::Plus),
            b'-' => Ok(Self::Minus),
            _ => Err("no sign"),
        }
    }
}

#[test]
fn via_converts_both_ways() {
    #[derive(Polywire, Debug, PartialEq)]
    struct S {
        #[field(0)]
        sign: Sign,
    }
    spells(Sign::Minus, "00 5B");
    assert_eq!(refuses::<S>("20 00 03 E0", ErrorKind::InvalidValue, "S.sign").message(), "no sign");
    refuses::<S>("20 E0", ErrorKind::MissingField, "S.sign");
}

#[test]
fn a_surrogate_may_borrow() {
    #[derive(Polywire)]
    struct Wire<'a>(&'a str);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(via = Wire<'_>)]
    struct Name {
        text: String,
    }
    impl<'a> From<&'a Name> for Wire<'a> {
        fn from(name: &'a Name) -> Self {
            Self(&name.text)
        }
    }
    impl From<Wire<'_>> for Name {
        fn from(wire: Wire) -> Self {
            Self { text: wire.0.into() }
        }
    }
    spells(Name { text: "a".into() }, "20 41 03 61 E0");
}

#[test]
fn a_surrogate_may_be_generic() {
    #[derive(Polywire)]
    struct Wire<T>(T);
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(via = Wire<T>)]
    struct Holder<T> {
        value: T,
    }
    impl<T: Clone> From<&Holder<T>> for Wire<T> {
        fn from(holder: &Holder<T>) -> Self {
            Self(holder.value.clone())
        }
    }
    impl<T> From<Wire<T>> for Holder<T> {
        fn from(wire: Wire<T>) -> Self {
            Self { value: wire.0 }
        }
    }
    spells(Holder { value: 1_u8 }, "20 01 03 E0");
}

#[test]
fn validate_runs_on_a_struct_wherever_it_is_built() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(validate = Self::check)]
    struct Span {
        #[field(0)]
        start: u8,
        #[field(1)]
        end: u8,
    }
    impl Span {
        fn check(&self) -> Result<(), String> {
            if self.start < self.end { Ok(()) } else { Err(format!("{} is not before {}", self.start, self.end)) }
        }
    }
    #[derive(Polywire, Debug, PartialEq)]
    struct Sub(#[field(base)] Span);
    #[derive(Polywire, Debug, PartialEq)]
    struct Outer {
        #[field(0)]
        span: Span,
    }
    spells(Span { start: 1, end: 2 }, "20 00 03 01 05 E0");
    assert_eq!(refuses::<Span>("20 00 05 01 03 E0", ErrorKind::InvalidValue, "Span").message(), "2 is not before 1");
    refuses::<Sub>("20 00 05 01 03 E8 E0", ErrorKind::InvalidValue, "Sub");
    refuses::<Outer>("20 E0", ErrorKind::InvalidValue, "Outer.span");
}

#[test]
fn validate_runs_on_enums_and_wrappers() {
    fn never<T>(_: &T) -> Result<(), &'static str> {
        Err("never")
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(validate = never)]
    enum Plain {
        A = 0,
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(validate = never, polymorphic)]
    enum Polymorphic {
        A(i32),
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(validate = never, transparent)]
    struct Wrapper(u8);
    refuses::<Plain>("00 01", ErrorKind::InvalidValue, "Plain");
    refuses::<Polymorphic>("08 03 01", ErrorKind::InvalidValue, "Polymorphic");
    refuses::<Wrapper>("00 01", ErrorKind::InvalidValue, "Wrapper");
    refuses::<Vec<Wrapper>>("40 03 01", ErrorKind::InvalidValue, "Vec[0]");
}
