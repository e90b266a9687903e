//! What the durable stores share: the check of a schema against its fingerprint, and a cache.

use alloc::{sync::Arc, vec::Vec};
use std::{
    collections::HashMap,
    sync::{Mutex, MutexGuard, PoisonError},
};

use crate::{Error, ErrorKind, Result};

/// The schemas that a store has saved or loaded. Clones share them.
#[derive(Clone, Default)]
pub(super) struct Known(Arc<Mutex<HashMap<u64, Vec<u8>>>>);

impl Known {
    pub(super) fn lock(&self) -> MutexGuard<'_, HashMap<u64, Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The cached schema, or else the one that `read` finds. An absence is not cached, since another
    /// process may save the schema at any time.
    pub(super) fn load(
        &self,
        fingerprint: u64,
        read: impl FnOnce() -> Result<Option<Vec<u8>>>,
    ) -> Result<Option<Vec<u8>>> {
        if let Some(schema) = self.lock().get(&fingerprint) {
            return Ok(Some(schema.clone()));
        }
        let Some(schema) = read()? else { return Ok(None) };
        if !has_fingerprint(&schema, fingerprint) {
            return Err(Error::new(
                ErrorKind::Malformed,
                "the stored schema is damaged: it does not have its fingerprint",
            ));
        }
        self.lock().insert(fingerprint, schema.clone());
        Ok(Some(schema))
    }

    /// Checks the schema and calls `write`, which stores it if its [`Slot`] is free, and returns the slot.
    pub(super) fn save(&self, fingerprint: u64, schema: &[u8], write: impl FnOnce() -> Result<Slot>) -> Result<()> {
        if !has_fingerprint(schema, fingerprint) {
            return Err(Error::new(ErrorKind::Malformed, "the schema does not have the fingerprint to be saved under"));
        }
        if write()? == Slot::Taken {
            return Err(Error::new(ErrorKind::Malformed, "another schema is stored under the same fingerprint"));
        }
        self.lock().insert(fingerprint, schema.into());
        Ok(())
    }
}

/// What a store holds under the fingerprint of a schema that is to be saved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    /// Nothing, or damaged bytes that saving repairs.
    Free,
    Same,
    /// A different schema whose hash collides. Replacing it would make its records read wrongly.
    Taken,
}

impl Slot {
    pub(super) fn of(stored: Option<Vec<u8>>, fingerprint: u64, schema: &[u8]) -> Self {
        match stored {
            Some(stored) if stored == schema => Self::Same,
            Some(stored) if has_fingerprint(&stored, fingerprint) => Self::Taken,
            _ => Self::Free,
        }
    }
}

fn has_fingerprint(schema: &[u8], fingerprint: u64) -> bool {
    crate::__private::fingerprint(schema) == fingerprint
}
