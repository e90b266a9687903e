//! Retired ids, over several versions.

use polywire::{ErrorKind, Polywire, UnknownFields};

use crate::{evolve, findings, lock_of, pool::*, read_as, summary, types};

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
        lock.contains(
            "  variant 0 A\n    retired sections 2\n    retired field 1 first\n    retired field 1 section section=1\n"
        ),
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

#[test]
fn a_retired_field_keeps_its_name_on_the_wire_in_every_section() {
    types! {
        struct First { #[field(1, name = "Fax")] fax: u32, #[field(0, sub)] kept: u8 }
        struct Second { #[field(0, sub)] kept: u8 }
        struct Third { #[field(0, sub)] kept: u8, #[field(2, name = "Fax")] phone: u32 }
    }
    let (report, lock) = evolve::<Second>(&lock_of::<First>());
    assert!(report.findings.is_empty() && lock.contains("retired field 1 Fax\n"), "{report}{lock}");
    assert_eq!(findings::<Third>(&lock), ["Risk Both Third.phone AcBinary"]);
    #[cfg(feature = "acbinary")]
    {
        use polywire::{Format, format::AcBinary};
        let bytes = AcBinary::default().encode(&First { fax: 7, kept: 1 }).unwrap();
        assert_eq!(AcBinary::default().decode::<Third>(&bytes).unwrap(), Third { kept: 1, phone: 7 });
    }
}

#[test]
fn a_merge_cannot_revive_a_retired_id() {
    let merged = lock_of::<Xy>().replace("y: u32\n", "y: u32\nretired field 1 fax\n");
    assert_eq!(findings::<Xy>(&merged), ["Breaking Both Xy.y"]);
}

#[test]
fn a_history_does_not_leave_the_lock_unannounced() {
    let (_, lock) = evolve::<Holder<X>>(&lock_of::<Holder<Xy>>());
    let (report, lock) = evolve::<Lacking>(&lock);
    assert_eq!(summary(&report), ["Risk Backward X"]);
    let restored = evolve::<Holder<X>>(&lock).0;
    assert_eq!(summary(&restored), ["Breaking Both Holder<X>.value"]);
    assert!(restored.to_string().contains("restore the lock from version control"));
}

#[test]
fn a_unit_variant_keeps_its_reservations_and_its_number_of_sections() {
    types! {
        enum Reserving { #[schema(0, reserved(1))] A }
        enum One { #[schema(0)] A { #[field(1)] n: u8 } }
        enum Unit { #[schema(0)] A }
        enum Double { #[schema(0)] A { #[field(2)] m: u8, #[field(3, sub)] k: u8 } }
    }
    assert_eq!(findings::<One>(&lock_of::<Reserving>()), ["Breaking Both One::A.n"]);
    assert_eq!(findings::<Double>(&lock_of::<Unit>()), [""; 0]);
    assert_eq!(findings::<Double>(&evolve::<Unit>(&lock_of::<One>()).1), ["Breaking Both Double::A"]);
    assert_eq!(read_as::<Double>(&One::A { n: 1 }).unwrap_err().kind(), ErrorKind::SectionMismatch);
}

#[test]
fn retired_variants_depend_on_other() {
    types! {
        enum Full { #[schema(0)] Unknown, #[schema(1)] Gone(u32), #[schema(2)] Active }
        #[schema(reserved(1))] enum Keeps { #[schema(0)] Unknown, #[schema(2)] Active, #[schema(other)] Other(UnknownFields) }
        #[schema(reserved(1))] enum Drops { #[schema(0, other)] Unknown, #[schema(2)] Active }
        #[schema(reserved(1))] enum Moved { #[schema(0)] Unknown, #[schema(2, other)] Active }
        #[schema(reserved(1))] enum Refuses { #[schema(0)] Unknown, #[schema(2)] Active }
        #[schema(reserved(1))] enum Unnumbered { #[schema(0)] Unknown, #[schema(2)] Active, #[schema(other)] Other }
    }
    assert_eq!(findings::<Unnumbered>(&lock_of::<Keeps>()), ["Risk Backward Unnumbered"]);
    assert_eq!(findings::<Moved>(&lock_of::<Drops>()), ["Breaking Backward Moved"]);
    assert_eq!(read_as::<Moved>(&Full::Gone(1)).unwrap(), Moved::Active);
    assert_eq!(findings::<Refuses>(&lock_of::<Drops>()), ["Breaking Backward Refuses"]);
    assert_eq!(findings::<Drops>(&lock_of::<Refuses>()), [""; 0]);
}
