//! Runs checks, and compares what they come to with the rule or the format's exception.

use std::{
    any::{Any, type_name},
    collections::BTreeSet,
    fmt::Debug,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::Mutex,
    thread,
};

use polywire::{Decode, Encode, ErrorKind, Format, Result};

use super::{Exception, Outcome, SUITES, features::FEATURES};

/// One suite, under way in one format.
pub struct Run<F> {
    pub(super) format: F,
    verdicts: Verdicts,
}

/// The part of a run that is the same code for every format.
struct Verdicts {
    format_name: &'static str,
    suite: &'static str,
    exceptions: &'static [Exception],
    checks: BTreeSet<String>,
    needed: BTreeSet<&'static str>,
    failures: Vec<String>,
}

type Check<'a, F, T = String> = &'a dyn Fn(&F) -> Result<T>;

impl<F: Format> Run<F> {
    /// Runs a suite, and panics with every difference from what was declared.
    pub fn suite(format: F, suite: &'static str, exceptions: &'static [Exception], checks: fn(&mut Self)) {
        let mut run = Self::new(format, suite, exceptions);
        // Some checks raise the stack limit in order to make input that passes the default one.
        let thread = thread::Builder::new().name(suite.to_owned()).stack_size(64 << 20);
        let worker = thread.spawn(move || {
            checks(&mut run);
            for check in FEATURES.iter().filter(|feature| feature.suite == suite).flat_map(|feature| feature.checks()) {
                assert!(run.verdicts.checks.contains(&check), "the table of formats rests on {check}, which is gone");
            }
            run
        });
        worker.expect("a thread").join().expect("no panic outside a check").finish();
    }

    pub(super) fn new(format: F, suite: &'static str, exceptions: &'static [Exception]) -> Self {
        let format_name = type_name::<F>().rsplit("::").next().unwrap_or_default();
        let (checks, needed, failures) = Default::default();
        Self { format, verdicts: Verdicts { format_name, suite, exceptions, checks, needed, failures } }
    }

    pub(super) fn finish(self) {
        self.verdicts.finish();
    }

    /// The rule is that the check gives this text.
    pub(super) fn gives(&mut self, name: &str, expected: &str, check: Check<'_, F>) {
        self.verdicts.judge(name, Ok(expected), &|| check(&self.format));
    }

    /// The rule is that the check's own assertions pass.
    pub(super) fn holds(&mut self, name: &str, check: Check<'_, F, ()>) {
        self.gives(name, "success", &|format| check(format).map(|()| "success".to_owned()));
    }

    /// The rule is that the check ends in this error.
    pub(super) fn fails(&mut self, name: &str, kind: ErrorKind, check: Check<'_, F>) {
        self.verdicts.judge(name, Err(kind), &|| check(&self.format));
    }

    /// As [`Self::fails`], and the error's text must hold these words.
    pub(super) fn fails_saying(&mut self, name: &str, kind: ErrorKind, words: &str, check: Check<'_, F>) {
        self.fails(name, kind, &|format| {
            check(format).inspect_err(|error| {
                assert!(error.kind() != kind || error.to_string().contains(words), "`{error}` lacks `{words}`");
            })
        });
    }
}

impl Verdicts {
    fn judge(&mut self, name: &str, rule: Result<&str, ErrorKind>, check: &dyn Fn() -> Result<String>) {
        let name = format!("{}/{name}", self.suite);
        assert!(self.checks.insert(name.clone()), "two checks are named {name}");
        let exception = Exception::find(self.exceptions, &name);
        let declared = match exception.map_or(Outcome::Holds, |exception| exception.outcome) {
            Outcome::Holds => rule,
            Outcome::Gives(text) => Ok(text),
            Outcome::Fails(kind) => Err(kind),
        };
        if let Some(exception) = exception.filter(|exception| exception.outcome == Outcome::Holds || declared != rule) {
            self.needed.insert(exception.checks);
        }
        let failure = match catch_unwind(AssertUnwindSafe(check)) {
            Ok(Ok(text)) if declared == Ok(&text) => return,
            Ok(Ok(text)) => format!("=> Gives({text:?}), // expected {declared:?}"),
            Ok(Err(error)) if declared != Err(error.kind()) => {
                format!("=> Fails({:?}), // {error}; expected {declared:?}", error.kind())
            }
            Ok(Err(error)) if error.kind() == ErrorKind::Unsupported && !error.message().contains(self.format_name) => {
                format!("is refused without naming the format: {error}")
            }
            Ok(Err(_)) => return,
            Err(panic) => format!("panics: {}", panic_message(&*panic)),
        };
        self.failures.push(format!("{name:?} {failure}"));
    }

    fn finish(mut self) {
        for Exception { checks, .. } in self.exceptions {
            let suite = checks.split('/').next().unwrap_or_default();
            if !SUITES.contains(&suite) || suite == self.suite && !self.needed.contains(checks) {
                self.failures.push(format!("{checks:?} is an exception to no rule"));
            }
        }
        let (format, failed, all) = (self.format_name, self.failures.len(), self.checks.len());
        assert!(failed == 0, "{format}: {failed} of {all} checks differ:\n{}\n", self.failures.join("\n"));
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied()).unwrap_or("?")
}

/// Keeps input for good, so that a type that borrows needs no lifetime of its own in the kit.
pub(super) fn keep(bytes: Vec<u8>) -> &'static [u8] {
    // The list keeps them reachable, for leak checkers.
    static KEPT: Mutex<Vec<&'static [u8]>> = Mutex::new(Vec::new());
    let bytes = &*bytes.leak();
    KEPT.lock().expect("no panic under the lock").push(bytes);
    bytes
}

/// Writes a value and reads it as a `T`.
pub(super) fn reread<T: Decode<'static>>(format: &impl Format, value: &impl Encode) -> Result<T> {
    format.decode(keep(format.encode(value)?))
}

/// The text by which values are compared.
pub(super) fn text(value: &dyn Debug) -> String {
    format!("{value:?}")
}

/// [`reread`], as text.
pub(super) fn reread_text<T: Decode<'static> + Debug>(format: &impl Format, value: &impl Encode) -> Result<String> {
    Ok(text(&reread::<T>(format, value)?))
}
