//! What each kind of change is called.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet, HashMap, VecDeque},
    net::IpAddr,
    num::NonZeroU32,
    rc::{Rc, Weak},
};

use polywire::{__private::Describe, Adapter, Error, ErrorKind, Polywire, Typed};

use crate::{pool::*, report, summary};

/// The findings that hold in every format, without their places.
#[track_caller]
fn assert_verdict<Old: Describe, New: Describe>(expected: &[&str]) {
    let mut report = report::<Old, New>();
    report.keep_formats(|_| false);
    let verdicts = report.findings.iter().map(|finding| format!("{:?} {:?}", finding.severity, finding.direction));
    assert_eq!(verdicts.collect::<Vec<_>>(), expected, "{report}");
}

#[test]
fn a_message_names_the_field_the_direction_and_the_fix() {
    assert_eq!(
        report::<Lacking, Requiring<u32>>().to_string(),
        "\nbreaking: Requiring<u32>.value: the required field 1 is new\n  \
         affects: new code reading old data (backward)\n  \
         fix: give it a `default` in place of any `required`, or make it an `Option`\n"
    );
    let signedness = report::<Holder<u32>, Holder<i32>>().to_string();
    assert!(signedness.contains("Holder<i32>.value: the type changed from u32 to i32, which differ in signedness"));
}

#[test]
fn interchangeable_types_are_no_change() {
    assert_verdict::<Holder<String>, Holder<Cow<'_, str>>>(&[]);
    assert_verdict::<Holder<Vec<u32>>, Holder<VecDeque<Box<u32>>>>(&[]);
    assert_verdict::<Holder<BTreeMap<u8, X>>, Holder<HashMap<u8, Rc<Xy>>>>(&[]);
    assert_verdict::<Holder<u32>, Holder<Option<u32>>>(&[]);
    assert_verdict::<Holder<Option<u32>>, Holder<u32>>(&[]);
    assert_verdict::<Holder<Vec<u32>>, Dense>(&[]);
    assert_verdict::<Xy, X>(&[]);
    assert_verdict::<Xy, Chain>(&[]);
    assert_verdict::<Fixed<X>, Fixed<Xy>>(&[]);
}

#[test]
fn narrowing_is_a_risk_for_the_narrow_reader() {
    assert_verdict::<Holder<u64>, Holder<u32>>(&["Risk Backward"]);
    assert_verdict::<Holder<u32>, Holder<u64>>(&["Risk Forward"]);
    assert_verdict::<Holder<f64>, Holder<f32>>(&["Risk Backward"]);
    assert_verdict::<Holder<u32>, Holder<Even>>(&["Risk Backward"]);
    assert_verdict::<Holder<NonZeroU32>, Holder<u32>>(&["Risk Forward"]);
    assert_verdict::<Holder<Vec<u32>>, Holder<BTreeSet<u32>>>(&["Risk Backward"]);
    assert_verdict::<BTreeSet<Xy>, BTreeSet<X>>(&["Risk Backward"]);
}

#[test]
fn a_changed_type_breaks() {
    assert_verdict::<Holder<u32>, Holder<String>>(&["Breaking Both"]);
    assert_verdict::<Holder<u32>, Holder<f32>>(&["Breaking Both"]);
    assert_verdict::<Holder<Option<u32>>, Holder<Option<Option<u32>>>>(&["Breaking Both"]);
    assert_verdict::<Holder<Rc<u32>>, Holder<Rc<Rc<u32>>>>(&["Breaking Both"]);
    assert_verdict::<[u8; 4], [u8; 5]>(&["Breaking Both"]);
    assert_verdict::<Vec<u8>, [u8; 5]>(&["Breaking Backward"]);
    assert_verdict::<(u8, u8), (u8, u8, u8)>(&["Breaking Both"]);
    assert_verdict::<Typed<Cat>, Typed<Dog>>(&["Breaking Backward", "Risk Forward"]);
    assert_verdict::<Typed<Cat>, Typed<OlderCat>>(&["Risk Forward"]);
}

#[test]
fn every_field_of_a_changed_type_is_named() {
    #[derive(Polywire)]
    struct Twice<T>(T, Vec<T>);
    assert_eq!(summary(&report::<Twice<u8>, Twice<i8>>()), ["Breaking Both Twice<i8>.0", "Breaking Both Twice<i8>.1"]);
}

