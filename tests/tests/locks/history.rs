//! Retired ids, over several versions.

use polywire::Polywire;

use crate::{evolve, lock_of, pool::*, summary};

#[test]
fn a_retired_field_is_remembered_through_other_changes() {
    let (report, lock) = evolve::<Vec<X>>(&lock_of::<Vec<Xy>>());
    assert!(
        report.findings.is_empty() && lock.contains("struct X\n  field 0 x: bool\n  retired field 1 y\n"),
        "{lock}"
    );
    assert_eq!(evolve::<Vec<X>>(&lock).1, lock);

    let (_, lock) = evolve::<Vec<Chain>>(&lock);
    let (report, accepted) = evolve::<Vec<Renamed>>(&lock);
    assert!(
        report.to_string().contains("breaking: Renamed.right: the id 1 is reused: it is retired and belonged to `y`")
    );
    assert!(
        accepted.contains("  field 1 right: u64\n  retired field 5 next\n") && !accepted.contains("retired field 1")
    );
}

#[test]
fn a_reservation_outlives_its_attribute() {
    #[derive(Polywire)]
    #[schema(reserved(0..=4294967295))]
    struct Closed {}
    #[derive(Polywire)]
    struct Opened(#[field(7)] u8);

    let (report, lock) = evolve::<Opened>(&lock_of::<Closed>());
    assert_eq!(summary(&report), ["Breaking Both Opened.0"]);
    assert!(lock.contains("  retired field 0..=6\n  field 7 0: u8\n  retired field 8..=4294967295\n"), "{lock}");
}

#[test]
fn a_retired_variant_stays_retired() {
    let (report, lock) = evolve::<Keeping>(&lock_of::<Three>());
    assert!(report.is_compatible() && lock.contains("  retired variant 1 B\n"), "{lock}");
    // Id 1 comes back, `C` regains the field that it lost, and nothing reads old `B`s any more.
    assert_eq!(
        summary(&evolve::<Three>(&lock).0),
        ["Breaking Backward Three", "Breaking Both Three::B", "Breaking Both Three::C.0"]
    );
}

#[test]
fn a_unit_variant_remembers_every_section() {
    #[derive(Polywire)]
    enum Sectioned {
        #[schema(0)]
        A {
            #[field(1)]
            first: u8,
            #[field(1, sub)]
            section: u8,
        },
    }
    let (_, lock) = evolve::<Two>(&lock_of::<Sectioned>());
    assert!(
        lock.contains("  variant 0 A\n    retired field 1 first\n    retired field 1 section section=1\n"),
        "{lock}"
    );
    assert_eq!(evolve::<Two>(&lock).1, lock);
    assert!(summary(&evolve::<Sectioned>(&lock).0).contains(&"Breaking Both Sectioned::A.section".into()));
}

#[test]
fn a_retired_case_stays_retired() {
    let (_, lock) = evolve::<OnlyDogs>(&lock_of::<MostlyDogs>());
    assert!(lock.contains("  retired case Cat id=100\n"), "{lock}");
    assert_eq!(evolve::<OnlyDogs>(&lock).1, lock);
    assert!(evolve::<MostlyDogs>(&lock).0.to_string().contains("MostlyDogs::Cat: the type id 100 is reused"));
}

#[test]
fn two_types_of_one_name_have_their_own_histories() {
    mod other {
        #[derive(polywire::Polywire)]
        pub struct X(#[field(0)] pub bool, #[field(1)] pub u32);
    }
    let (_, lock) = evolve::<(X, other::X)>(&lock_of::<(Xy, Xy)>());
    assert!(lock.contains("root tuple<X, \"X#2\">\n") && lock.matches("retired field").count() == 1, "{lock}");
    assert!(evolve::<(X, Xy)>(&lock).0.is_compatible());
    assert!(!evolve::<(Xy, Xy)>(&lock).0.is_compatible());
}
