use polywire::ErrorKind;

/// What a check comes to in one format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// What the rule says.
    Holds,
    /// Another result, in the check's words or as the `Debug` text of the value that is read.
    Gives(&'static str),
    /// An error.
    Fails(ErrorKind),
}

/// A refusal, whose message must name the format.
pub const UNSUPPORTED: Outcome = Outcome::Fails(ErrorKind::Unsupported);

/// A shared value or a repeated string arrives whole, but as separate copies.
pub const WRITTEN_IN_FULL: Outcome = Outcome::Gives(IN_FULL);
pub(super) const IN_FULL: &str = "written in full";

/// A format's departure from the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exception {
    /// The name of one check, or the start of several names and a `*`.
    pub checks: &'static str,
    /// What each of them must come to.
    pub outcome: Outcome,
}

impl Exception {
    /// The most specific exception that covers a check.
    pub fn find<'a>(exceptions: &'a [Self], check: &str) -> Option<&'a Self> {
        let specificity = |exception: &Self| match exception.checks.strip_suffix('*') {
            Some(start) => check.starts_with(start).then_some(start.len()),
            None => (exception.checks == check).then_some(usize::MAX),
        };
        exceptions.iter().filter(|exception| specificity(exception).is_some()).max_by_key(|found| specificity(found))
    }
}

/// The outcome that a format with these exceptions is held to in the named check.
pub fn outcome_of(exceptions: &[Exception], check: &str) -> Outcome {
    Exception::find(exceptions, check).map_or(Outcome::Holds, |exception| exception.outcome)
}
