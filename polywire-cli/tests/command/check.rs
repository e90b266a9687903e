//! `polywire check`.

use crate::{file, lock, run, utf16};

fn order(name: &str, members: &str) -> String {
    lock(name, &format!("root Order\nstruct Order\n{members}"))
}

#[test]
fn the_exit_code_is_the_verdict() {
    let old = order("old", "field 0 id: u64\nretired field 1 fax");
    let added = run(&["check", &old, &order("added", "field 0 id: u64\nfield 2 note: string")], b"");
    assert_eq!((added.code, &*added.out, &*added.err), (0, "compatible\n", ""));

    let reused = run(&["check", &old, &order("reused", "field 0 id: u64\nfield 1 note: string")], b"");
    assert_eq!(reused.code, 1);
    assert!(reused.out.starts_with("not compatible: 1 breaking change\n\nbreaking: Order.note: the id 1 is reused"));

    let narrowed = order("narrowed", "field 0 id: u32");
    let risky = run(&["check", &old, &narrowed], b"");
    assert!(risky.code == 0 && risky.out.starts_with("compatible, with 1 risk\n\nrisk: Order.id:"), "{risky:?}");
    assert_eq!(run(&["check", "--deny-risks", &old, &narrowed], b"").code, 1);
}

#[test]
fn a_format_picks_its_risks() {
    let (old, new) = (order("named", "field 0 id: u64"), order("renamed", "field 0 key: u64"));
    assert!(run(&["check", &old, &new], b"").out.contains("in AcBinary only"));
    assert!(run(&["check", &old, &new, "--format", "AcBinary"], b"").out.contains("in AcBinary only"));
    assert_eq!(run(&["check", &old, &new, "--format", "orleans,packed"], b"").out, "compatible\n");
}

#[test]
fn cases_that_no_version_reads_are_no_change() {
    let odd =
        lock("odd", "root A\npolymorphic A\ncase Nameless: u8\ncase First: u8 id=50\ncase Shadowed: string id=50");
    assert_eq!(run(&["check", &odd, &odd], b"").out, "compatible\n");
}

#[test]
fn a_lock_may_come_through_a_windows_pipe() {
    let piped = utf16("\u{FEFF}polywire_lock 1\r\nroot i8\r\nend\r\n", u16::to_le_bytes);
    let ran = run(&["check", "-", &lock("unsigned", "root u8")], &piped);
    assert!(ran.code == 1 && ran.out.contains("from i8 to u8"), "{ran:?}");
}

#[test]
fn bad_usage_and_input_exit_with_2() {
    let (good, damaged) = (lock("good", "root u8"), file("damaged", "polywire_lock 1\nroot list<\nend"));
    for (arguments, message) in [
        (&["check", &good, &damaged][..], "command-damaged: line 2: expected a type, found the end of the line"),
        (&["check", "no/such.lock", &good], "cannot read no/such.lock"),
        (&["check", "-", "-"], "only one"),
        (&["check", &good], "<NEW>"),
        (&["inspect", "-", "--schema", "-"], "only one"),
        (&["inspect", &good, "--schema", &damaged], "line 2"),
        (&["inspect", "-", "--format", "protobuf"], "binary-records"),
        (&[], "Usage"),
    ] {
        let ran = run(arguments, b"");
        assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains(message), "{arguments:?}: {ran:?}");
    }
}
