//! Schema locks: the verdicts, the text, the file, and that the verdicts are true of the decoders.

mod cases;
mod file;
mod history;
mod hostile;
mod lookalikes;
mod omission;
mod pool;
mod property;
mod text;
mod verdicts;

use polywire::{
    __private::Describe,
    DecodeOwned, Encode,
    schema::__tools::{Lock, Report, compare},
};

/// The report of a change to `New`, and the text of the lock afterwards.
fn evolve<New: Describe>(lock: &str) -> (Report, String) {
    let mut new = Lock::of::<New>();
    let report = compare(&Lock::parse(lock.as_bytes()).unwrap(), &mut new).unwrap();
    (report, new.render())
}

fn lock_of<T: Describe>() -> String {
    Lock::of::<T>().render()
}

fn report<Old: Describe, New: Describe>() -> Report {
    evolve::<New>(&lock_of::<Old>()).0
}

/// What a value becomes when another type reads it.
fn read_as<New: DecodeOwned>(old: &impl Encode) -> polywire::Result<New> {
    polywire::from_slice(&polywire::to_vec(old).unwrap())
}

/// The summary of a change to `New`.
fn findings<New: Describe>(lock: &str) -> Vec<String> {
    summary(&evolve::<New>(lock).0)
}

/// The summary of a change, without what only some formats mind.
fn common_findings<Old: Describe, New: Describe>() -> Vec<String> {
    let mut report = report::<Old, New>();
    report.keep_formats(|_| false);
    summary(&report)
}

/// Each finding as `Breaking Backward Order.id`, with any formats after it.
fn summary(report: &Report) -> Vec<String> {
    let lines = report.findings.iter().map(|finding| {
        format!("{:?} {:?} {} {}", finding.severity, finding.direction, finding.place, finding.formats.join("+"))
    });
    lines.map(|line| line.trim_end().into()).collect()
}

/// Derives for each type.
macro_rules! types {
    ($($item:item)*) => {$(#[derive(polywire::Polywire, Debug, PartialEq)] $item)*};
}
use types;