#[test]
fn a_field_with_no_empty_value_can_neither_come_nor_go() {
    fn assert_needed<T: Describe>() {
        assert_verdict::<Lacking, Holder<T>>(&["Breaking Backward"]);
        assert_verdict::<Holder<T>, Lacking>(&["Breaking Forward"]);
        assert_verdict::<Lacking, Holder<Option<T>>>(&[]);
        assert_verdict::<Lacking, Holder<[T; 0]>>(&[]);
    }
    assert_needed::<NonZeroU32>();
    assert_needed::<IpAddr>();
    assert_needed::<Two>();
    assert_needed::<Rc<NeedsY>>();
    assert_needed::<[(u8, Odd); 2]>();
    assert_needed::<Result<u8, u8>>();
    assert_needed::<Cats>();
    assert_verdict::<Lacking, Holder<(Even, TwoOrA, Dropping, MostlyCats)>>(&[]);
}

#[test]
fn a_users_check_is_asked_for_its_empty_value() {
    struct Parsed;
    impl Adapter<'_, u32> for Parsed {
        type Wire = String;
        fn to_wire(value: &u32) -> polywire::Result<String> {
            Ok(value.to_string())
        }
        fn from_wire(text: String) -> polywire::Result<u32> {
            text.parse().map_err(|error| Error::new(ErrorKind::InvalidValue, error))
        }
    }
    #[derive(Polywire)]
    struct Adapted(#[field(1, with = Parsed)] u32);
    #[derive(Polywire)]
    struct Optional(#[field(1, with = Option<Parsed>)] Option<u32>, #[field(3)] Cow<'static, str>);
    assert_verdict::<Lacking, Adapted>(&["Breaking Backward"]);
    assert_verdict::<Lacking, Optional>(&[]);

    #[derive(Polywire)]
    #[schema(via = String)]
    struct Initial(char);
    impl From<&Initial> for String {
        fn from(initial: &Initial) -> Self {
            initial.0.into()
        }
    }
    impl From<String> for Initial {
        fn from(text: String) -> Self {
            Self(text.chars().next().expect("a conversion that panics on the empty value"))
        }
    }
    assert_verdict::<Lacking, Holder<Initial>>(&["Breaking Backward"]);

    #[derive(Polywire)]
    #[schema(validate = |_| Ok::<(), &str>(()))]
    struct Generic<T>(T);
    assert_verdict::<Lacking, Holder<Generic<u8>>>(&["Risk Backward"]);
    assert_verdict::<Lacking, Holder<Generic<Two>>>(&["Breaking Backward"]);
}

#[test]
fn null_needs_an_empty_value() {
    assert_verdict::<Vec<Option<Two>>, Vec<Two>>(&["Breaking Backward"]);
    assert_verdict::<Requiring<u32>, Holder<Option<u32>>>(&["Risk Forward"]);
}

#[test]
fn required_and_defaults() {
    assert_verdict::<Holder<u32>, Requiring<u32>>(&["Breaking Backward"]);
    assert_verdict::<Requiring<u32>, Holder<u32>>(&[]);
    assert_verdict::<Requiring<u32>, Omitting<u32>>(&["Breaking Forward"]);
    assert_verdict::<Holder<u32>, Seven>(&["Risk Backward"]);
    assert_verdict::<OmittingOne, Seven>(&["Breaking Backward", "Risk Backward"]);
    assert_verdict::<TwoOrA, TwoOrB>(&["Risk Backward"]);
    assert!(report::<OmittingOne, Seven>().to_string().contains("the default changed from `1` to `7`"));
}

#[test]
fn a_changed_id_breaks_unless_the_old_one_is_reserved() {
    #[derive(Polywire)]
    struct Moved {
        #[field(4)]
        x: bool,
    }
    #[derive(Polywire)]
    #[schema(reserved(0))]
    struct Replaced {
        #[field(4)]
        x: String,
    }
    #[derive(Polywire)]
    enum Swapped {
        #[schema(1)]
        A,
        #[schema(0)]
        B,
    }
    assert!(report::<X, Moved>().to_string().contains("breaking: Moved.x: the id changed from 0 to 4"));
    assert_verdict::<X, Replaced>(&["Risk Both"]);
    assert_eq!(summary(&report::<Two, Swapped>()), ["Breaking Both Swapped::A", "Breaking Both Swapped::B"]);
}

#[test]
fn sections_and_positional_types_never_change() {
    assert_verdict::<X, Record>(&["Breaking Both"]);
    assert_verdict::<X, Derived>(&["Breaking Both"]);
    assert_verdict::<Derived, Flat>(&["Risk Forward"]);
    assert_verdict::<X, FixedX>(&["Breaking Both"]);
    assert_verdict::<FixedX, Fixed<u32>>(&["Breaking Both"]);
    assert_verdict::<Fixed<u32>, Fixed<u64>>(&["Breaking Both"]);
    assert_verdict::<Fixed<u32>, Fixed<Option<u32>>>(&["Breaking Both"]);
}

#[test]
fn variants_come_and_go_as_far_as_other_allows() {
    assert_eq!(summary(&report::<Two, Three>()), ["Risk Forward Three::C"]);
    assert_eq!(summary(&report::<Three, Two>()), ["Breaking Backward Two::C"]);
    assert_eq!(summary(&report::<Two, Strict>()), ["Breaking Backward Strict::B.0"]);
    assert_verdict::<Three, Keeping>(&[]);
    assert_verdict::<Keeping, Dropping>(&["Risk Backward"]);
}

#[test]
fn type_ids_aliases_and_cases() {
    #[derive(Polywire)]
    #[schema(101)]
    struct Renumbered(#[field(0)] u8);
    #[derive(Polywire)]
    #[schema(alias = "dog", alias = "hound")]
    struct Prepared(#[field(0)] u8);
    assert!(report::<Cat, Renumbered>().to_string().contains("breaking: Renumbered: the type id 100 changed to 101"));
    assert_verdict::<Hound, Dog>(&["Breaking Both"]);
    assert_verdict::<Dog, Hound>(&["Risk Forward"]);
    assert_verdict::<Dog, Prepared>(&[]);
    assert_verdict::<Prepared, Hound>(&[]);
    assert_verdict::<Pack, Cats>(&["Breaking Backward", "Risk Backward"]);
    assert_verdict::<MostlyCats, MostlyDogs>(&["Breaking Backward", "Breaking Forward"]);
}

#[test]
fn a_generic_case_answers_to_its_old_alias() {
    #[derive(Polywire)]
    #[schema(alias = "Shop.Box`1,App")]
    struct Before<T>(T);
    #[derive(Polywire)]
    #[schema(alias = "box`1", alias = "Shop.Box`1,App")]
    struct After<T>(T);
    assert!(report::<Typed<Before<u8>>, Typed<After<u8>>>().is_compatible());
    assert!(!report::<Typed<Before<u8>>, Typed<After<u16>>>().is_compatible());
}

#[test]
fn pointers_matter_where_they_allow_cycles() {
    assert_verdict::<SharedChain, Chain>(&["Risk Backward"]);
    assert_verdict::<Holder<Option<Rc<X>>>, Holder<Weak<X>>>(&["Risk Both"]);
}

#[test]
fn what_only_some_formats_mind_names_them() {
    let tabled = "Calltable+BinaryRecords";
    assert_eq!(
        summary(&report::<Holder<u32>, Holder<Option<u32>>>()),
        [format!("Risk Both Holder<Option<u32>>.value {tabled}")]
    );
    assert_eq!(summary(&report::<Holder<u32>, OmittingNone>()), [""; 0]);
    assert_eq!(
        summary(&report::<Holder<Option<u32>>, OmittingNone>()),
        [format!("Risk Both OmittingNone.value {tabled}")]
    );
    assert_eq!(summary(&report::<(u8, u8), (u8, u16)>())[1], format!("Risk Both tuple<u8, u16> {tabled}"));

    #[derive(Polywire)]
    struct Plain {
        #[field(0)]
        left: bool,
    }
    #[derive(Polywire)]
    struct Pinned {
        #[field(0, name = "x")]
        left: bool,
    }
    assert_eq!(summary(&report::<X, Plain>()), ["Risk Both Plain.left AcBinary"]);
    assert_eq!(summary(&report::<X, Pinned>()), [""; 0]);
}
