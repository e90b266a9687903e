//! `Cow<'static, _>` decodes as owned wherever it is, and every other borrow stays a borrow.

#![allow(clippy::type_complexity)]

use std::{
    borrow::Cow,
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap, LinkedList},
    rc::Rc,
};

use polywire::{
    DecodeOwned, Encode, ErrorKind, Format, Limits, Polywire, Schema, format::Orleans, from_slice, to_vec, with::Owned,
};
use polywire_tests::each_format;

type Text = Cow<'static, str>;

macro_rules! types {
    ($($item:item)*) => {$(
        #[derive(Polywire, Debug, PartialEq, Default)]
        $item
    )*};
}

types! {
    struct Label<'a> { #[field(0)] text: Cow<'a, str>, #[field(1, default = 7)] weight: u8 }
    struct Pair<T>(T, Vec<u8>);

    struct Everywhere {
        #[field(0)] keys: HashMap<Cow<'static, str>, Vec<u32>>,
        #[field(1)] nested: Option<Box<(LinkedList<Cow<'static, [u8]>>, [Cow<'static, str>; 1])>>,
        #[field(2)] shared: Vec<Rc<RefCell<Cow<'static, str>>>>,
        #[field(3)] generic: Vec<Result<Pair<Cow<'static, str>>, u8>>,
        #[field(4, with = Owned)] alias: Text,
        #[field(5, with = Owned)] label: Label<'static>,
    }

    struct Attributes {
        #[field(0, omit_none)] optional: Option<BTreeSet<Cow<'static, str>>>,
        #[field(1, default = ["x".into()])] defaulted: [Cow<'static, str>; 1],
        #[field(2, dense)] dense: Cow<'static, [u16]>,
        #[field(3, intern)] interned: Cow<'static, [Cow<'static, str>]>,
    }

    struct Tree(BTreeMap<Cow<'static, str>, Tree>);
    struct Table<T>(BTreeMap<Cow<'static, str>, T>);
    struct Twice<T>(BTreeMap<Cow<'static, str>, T>, T);
}

/// `DecodeOwned` is what shows that the input need not be `'static`.
fn round_trip<T: Encode + DecodeOwned + PartialEq + std::fmt::Debug>(format: &impl Format, value: &T) {
    assert_eq!(&format.decode::<T>(&format.encode(value).unwrap()).unwrap(), value);
}

#[test]
fn in_any_container_and_format() {
    let shared = Rc::new(RefCell::new("shared".into()));
    let value = Everywhere {
        keys: [("key".into(), vec![1, 2])].into(),
        nested: Some(Box::new(([b"bytes"[..].into()].into(), ["item".into()]))),
        shared: vec![shared.clone(), shared],
        generic: vec![Ok(Pair("pair".into(), vec![3, 4])), Err(5)],
        alias: "alias".into(),
        label: Label { text: "label".into(), weight: 1 },
    };
    each_format!(round_trip, &value);
    let back: Everywhere = from_slice(&to_vec(&value).unwrap()).unwrap();
    assert!(Rc::ptr_eq(&back.shared[0], &back.shared[1]) && matches!(back.alias, Cow::Owned(_)));
}

#[test]
fn under_attributes_recursion_and_generics() {
    let format = Orleans::default();
    let attributes = Attributes {
        optional: Some(["a".into()].into()),
        defaulted: ["b".into()],
        dense: vec![1, 2].into(),
        interned: vec!["c".into(), "c".into()].into(),
    };
    round_trip(&format, &attributes);
    let absent: Attributes = from_slice(&[0x20, 0xE0]).unwrap();
    assert_eq!(absent, Attributes { defaulted: ["x".into()], ..Attributes::default() });
    round_trip(&format, &Tree([("a".into(), Tree([("b".into(), Tree::default())].into()))].into()));
    round_trip(&format, &Table::<Text>([("a".into(), "b".into())].into()));
    round_trip(&format, &Twice([("a".into(), 1_u8)].into(), 2));
}

#[test]
fn an_absent_field_inside_an_owned_one_keeps_its_rules() {
    #[derive(Polywire, Debug)]
    struct Strict<T>(#[field(required)] T);
    #[derive(Polywire, Debug)]
    struct Outer(#[field(with = Owned)] Label<'static>, Option<Strict<Cow<'static, str>>>);
    #[derive(Polywire)]
    struct Nothing {}

    assert_eq!(from_slice::<Outer>(&to_vec(&(Nothing {},)).unwrap()).unwrap().0.weight, 7);
    let error = from_slice::<Outer>(&to_vec(&(Nothing {}, Nothing {})).unwrap()).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::MissingField, "Outer.1.0"));
}

#[test]
fn a_former_field_is_found_inside_an_owned_one() {
    types! {
        struct Old { #[field(1)] names: [String; 1], #[field(2, omit_none)] more: Option<[String; 1]> }
        struct New {
            #[field(3, was(1))] names: [Cow<'static, str>; 1],
            #[field(4, omit_none, was(2))] more: Option<[Cow<'static, str>; 1]>,
        }
        struct Outer<T>(#[field(with = Owned)] T);
    }
    fn migrate(format: &impl Format) {
        let bytes = format.encode(&Outer(Old { names: ["a".into()], more: Some(["b".into()]) })).unwrap();
        assert_eq!(
            format.decode::<Outer<New>>(&bytes).unwrap().0,
            New { names: ["a".into()], more: Some(["b".into()]) }
        );
    }
    each_format!(migrate);
}

#[test]
fn bytes_schema_and_limits_are_those_of_owned_strings() {
    #[derive(Polywire)]
    struct Strings(BTreeMap<String, u8>);
    #[derive(Polywire, Debug)]
    struct Aliased(#[field(with = Owned)] BTreeMap<Text, u8>);

    let key = "k".repeat(9000);
    let bytes = to_vec(&Strings([(key.clone(), 1)].into())).unwrap();
    assert_eq!(to_vec(&Table([(key.into(), 1_u8)].into())).unwrap(), bytes);
    let fingerprints = [Schema::of::<Table<u8>>().fingerprint(), Schema::of::<Aliased>().fingerprint()];
    assert_eq!(fingerprints, [Schema::of::<Strings>().fingerprint(); 2]);
    let tight = Orleans::default().with_limits(Limits::default().with_memory(8000).with_memory_per_input_byte(0));
    assert_eq!(tight.decode::<Table<u8>>(&bytes).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn in_a_surrogate_or_a_base() {
    types! {
        #[schema(via = Vec<Cow<'static, str>>)] struct Words(String);
        struct Sub(#[field(base)] Pair<Cow<'static, str>>, u8);
    }
    impl From<&Words> for Vec<Text> {
        fn from(words: &Words) -> Self {
            words.0.split(' ').map(|word| word.to_owned().into()).collect()
        }
    }
    impl From<Vec<Text>> for Words {
        fn from(words: Vec<Text>) -> Self {
            Self(words.join(" "))
        }
    }
    let value = (Words("a b".into()), Sub(Pair("c".into(), vec![1]), 2));
    round_trip(&Orleans::default(), &value);
    round_trip(&polywire::format::Packed::default(), &value);
    let mut old = Sub::default();
    Orleans::default().decode_into(&to_vec(&value.1).unwrap(), &mut old).unwrap();
    assert_eq!(old, value.1);
    assert_eq!(to_vec(&value.0).unwrap(), to_vec(&["a", "b"]).unwrap());
}

#[test]
fn other_borrows_stay_borrows() {
    #[derive(Polywire)]
    struct Mixed<'a>(HashMap<Cow<'static, str>, Cow<'a, str>>);
    #[derive(Polywire)]
    struct Embedded(BTreeMap<Cow<'static, str>, &'static str>);

    let bytes = to_vec(&(BTreeMap::from([("key", "value")]),)).unwrap();
    assert!(matches!(from_slice::<Mixed<'_>>(&bytes).unwrap().0["key"], Cow::Borrowed("value")));
    let entry = from_slice::<Embedded>(bytes.leak()).unwrap().0.pop_first();
    assert!(matches!(entry, Some((Cow::Borrowed("key"), "value"))));
}

#[test]
fn a_reference_cannot_be_owned() {
    #[derive(Polywire, Debug)]
    struct Mistake(BTreeMap<Cow<'static, str>, Hidden>);
    #[derive(Polywire)]
    #[schema(bound = "'de: 'static")]
    struct Borrowing(BTreeMap<Cow<'static, str>, Hidden>);
    type Hidden = &'static str;

    let bytes = to_vec(&(BTreeMap::from([("key", "value")]),)).unwrap().leak();
    assert_eq!(from_slice::<Borrowing>(bytes).unwrap().0["key"], "value");
    let error = from_slice::<Mistake>(bytes).unwrap_err();
    assert!(error.kind() == ErrorKind::TypeMismatch && error.to_string().contains("make it a `Cow`"), "{error}");
}
