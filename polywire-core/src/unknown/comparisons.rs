//! Bounds the work of a decode that fills a set or map with preserved values.
//!
//! Comparing or hashing one writes it out with all that it refers to, so a few bytes of input can
//! cost as much as the whole message, again and again, in code that cannot return an error.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::{Result, error};

const UNLIMITED: usize = usize::MAX;
/// More generous than the memory limit: a B-tree encodes each key dozens of times, but frees each copy.
const BYTES_PER_BUDGET_BYTE: usize = 4;

/// The bytes that comparisons may still write out.
#[derive(Clone)]
pub(super) struct Allowance(Arc<AtomicUsize>);

impl Allowance {
    pub(super) fn is_spent(&self) -> bool {
        self.0.load(Relaxed) == 0
    }

    pub(super) fn spend(&self, bytes: usize) {
        #[allow(deprecated, reason = "`try_update` is newer than our minimum Rust version")]
        let _ = self.0.fetch_update(Relaxed, Relaxed, |left| (left != UNLIMITED).then(|| left.saturating_sub(bytes)));
    }
}

/// The allowance of one decode, which is lifted when that ends.
pub(crate) struct Comparisons(Allowance);

impl Comparisons {
    pub(crate) fn new(budget: usize) -> Self {
        Self(Allowance(Arc::new(AtomicUsize::new(budget.saturating_mul(BYTES_PER_BUDGET_BYTE).max(1)))))
    }

    pub(super) fn allowance(&self) -> Allowance {
        self.0.clone()
    }

    /// Fails if the allowance ran out. Keys were then compared by address, so the collection is misordered.
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.is_spent() {
            return Err(error!(
                LimitExceeded,
                "comparing keys that hold a Value or UnknownFields passes the memory limit; raise it with Limits::with_memory"
            ));
        }
        Ok(())
    }
}

impl Drop for Comparisons {
    fn drop(&mut self) {
        self.0.0.store(UNLIMITED, Relaxed);
    }
}
