//! The kit can fail: a declaration that is not the truth does not pass.

use polywire::{Error, ErrorKind, format::Orleans};

use super::{Exception, Outcome, Run, UNSUPPORTED, outcome_of};

/// Made-up checks, without the real suite's duty to back the table of formats.
fn run(exceptions: &'static [Exception], checks: fn(&mut Run<Orleans>)) {
    let mut run = Run::new(Orleans::default(), "limits", exceptions);
    checks(&mut run);
    run.finish();
}

fn judge(exceptions: &'static [Exception]) {
    run(exceptions, |run| {
        run.gives("kept", "one", &|_| Ok("one".to_owned()));
        run.gives("broken", "one", &|_| Ok("two".to_owned()));
    });
}

const TRUE: Exception = Exception { checks: "limits/broken", outcome: Outcome::Gives("two") };

#[test]
fn a_true_exception_passes() {
    judge(&[TRUE]);
}

#[test]
#[should_panic(expected = r#""limits/broken" => Gives("two")"#)]
fn an_undeclared_difference_fails() {
    judge(&[]);
}

#[test]
#[should_panic(expected = "expected Err(Unsupported)")]
fn another_outcome_than_the_declared_one_fails() {
    judge(&[Exception { outcome: UNSUPPORTED, ..TRUE }]);
}

#[test]
#[should_panic(expected = r#""limits/kept" is an exception to no rule"#)]
fn an_exception_that_changes_nothing_fails() {
    judge(&[TRUE, Exception { checks: "limits/kept", outcome: Outcome::Gives("one") }]);
}

#[test]
#[should_panic(expected = r#""limit/*" is an exception to no rule"#)]
fn a_misspelt_suite_fails() {
    judge(&[TRUE, Exception { checks: "limit/*", outcome: UNSUPPORTED }]);
}

#[test]
#[should_panic(expected = "without naming the format")]
fn a_refusal_must_name_the_format() {
    run(&[Exception { checks: "limits/*", outcome: UNSUPPORTED }], |run| {
        run.holds("refused", &|_| Err(Error::new(ErrorKind::Unsupported, "no")));
    });
}

#[test]
fn the_longest_match_wins() {
    let exceptions = [TRUE, Exception { checks: "limits/*", outcome: UNSUPPORTED }];
    let outcomes = ["limits/broken", "limits/other", "value/null"].map(|check| outcome_of(&exceptions, check));
    assert_eq!(outcomes, [TRUE.outcome, UNSUPPORTED, Outcome::Holds]);
}

#[test]
#[should_panic(expected = "no panic outside a check")]
fn a_suite_that_lacks_a_check_of_the_table_fails() {
    Run::suite(Orleans::default(), "limits", &[], |_| {});
}
