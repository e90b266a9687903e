use polywire::{
    Describe,
    schema::__tools::{Lock, compare},
};

use crate::{parse, types};

/// Each finding of a change to `New` as `Risk Forward Order.id`, with the whole report and the new lock.
fn evolve<New: Describe>(lock: &str) -> (Vec<String>, String, String) {
    let mut new = Lock::of::<New>();
    let report = compare(&Lock::parse(lock.as_bytes()).unwrap(), &mut new).unwrap();
    let lines = report.findings.iter().map(|finding| {
        format!("{:?} {:?} {} {}", finding.severity, finding.direction, finding.place, finding.formats.join("+"))
    });
    (lines.map(|line| line.trim_end().into()).collect(), report.to_string(), new.render())
}

fn lock_of<T: Describe>() -> String {
    Lock::of::<T>().render()
}

types! {
    struct Old { #[field(2)] port: String }
    struct New { #[field(5, was(2, from = String, convert = parse))] port: u16 }
}

#[test]
fn it_is_accepted_backward_and_old_programs_lose_the_field() {
    let (findings, report, lock) = evolve::<New>(&lock_of::<Old>());
    assert_eq!(findings, ["Risk Forward New.port"]);
    assert!(report.contains("old programs lose the field"), "{report}");
    assert!(lock.contains("  retired field 2 port\n  field 5 port: u16\n    was 2: string\n"), "{lock}");
    assert_eq!(evolve::<New>(&lock), (Vec::new(), String::new(), lock.clone()));
    assert_eq!(Lock::parse(lock.as_bytes()).unwrap().render(), lock);
}

#[test]
fn the_old_type_must_read_the_old_data() {
    types! {
        struct Wrong { #[field(5, was(2, from = u64))] port: u16 }
        struct Inner { #[field(0)] a: u8, #[field(1, required)] b: u8 }
        struct Fewer { #[field(0)] a: u8 }
        struct Signed { #[field(0)] a: i8 }
        struct Holder { #[field(2, default = Inner { a: 0, b: 0 })] value: Inner }
        struct Reader<T> { #[field(5, was(2, from = T, convert = |_| parse(String::new())))] value: u16, #[field(skip)] of: Option<T> }
    }
    assert_eq!(evolve::<Wrong>(&lock_of::<Old>()).0, ["Breaking Backward Wrong.port", "Risk Forward Wrong.port"]);
    assert_eq!(evolve::<Wrong>(&lock_of::<New>()).0, ["Breaking Backward Wrong.port"]);
    // Nothing writes the old type any more, so it may drop a required field.
    assert_eq!(evolve::<Reader<Fewer>>(&lock_of::<Holder>()).0, ["Risk Forward Reader<Fewer>.value"]);
    assert_eq!(evolve::<Reader<Signed>>(&lock_of::<Holder>()).0[0], "Breaking Backward Signed.a");
}

#[test]
fn removing_it_breaks_and_leaves_the_id_retired() {
    types! {
        struct Dropped { #[field(5)] port: u16 }
        struct Reused { #[field(5)] port: u16, #[field(2)] other: u8 }
        struct Third { #[field(6, was(5, from = u16), was(2, from = String, convert = |text| parse(text).map(u32::from)))] port: u32 }
        struct Forgetful { #[field(6, was(5, from = u16))] port: u32 }
    }
    let (findings, _, lock) = evolve::<Dropped>(&lock_of::<New>());
    assert_eq!(findings, ["Breaking Backward Dropped.port"]);
    assert_eq!(evolve::<Reused>(&lock).0, ["Breaking Both Reused.other"]);
    assert_eq!(evolve::<Third>(&lock_of::<New>()).0, ["Risk Forward Third.port"]);
    assert_eq!(evolve::<Forgetful>(&lock_of::<New>()).0[0], "Breaking Backward Forgetful.port");
}

#[test]
fn slips_are_reported_with_their_fix() {
    types! {
        #[schema(by_name)] struct Named { port: String }
        #[schema(by_name)] struct Right { #[field(was("port", from = String, convert = parse))] ports: u16 }
        #[schema(by_name)] struct Moved { #[field(was("port"))] address: String }
        #[schema(by_name)] struct Typo { #[field(was("prot", from = String, convert = parse))] ports: u16 }
        struct Renamed { #[field(5, was(2, from = String, convert = parse))] ports: u16 }
        struct Required { #[field(2, required)] port: String }
    }
    assert_eq!(evolve::<Right>(&lock_of::<Named>()).0, ["Risk Forward Right.ports"]);
    assert_eq!(evolve::<Moved>(&lock_of::<Named>()).0, ["Risk Forward Moved.address"]);
    let (findings, report, _) = evolve::<Typo>(&lock_of::<Named>());
    assert!(findings == ["Breaking Backward Typo.ports"] && report.contains(r#"write `was("port")`"#), "{report}");
    let (findings, report, _) = evolve::<Renamed>(&lock_of::<Old>());
    assert_eq!(findings, ["Risk Forward Renamed.ports", "Risk Both Renamed.ports AcBinary"]);
    assert!(report.contains(r#"`was(2, name = "port", ...)`"#), "{report}");
    assert_eq!(evolve::<New>(&lock_of::<Required>()).0, ["Breaking Forward New.port"]);
}

#[test]
fn a_was_line_needs_a_field() {
    let error = Lock::parse(b"polywire_lock 1\nroot A\nstruct A\nwas 2: string\nend").unwrap_err();
    assert!(error.starts_with("line 4: `was` follows no field"), "{error}");
}
