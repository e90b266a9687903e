//! Lock files.

use std::sync::LazyLock;

use polywire::schema::__tools::{Finding, Lock, Severity, compare};

use super::memory::assert_peak;
use crate::model::Owned;

static MESSAGE: LazyLock<Lock> = LazyLock::new(Lock::of::<Owned>);

/// Reads the input as a lock, writes it again, and compares it with itself and with a real type.
pub fn check(input: &[u8]) -> bool {
    // Two bytes of text can make a type.
    assert_peak((64 << 10) + 1024 * input.len(), &|| drop(Lock::parse(input)));
    let lock = match Lock::parse(input) {
        Ok(lock) => lock,
        Err(error) => {
            assert!(error.starts_with("line "), "`{error}` names no line");
            return false;
        }
    };

    let text = lock.render();
    let mut again =
        Lock::parse(text.as_bytes()).unwrap_or_else(|error| panic!("{error}, in what was written:\n{text}"));
    assert_eq!(again.render(), text, "no fixed point");
    assert_eq!(again.schema().fingerprint(), lock.schema().fingerprint(), "the schema changed:\n{text}");
    if let Ok(report) = compare(&lock, &mut again) {
        // A merge can leave an id both in use and retired.
        let is_sound = |finding: &Finding| finding.severity == Severity::Risk || finding.change.contains("is reused");
        assert!(report.findings.iter().all(is_sound), "it breaks itself: {report}");
    }
    for (old, mut new) in [(&lock, MESSAGE.clone()), (&MESSAGE, again)] {
        if compare(old, &mut new).is_ok() {
            let updated = new.render();
            Lock::parse(updated.as_bytes()).unwrap_or_else(|error| panic!("{error}, in the updated lock:\n{updated}"));
        }
    }
    true
}
