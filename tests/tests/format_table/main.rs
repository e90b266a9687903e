//! Every cell of the table in `docs/formats/README.md`.

mod sizes;

use polywire::{ErrorKind, Format, format::*};
use polywire_tests::kit::{
    Exception, Outcome, WRITTEN_IN_FULL,
    exceptions::*,
    features::{FEATURES, Feature},
    outcome_of,
};

const PAGE: &str = include_str!("../../../docs/formats/README.md");

#[derive(Clone, Copy)]
struct Column {
    name: &'static str,
    exceptions: &'static [Exception],
    reads_by_value: fn() -> bool,
}

macro_rules! columns {
    ($($format:ident $exceptions:ident),*) => {
        [$(Column { name: stringify!($format), exceptions: $exceptions, reads_by_value: reads_by_value::<$format> }),*]
    };
}

const FORMATS: [Column; 6] = columns! {
    Orleans ORLEANS, Packed PACKED, Calltable CALLTABLE, BinaryRecords BINARY_RECORDS, AcBinary ACBINARY, Hyperion HYPERION
};

/// The kit's 7 has the same bits with and without a sign, so it cannot show this.
fn reads_by_value<F: Format>() -> bool {
    let read = F::default().decode::<i32>(&F::default().encode(&u32::MAX).unwrap());
    read.is_err_and(|error| error.kind() == ErrorKind::Overflow)
}

/// The lines of the page's first table.
fn table() -> Vec<&'static str> {
    PAGE.lines().skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|')).collect()
}

fn line(title: &str, cells: [String; 6]) -> String {
    format!("| {title} | {} |", cells.join(" | "))
}

fn cell(feature: &Feature, format: Column) -> String {
    let word = |check: String| match outcome_of(format.exceptions, &check) {
        Outcome::Holds => feature.holds.to_owned(),
        Outcome::Fails(kind) => format!("`{kind:?}`"),
        WRITTEN_IN_FULL => "copied".to_owned(),
        Outcome::Gives("7") if check.ends_with("signedness") && (format.reads_by_value)() => "by value".to_owned(),
        Outcome::Gives(_) => format!("**{}**", feature.otherwise),
    };
    let mut words: Vec<String> = feature.checks().map(word).collect();
    words.sort();
    words.dedup();
    words.join(" or ")
}

#[test]
fn the_table_says_what_the_kit_and_the_encoders_do() {
    let mut expected = vec![line("", FORMATS.map(|format| format.name.to_owned())), "|---".repeat(7) + "|"];
    expected.extend(FEATURES.iter().map(|feature| line(feature.title, FORMATS.map(|format| cell(feature, format)))));
    expected.extend(sizes::rows().map(|(title, cells)| line(title, cells)));
    assert!(table() == expected, "the table should be\n{}\n", expected.join("\n"));
}

#[test]
fn no_exception_is_left_out() {
    // The rows of sizes stand for these.
    let is_a_size = |checks: &str| checks.contains("ids_above_") || checks == "samples/string_huge";
    for Column { name: format, exceptions: list, .. } in FORMATS {
        let shown: Vec<_> =
            FEATURES.iter().flat_map(Feature::checks).filter_map(|check| Exception::find(list, &check)).collect();
        for exception in list {
            assert!(shown.contains(&exception) || is_a_size(exception.checks), "{format}: {exception:?} has no row");
        }
    }
}
