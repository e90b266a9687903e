//! Tracks the locks that this thread holds while encoding, so that a cycle is an error and not a deadlock.

use core::{cell::RefCell, ops::Deref};
use std::sync::{LockResult, TryLockError, TryLockResult};

use smallvec::SmallVec;

use crate::error::{Result, error};

std::thread_local! {
    static HELD: RefCell<SmallVec<[usize; 16]>> = const { RefCell::new(SmallVec::new_const()) };
}

/// Whether this thread is encoding the content of a lock.
pub(crate) fn holds_lock() -> bool {
    HELD.try_with(|held| !held.borrow().is_empty()) == Ok(true)
}

/// The guard of a lock whose content is being encoded.
pub(super) struct TrackedGuard<G>(G);

impl<G> TrackedGuard<G> {
    pub(super) fn take<L: ?Sized>(
        lock: &L,
        attempt: impl FnOnce() -> TryLockResult<G>,
        wait: impl FnOnce() -> LockResult<G>,
    ) -> Result<Self> {
        let address = core::ptr::from_ref(lock).addr();
        let guard = match attempt() {
            Ok(guard) => Some(guard),
            Err(TryLockError::Poisoned(_)) => None,
            Err(TryLockError::WouldBlock) if HELD.try_with(|held| held.borrow().contains(&address)) == Ok(true) => {
                return Err(error!(Cycle, "a lock is reached from inside itself; encode the `Arc` that holds it"));
            }
            Err(TryLockError::WouldBlock) => wait().ok(),
        };
        let guard = guard.ok_or_else(|| error!(InvalidValue, "the lock is poisoned"))?;
        _ = HELD.try_with(|held| held.borrow_mut().push(address));
        Ok(Self(guard))
    }
}

impl<G: Deref> Deref for TrackedGuard<G> {
    type Target = G::Target;

    fn deref(&self) -> &G::Target {
        &self.0
    }
}

impl<G> Drop for TrackedGuard<G> {
    fn drop(&mut self) {
        _ = HELD.try_with(|held| held.borrow_mut().pop());
    }
}
