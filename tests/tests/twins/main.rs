//! Each row of `docs/dotnet.md`, in both directions.
//!
//! Orleans wrote `tests/vectors/twins.jsonl` from `Twins.cs`. A case reads one of those messages with
//! its Rust twin and writes it again. What Orleans made of that is in `twins-returned.jsonl`, so each
//! row's test needs only Rust, and one test with the live peer checks that both files are true.

#![cfg(all(feature = "integrations", feature = "payloads"))]

mod case;
mod collections;
mod comparers;
mod declarations;
mod references;
mod type_values;
mod values;

use std::{collections::BTreeSet, env, fs};

use polywire_tests::{
    dotnet::{Peer, json},
    to_hex,
};

use crate::case::{Case, Cases, RETURNED, Row, WRITTEN};

fn rows() -> Vec<Row> {
    [declarations::ROWS, values::ROWS, type_values::ROWS, collections::ROWS, comparers::ROWS, references::ROWS].concat()
}

fn all_cases() -> Vec<Case> {
    rows().into_iter().flat_map(|(_, row)| Cases::of(row)).collect()
}

#[test]
fn the_page_and_the_tests_have_the_same_rows() {
    let page = include_str!("../../../docs/dotnet.md").lines();
    let first_cells = page.filter_map(|line| Some(line.strip_prefix('|')?.split('|').next()?.trim()));
    let mut documented: Vec<_> = first_cells.filter(|cell| !["C#", "---"].contains(cell)).collect();
    let mut tested: Vec<_> = rows().into_iter().map(|(cell, _)| cell).collect();
    documented.sort_unstable();
    tested.sort_unstable();
    assert_eq!(documented, tested);
}

#[test]
fn every_vector_has_a_case() {
    let used: BTreeSet<_> = all_cases().iter().map(|case| &case.vector.name).collect();
    let unused: Vec<_> = WRITTEN.iter().map(|vector| &vector.name).filter(|name| !used.contains(name)).collect();
    assert!(unused.is_empty(), "{unused:?}");
}

/// With `POLYWIRE_UPDATE_VECTORS` set, stores Orleans' answers.
#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_writes_and_reads_every_case_as_stored() {
    let peer = Peer::from_env().with_types("Twins.cs");
    let live = peer.vectors();
    assert_eq!(live.len(), WRITTEN.len());
    for (live, stored) in live.iter().zip(&*WRITTEN) {
        assert_eq!(format!("{live:?}"), format!("{stored:?}"));
    }

    let cases = all_cases();
    let sent: Vec<_> = cases.iter().filter_map(|case| Some((case, case.sent.as_deref()?))).collect();
    let answers = peer.read(sent.iter().map(|(case, bytes)| (&*case.vector.type_name, *bytes)));
    let mut lines = String::new();
    for ((case, bytes), answer) in sent.iter().zip(&answers) {
        let mut line = json!({ "name": case.vector.name, "sent": to_hex(bytes), "hex": to_hex(&answer.bytes) });
        match &answer.outcome {
            Ok(value) => line["value"] = value.clone(),
            Err(exception) => line["error"] = exception.split(':').next().into(),
        }
        lines += &format!("{line}\n");
    }
    if env::var_os("POLYWIRE_UPDATE_VECTORS").is_some() {
        fs::write(RETURNED, &lines).unwrap();
    }
    sent.iter().zip(&answers).for_each(|((case, _), answer)| case.check(answer));
    let parsed = |text: &str| text.lines().map(|line| line.parse().unwrap()).collect::<Vec<serde_json::Value>>();
    assert!(parsed(&lines) == parsed(&fs::read_to_string(RETURNED).unwrap()), "the stored answers are out of date");
}
