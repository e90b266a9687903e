use polywire::{
    Describe,
    schema::__tools::{Lock, Severity, compare},
};

use crate::types;

/// Each breaking finding of a change, as `place: fix`.
fn breaks<Old: Describe, New: Describe>() -> Vec<String> {
    let reread = |lock: Lock| Lock::parse(lock.render().as_bytes()).unwrap();
    let old = reread(Lock::of::<Old>());
    let findings = compare(&old, &mut Lock::of::<New>()).unwrap().findings;
    // `polywire check` has only the two texts, and must say the same.
    assert_eq!(compare(&old, &mut reread(Lock::of::<New>())).unwrap().findings, findings);
    let breaking = findings.iter().filter(|finding| finding.severity == Severity::Breaking);
    breaking.map(|finding| format!("{}: {}", finding.place, finding.fix)).collect()
}

const NONE: [&str; 0] = [];

#[test]
fn the_lock_shows_ids_that_can_be_copied() {
    types! {
        #[schema(by_name)] struct Hashed { name: String, state: State }
        #[schema(by_name)] enum State { #[schema(name = "Busy")] Working(Counted) }
        #[schema(in_order)] struct Counted { x: u8 }
        struct Copied { #[field(222477798)] name: String, #[field(137966326)] state: CopiedState }
        enum CopiedState { #[schema(65637024)] Working(CopiedCounted) }
        struct CopiedCounted { #[field(0)] x: u8 }
    }
    let text = Lock::of::<Hashed>().render();
    for line in ["field 222477798 name: string", "variant 65637024 Working name=\"Busy\"", "struct Counted in_order"] {
        assert!(text.contains(line), "{text}");
    }
    assert_eq!([breaks::<Hashed, Copied>(), breaks::<Copied, Hashed>()], [NONE; 2]);
    assert_eq!(
        polywire::to_vec(&Hashed { name: "n".into(), state: State::Working(Counted { x: 1 }) }).unwrap(),
        polywire::to_vec(&Copied { name: "n".into(), state: CopiedState::Working(CopiedCounted { x: 1 }) }).unwrap()
    );
}

#[test]
fn by_name_catches_a_renamed_field() {
    types! {
        #[schema(by_name)] struct Old { id: u8, licence: Vec<u16> }
        #[schema(by_name)] struct Renamed { id: u8, license: Option<Vec<u32>> }
        #[schema(by_name)] struct Mended { #[field(name = "licence")] license: Vec<u16>, id: u8 }
        #[schema(by_name, reserved("licence"))] struct Replaced { id: u8, ports: Vec<u16> }
        #[schema(by_name)] struct Unrelated { id: u8, notes: Vec<String> }
        #[schema(by_name)] struct Unmended { license: Vec<u16>, id: u8 }
    }
    let fix = r#"if it is a rename, add `#[field(name = "licence")]` to `license`; if not, add `#[schema(reserved("licence"))]`"#;
    assert_eq!(breaks::<Old, Renamed>(), [format!("Renamed.license: {fix}")]);
    assert_eq!([breaks::<Old, Mended>(), breaks::<Old, Replaced>(), breaks::<Old, Unrelated>()], [NONE; 3]);
    let [dropped_name] = &breaks::<Mended, Unmended>()[..] else { panic!() };
    assert!(dropped_name.contains(r#"with `#[field(name = "licence")]`"#), "{dropped_name}");
}

#[test]
fn by_name_pairs_several_renames_and_looks_through_renamed_types() {
    types! {
        #[schema(by_name)] struct Point { x: u8 }
        #[schema(by_name)] struct Position { x: u8 }
        #[schema(by_name)] struct Colour { red: u8 }
        #[schema(by_name)] struct Old { colour_name: String, first: String, at: Point }
        #[schema(by_name)] struct New { color_name: String, first_name: String, paint: Colour, position: Position }
    }
    let found = breaks::<Old, New>();
    assert_eq!(found.len(), 3, "{found:?}");
    for (old, new) in [("colour_name", "color_name"), ("first", "first_name"), ("at", "position")] {
        assert!(found.iter().any(|fix| fix.contains(&format!("{old:?})]` to `{new}`"))), "{found:?}");
    }
}

#[test]
fn by_name_catches_a_renamed_variant_that_other_would_swallow() {
    types! {
        #[schema(by_name)] enum Old { Busy(u8), Idle { since: u8 }, #[schema(other)] Other }
        #[schema(by_name)] enum New { Working(u8), Idle { from: u8 }, #[schema(other)] Other }
        #[schema(by_name)]
        enum Mended { #[schema(name = "Busy")] Working(u8), Idle { #[field(name = "since")] from: u8 }, #[schema(other)] Other }
    }
    let [field, variant] = &breaks::<Old, New>()[..] else { panic!() };
    assert!(field.starts_with(r#"New::Idle.from: if it is a rename, add `#[field(name = "since")]`"#), "{field}");
    assert!(variant.starts_with(r#"New::Working: if it is a rename, add `#[schema(name = "Busy")]`"#), "{variant}");
    assert_eq!(breaks::<Old, Mended>(), NONE);
}

#[test]
fn in_order_catches_shifted_fields_and_its_advice_mends_them() {
    types! {
        #[schema(in_order)] struct Old { a: u8, b: String, c: bool }
        #[schema(in_order)] struct Appended { renamed: u8, b: String, c: bool, d: u8 }
        #[schema(in_order)] struct Inserted { a: u8, x: f32, b: String, c: bool }
        #[schema(in_order)] struct InsertedMended { a: u8, #[field(3)] x: f32, #[field(1)] b: String, c: bool }
        #[schema(in_order)] struct Removed { a: u8, c: bool }
        #[schema(in_order, reserved(1))] struct RemovedMended { a: u8, c: bool }
        #[schema(in_order)] struct Swapped { b: String, a: u8, c: bool }
        #[schema(in_order)] struct SwappedMended { #[field(1)] b: String, #[field(0)] a: u8, #[field(2)] c: bool }
        #[schema(in_order, reserved(2))] struct Overreserved { a: u8, b: String, c: bool }
    }
    assert_eq!(
        [breaks::<Old, Inserted>(), breaks::<Old, Removed>(), breaks::<Old, Swapped>(), breaks::<Old, Overreserved>()],
        [
            ["Inserted.b: add `#[field(3)]` to `x`, and add `#[field(1)]` to `b`; or declare `x` last"],
            ["Removed.c: add `#[schema(reserved(1))]`"],
            ["Swapped.b: add `#[field(1)]` to `b`, and add `#[field(0)]` to `a`, and add `#[field(2)]` to `c`"],
            ["Overreserved.c: take 2 out of `reserved`"],
        ]
    );
    let mended = [breaks::<Old, InsertedMended>(), breaks::<Old, RemovedMended>(), breaks::<Old, SwappedMended>()];
    assert_eq!((mended, breaks::<Old, Appended>()), ([const { Vec::new() }; 3], Vec::new()));
}

#[test]
fn in_order_catches_shifted_variants() {
    types! {
        #[schema(in_order)] enum Old { A, B(String), C { x: u8, y: u8 } }
        #[schema(in_order)] enum Inserted { A, X(u8), B(String), C { x: u8, y: u8 } }
        #[schema(in_order)] enum Removed { B(String), C { x: u8, y: u8 } }
        #[schema(in_order)] enum Swapped { A, B(String), C { y: u8, x: u8 } }
    }
    assert_eq!(
        [breaks::<Old, Inserted>(), breaks::<Old, Removed>(), breaks::<Old, Swapped>()],
        [
            ["Inserted::B: add `#[schema(3)]` to `X`, and add `#[schema(1)]` to `B`; or declare `X` last"],
            ["Removed::B: add `#[schema(reserved(0))]`"],
            ["Swapped::C.y: add `#[field(1)]` to `y`, and add `#[field(0)]` to `x`"],
        ]
    );
}
