//! Types that are written alike, and still do not read each other's every value.

use std::{
    ops::{Range, RangeFrom, RangeInclusive, RangeTo},
    rc::Rc,
};

use polywire::ErrorKind;

use crate::{common_findings, findings, lock_of, pool::*, read_as, types};

#[test]
fn ranges_differ_in_their_bounds() {
    assert_eq!(common_findings::<Range<u32>, RangeInclusive<u32>>(), ["Breaking Both RangeInclusive"]);
    assert_eq!(read_as::<RangeInclusive<u32>>(&(1_u32..5)).unwrap(), 1..=5);
    assert_eq!(common_findings::<RangeFrom<u32>, RangeTo<u32>>(), ["Breaking Both RangeTo"]);
    assert_eq!(common_findings::<(u32, u32), Range<u32>>(), ["Risk Both Range"]);
    assert_eq!(common_findings::<Range<u32>, Range<u64>>(), ["Risk Forward Range"]);
}

#[test]
#[cfg(feature = "integrations")]
fn bf16_is_narrower_than_any_float() {
    use half::{bf16, f16};
    assert_eq!(common_findings::<f32, bf16>(), ["Risk Backward bf16"]);
    assert_eq!(common_findings::<bf16, f32>(), ["Risk Forward f32"]);
    assert_eq!(common_findings::<f16, bf16>(), ["Risk Backward bf16", "Risk Forward bf16"]);
    assert_eq!(read_as::<bf16>(&1234.567_f32).unwrap().to_f32(), 1232.0);
}

#[test]
#[cfg(feature = "integrations")]
fn a_duration_is_never_negative() {
    use {chrono::TimeDelta, std::time::Duration};
    assert_eq!(common_findings::<TimeDelta, Duration>(), ["Risk Backward Duration"]);
    assert_eq!(read_as::<Duration>(&TimeDelta::seconds(-1)).unwrap_err().kind(), ErrorKind::Overflow);
}

#[test]
#[cfg(feature = "calltable")]
fn a_casper_integer_is_no_list_of_bytes() {
    types! { struct Amount { #[field(1, with = polywire::with::CasperUint)] value: [u8; 4] } }
    assert_eq!(common_findings::<Lone<Vec<u8>>, Amount>(), ["Breaking Both Amount.value"]);
    assert_eq!(common_findings::<Amount, Lone<Vec<u8>>>(), ["Breaking Both Lone<Vec<u8>>.value"]);
}

#[test]
fn pointers_to_one_object_need_one_type() {
    #[derive(polywire::Polywire)]
    struct Pointers<T: 'static> {
        #[field(0)]
        a: Rc<Lone<u8>>,
        #[field(1)]
        b: Rc<T>,
    }
    assert_eq!(common_findings::<Pointers<Lone<u8>>, Pointers<Holder<u8>>>(), ["Risk Backward Pointers<Holder<u8>>.b"]);
    let shared = Rc::new(Lone { value: 1_u8 });
    let error = read_as::<Pointers<Holder<u8>>>(&Pointers { a: shared.clone(), b: shared }).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::TypeMismatch);
}

#[test]
fn a_new_field_must_fit_the_formats() {
    types! {
        struct Far { #[field(0)] x: bool, #[field(300)] y: u8 }
        struct Based { #[field(base)] base: Far }
        struct Twice { #[field(base)] base: Far, #[field(1)] x: u8 }
    }
    assert_eq!(findings::<Far>(&lock_of::<X>()), ["Risk Both Far.y Hyperion"]);
    assert_eq!(findings::<Twice>(&lock_of::<Based>()), ["Risk Both Twice.x AcBinary"]);
}

#[test]
fn a_tuple_field_keeps_its_name_by_spelling_it() {
    types! {
        struct Tuple(u8);
        struct Named { #[field(1, name = "Item1")] first: u8 }
    }
    assert_eq!(findings::<Named>(&lock_of::<Tuple>()), [""; 0]);
}
