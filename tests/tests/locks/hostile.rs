//! Locks that no run would write.

use polywire::schema::__tools::{Lock, Report, compare};

use crate::text::EVERY_FEATURE;

fn parse(body: &str) -> Result<Lock, String> {
    Lock::parse(format!("polywire_lock 1\n{body}\nend").as_bytes())
}

fn compared(old: &str, new: &str) -> Result<Report, String> {
    compare(&parse(old)?, &mut parse(new)?)
}

#[test]
fn a_cut_lock_is_never_taken_for_a_smaller_one() {
    let whole = EVERY_FEATURE.trim_end().as_bytes();
    for len in (0..whole.len()).step_by(7) {
        assert!(Lock::parse(&whole[..len]).unwrap_err().starts_with("line "));
    }
}

#[test]
fn shuffled_lines_and_words_are_refused_or_compared() {
    let (mut rng, original) = (fastrand::Rng::with_seed(8), Lock::parse(EVERY_FEATURE.as_bytes()).unwrap());
    let (mut refused, mut breaking) = (0, 0);
    for round in 0..1500 {
        let mut parts: Vec<&str> =
            EVERY_FEATURE.split_inclusive(if round % 2 == 0 { &['\n'][..] } else { &[' ', '\n'] }).collect();
        let (from, to) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
        parts[to] = if rng.u8(..4) == 0 { "" } else { parts[from] };
        let Ok(mut lock) = Lock::parse(parts.concat().as_bytes()) else {
            refused += 1;
            continue;
        };
        compare(&lock, &mut original.clone()).unwrap();
        breaking += usize::from(!compare(&original, &mut lock).unwrap().is_compatible());
    }
    assert!(refused > 500 && breaking > 50, "{refused} refused, {breaking} breaking");
}

#[test]
fn deep_brackets_are_refused() {
    let error = parse(&format!("root {}u8", "list<".repeat(100_000))).unwrap_err();
    assert_eq!(error, "line 2: types nest more than 64 deep; name an inner one with `type`");
}

#[test]
fn a_long_chain_needs_no_stack() {
    let chain = |last: &str| {
        let links: String = (0..20_000).map(|link| format!("struct T{link}\nfield 0 next: T{}\n", link + 1)).collect();
        format!("root T0\n{links}struct T20000\nfield 0 last: {last}")
    };
    assert_eq!(compared(&chain("u8"), &chain("i8")).unwrap().findings[0].place, "T20000.last");
}

#[test]
fn types_that_are_nothing_but_themselves_end() {
    for endless in ["option<A>", "shared<A>", "tuple<A, A>", "map<A, A>", "result<A, A>"] {
        let lock = format!("root A\ntype A = {endless}");
        assert!(compared(&lock, &lock).unwrap().findings.is_empty());
        assert!(!compared(&lock, "root u8").unwrap().is_compatible());
    }
}

#[test]
fn pairing_every_type_with_every_other_is_refused() {
    // Rings of coprime lengths come round to the same pair only after all of them.
    let ring = |len: u32| {
        let name = "n".repeat(640);
        let links = (0..len).map(|link| format!("struct T{link}\nfield 0 {name}: T{}\n", (link + 1) % len));
        format!("root T0\n{}", links.collect::<String>())
    };
    assert!(compared(&ring(1000), &ring(1001)).unwrap_err().contains("too many ways"));
}

#[test]
fn names_cannot_steer_the_terminal() {
    let lock = |own: &str| format!("root A\nstruct A\nfield 0 \"\\u{{1b}}[2J\u{202E}\": {own}");
    let report = compared(&lock("u8"), &lock("i8")).unwrap().to_string();
    assert!(report.contains("A.\\u{1b}[2J\\u{202e}: the type changed"), "{report}");
}
