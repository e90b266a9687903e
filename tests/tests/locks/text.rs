//! The text of a lock. `every_feature.lock` is version 1 as released, and must always be read.

use std::{
    collections::{BTreeMap, BTreeSet},
    num::NonZeroU32,
    ops::{Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive},
    rc::{Rc, Weak},
    time::{Duration, SystemTime},
};

use polywire::{Polywire, Schema, Typed, UnknownFields, Value, schema::__tools::Lock};

use crate::{evolve, lock_of, pool::*};

pub const EVERY_FEATURE: &str = include_str!("../../golden/lock/every_feature.lock");

#[derive(Polywire)]
#[schema(200, alias = "order", alias = "Shop.Order,App", reserved(2, 30..=39))]
#[allow(clippy::type_complexity)]
pub struct Order<'a> {
    #[field(base)]
    base: X,
    #[field(0, required)]
    id: u64,
    #[field(1, name = "Customer \"A\"\u{202E}")]
    customer: &'a str,
    #[field(3, default = Some(1 + 2))]
    quantity: Option<u32>,
    #[field(4, default)]
    größe: Retries,
    #[field(5, omit_none)]
    note: Option<Option<String>>,
    #[field(6, dense)]
    weights: Vec<f32>,
    #[field(7)]
    containers: (BTreeMap<char, [u8; 4]>, BTreeSet<bool>, Result<Duration, SystemTime>, ()),
    #[field(8)]
    pointers: (Rc<SharedChain>, Weak<SharedChain>, Value, Typed<Cat>),
    #[field(9)]
    checked: (NonZeroU32, Even, Tree, list),
    #[field(10)]
    enums: (TwoOrA, Dropping, Keeping, FixedTwo, Unnamed, Pack),
    #[field(11)]
    structs: (Omitting<Vec<u8>>, Fixed<u8>, Record),
    #[field(12)]
    ranges: (Range<u8>, RangeInclusive<u8>, RangeFrom<u8>, RangeTo<u8>, RangeToInclusive<u8>),
    #[field(13)]
    choices: (Level, Shadowing),
    #[field(unknown)]
    unknown: UnknownFields,
}

#[derive(Polywire)]
#[schema(transparent)]
struct Tree(Vec<Tree>);

#[derive(Polywire)]
enum Level {
    #[schema(0, other, default)]
    Unknown,
    #[schema(1, reserved(1..=2))]
    Low,
}

#[derive(Polywire)]
#[schema(polymorphic)]
enum Shadowing {
    Hound(Hound),
    Dog(Dog),
}

/// Has the name of a built-in type.
#[derive(Polywire)]
#[allow(non_camel_case_types)]
struct list;

#[test]
fn every_feature_has_its_spelling() {
    assert_eq!(lock_of::<Order<'_>>(), EVERY_FEATURE.replace('\r', ""));
}

#[test]
fn the_text_holds_the_whole_schema() {
    let (report, lock) = evolve::<Order<'_>>(EVERY_FEATURE);
    assert!(report.findings.is_empty(), "{report}");
    assert_eq!(lock, lock_of::<Order<'_>>());
    let parsed = Lock::parse(EVERY_FEATURE.as_bytes()).unwrap();
    assert_eq!(parsed.schema().to_packed(), Schema::of::<Order<'_>>().to_packed());
}

#[test]
fn a_schema_keeps_what_locks_need_on_the_wire() {
    let lock = Lock::of::<Order<'_>>();
    assert_eq!(&polywire::from_slice::<Schema>(&polywire::to_vec(lock.schema()).unwrap()).unwrap(), lock.schema());
}

#[test]
fn a_type_too_deep_for_one_line_is_broken_up() {
    type Deep5<T> = Vec<Vec<Vec<Vec<Vec<T>>>>>;
    type Deep25<T> = Deep5<Deep5<Deep5<Deep5<Deep5<T>>>>>;
    type Deep = Deep25<Deep25<Deep25<u8>>>;
    assert!(evolve::<Deep>(&lock_of::<Deep>()).0.findings.is_empty());
}

/// The ways in which editors, shells and version control save a text.
pub fn encodings(text: &str) -> [Vec<u8>; 7] {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into(),
        text.replace('\n', "\r").into(),
        format!("\n# ours\n{}", text.replace("\n  ", " # why\n\t").trim_end()).into(),
    ]
}

#[test]
fn encoding_spacing_and_comments_do_not_matter() {
    let expected = Lock::parse(EVERY_FEATURE.as_bytes()).unwrap();
    for bytes in encodings(EVERY_FEATURE) {
        assert_eq!(Lock::parse(&bytes).unwrap().schema(), expected.schema());
    }
}

#[test]
fn an_error_names_the_line_and_the_fix() {
    let error = |text: &[u8]| Lock::parse(text).unwrap_err();
    assert_eq!(error(b""), "line 1: this is no schema lock, which begins `polywire_lock 1`");
    assert_eq!(error(b"{\"a\": 1}"), error(b""));
    assert_eq!(error(b"polywire_lock 2\n$"), "line 1: the lock has version 2, not 1; update Polywire");
    assert_eq!(error(b"polywire_lock 1\n# \xE9"), "line 2: the text is neither UTF-8 nor UTF-16; save it as UTF-8");
    for (body, expected) in [
        ("field 0 a: u8", "line 4: the lock is cut short: its last line must be `end`"),
        ("field 0 a: B\nend", "line 4: the type `B` is not defined; correct the name or define it"),
        ("field 0 a u8", "line 4: expected `:`, found `u8`"),
        ("field 4294967296 a: u8", "line 4: expected a number of 32 bits, found `4294967296`"),
        ("field 0 a: range<u8, u8>", "line 4: `range` is written `range<T>`"),
        ("field 0 a: map<u8>", "line 4: `map` is written `map<A, B>`"),
        (
            "field 0 a: u8 requird",
            "line 4: expected an attribute of this kind of line or the end of the line, found `requird`",
        ),
        ("field 0 a: u8\nfield 0 b: u8", "line 5: the id 0 is used twice; give one of the two another"),
        ("field 0 \"a: u8", "line 4: a string does not end; add the closing double quote"),
        ("variant 0 B", "line 4: expected `field`, `section` or the next type, found `variant`"),
        ("struct A", "line 4: `A` is defined twice; remove or rename one"),
        ("\u{1B}[2J", "line 4: unexpected '\\u{1b}'; remove it, or put the name that has it in double quotes"),
        ("<<<<<<< HEAD", "line 4: a merge conflict; keep the lines of both sides, unless they share an id"),
        ("end\nend", "line 5: text follows `end`; a file holds one lock, so remove it"),
    ] {
        assert_eq!(error(format!("polywire_lock 1\nroot A\nstruct A\n{body}").as_bytes()), expected);
    }
}
