//! Schema locks: the verdicts, the text, the file, and that the verdicts are true of the decoders.

mod file;
mod history;
mod hostile;
mod pool;
mod property;
mod text;
mod verdicts;

use polywire::{
    __private::Describe,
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

/// Each finding as `Breaking Backward Order.id`, with any formats after it.
fn summary(report: &Report) -> Vec<String> {
    let lines = report.findings.iter().map(|finding| {
        format!("{:?} {:?} {} {}", finding.severity, finding.direction, finding.place, finding.formats.join("+"))
    });
    lines.map(|line| line.trim_end().into()).collect()
}
