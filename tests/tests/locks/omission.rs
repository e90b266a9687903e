//! Fields that are absent, because they are left out or younger than the data.

use std::{borrow::Cow, rc::Rc};

use polywire::ErrorKind;

use crate::{common_findings, pool::*, read_as, types};

#[test]
#[allow(clippy::redundant_allocation)]
fn omit_none_around_a_null_adds_or_drops_a_level() {
    type Plain = Lone<Option<Option<u32>>>;
    assert_eq!(common_findings::<Plain, OmittingNested>(), ["Breaking Both OmittingNested.value"]);
    assert_eq!(common_findings::<OmittingNested, Plain>(), ["Breaking Both Lone<Option<Option>>.value"]);
    assert_eq!(read_as::<OmittingNested>(&Plain { value: None }).unwrap().value, Some(None));

    types! { struct Pointers { #[field(1, omit_none)] value: Option<Rc<Rc<u32>>> } }
    assert_eq!(common_findings::<Lone<Option<Rc<Rc<u32>>>>, Pointers>(), [""; 0]);
    assert_eq!(common_findings::<OmittingNested, Pointers>(), ["Breaking Both Pointers.value"]);
    assert_eq!(
        read_as::<Pointers>(&OmittingNested { value: Some(Some(1)) }).unwrap_err().kind(),
        ErrorKind::TypeMismatch
    );
}

#[test]
fn omit_none_needs_a_reader_whose_default_is_none() {
    assert_eq!(
        common_findings::<OmittingNone, SomeFive>(),
        ["Breaking Backward SomeFive.value", "Risk Backward SomeFive.value"]
    );
    assert_eq!(common_findings::<SomeFive, OmittingNone>()[0], "Breaking Forward OmittingNone.value");
    assert_eq!(read_as::<SomeFive>(&OmittingNone { value: None }).unwrap().value, Some(5));
}

#[test]
fn a_users_default_is_not_the_empty_value() {
    assert_eq!(
        common_findings::<Omitting<Retries>, OmittingRetries>(),
        ["Breaking Backward", "Breaking Forward", "Risk Backward"]
            .map(|verdict| format!("{verdict} OmittingRetries.value"))
    );
    assert_eq!(read_as::<OmittingRetries>(&Omitting { value: Retries(0) }).unwrap().value.0, 3);
}

#[test]
fn a_built_in_default_is_the_empty_value() {
    type Parts = (Box<u8>, Rc<[u8; 2]>, Vec<Two>);
    types! {
        #[schema(omit_defaults)] struct Bare { #[field(0)] a: String, #[field(1)] b: u8, #[field(2)] c: Option<u8> }
        #[schema(omit_defaults)]
        struct Spelled { #[field(0, default)] a: Cow<'static, str>, #[field(1, default = 0)] b: u8, #[field(2, default = None)] c: Option<u8> }
    }
    #[derive(polywire::Polywire)]
    struct Nested(#[field(1, default)] Parts);
    assert_eq!(common_findings::<Bare, Spelled>(), [""; 0]);
    assert_eq!(common_findings::<Omitting<Parts>, Nested>(), [""; 0]);
}

#[test]
fn an_omitted_value_must_be_empty_in_the_same_way_at_any_depth() {
    assert_eq!(
        common_findings::<Omitting<[u32; 2]>, Omitting<Vec<u32>>>()[0],
        "Breaking Backward Omitting<Vec<u32>>.value"
    );
    assert_eq!(read_as::<Omitting<Vec<u32>>>(&Omitting { value: [0_u32; 2] }).unwrap().value, [0; 0]);

    let zero = Omitting { value: Lone { value: 0_u32 } };
    assert_eq!(
        common_findings::<Omitting<Lone<u32>>, Omitting<OmittingNone>>(),
        ["Breaking Backward Omitting<OmittingNone>.value"]
    );
    assert_eq!(read_as::<Omitting<OmittingNone>>(&zero).unwrap().value.value, None);
    assert_eq!(
        common_findings::<Omitting<Lone<u32>>, Omitting<Seven>>(),
        ["Breaking Backward Omitting<Seven>.value", "Risk Backward Seven.value"]
    );
    assert_eq!(read_as::<Omitting<Seven>>(&zero).unwrap().value.value, 7);

    types! { struct Parts { #[field(1)] value: (u8, [Rc<Second>; 1]) } enum Second { #[schema(0)] A, #[schema(1, default)] B } }
    assert_eq!(common_findings::<Omitting<(u8, [TwoOrA; 1])>, Parts>()[0], "Breaking Backward Parts.value");
    assert_eq!(common_findings::<Omitting<X>, Omitting<Rc<Xy>>>(), [""; 0]);
}

#[test]
fn a_struct_with_no_empty_value_needs_its_default() {
    types! {
        #[derive(Default)] struct Request { #[field(0, required)] id: u32 }
        struct Before {}
        struct Defaulted { #[field(1, default)] value: Request }
    }
    assert_eq!(common_findings::<Defaulted, Lone<Request>>(), ["Risk Backward Lone<Request>.value"]);
    assert_eq!(read_as::<Lone<Request>>(&Before {}).err().unwrap().kind(), ErrorKind::MissingField);
}
