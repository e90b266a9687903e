//! Schemas that are kept apart from the messages.

use alloc::{boxed::Box, format, sync::Arc, vec::Vec};

use super::layout::{self, OwnSchema};
use crate::{
    error::{Error, Result, error},
    format::common::append_map::{AppendMap, address_of},
    shape::Shape,
};

/// Where [`Packed`](super::Packed) keeps schemas when messages do not carry them.
///
/// A record is unreadable without its schema, so keep the two in one place and never delete a
/// schema. A format remembers each success, and so seldom calls the store. Report a failure as an
/// [`Error`](crate::Error) of the kind `Io`, which the encode or decode then returns.
///
/// ```
/// use polywire::{Format, Result, format::{Packed, SchemaStore}};
/// use std::{collections::HashMap, sync::Mutex};
///
/// #[derive(Default)]
/// struct Table(Mutex<HashMap<u64, Vec<u8>>>);
///
/// impl SchemaStore for Table {
///     fn load(&self, fingerprint: u64) -> Result<Option<Vec<u8>>> {
///         Ok(self.0.lock().unwrap().get(&fingerprint).cloned())
///     }
///
///     fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<()> {
///         self.0.lock().unwrap().insert(fingerprint, schema.to_vec());
///         Ok(())
///     }
/// }
///
/// let store: Box<dyn SchemaStore> = Box::new(Table::default());
/// let format = Packed::default().with_store(store);
/// assert_eq!(format.decode::<u64>(&format.encode(&7_u16)?)?, 7);
/// # Ok::<(), polywire::Error>(())
/// ```
pub trait SchemaStore: Send + Sync {
    /// The bytes that were saved under the fingerprint, if any.
    fn load(&self, fingerprint: u64) -> Result<Option<Vec<u8>>>;

    /// Saves a schema, for good before it returns. The same one may be saved again.
    fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<()>;
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<S: SchemaStore + ?Sized> SchemaStore for $pointer {
            fn load(&self, fingerprint: u64) -> Result<Option<Vec<u8>>> {
                S::load(self, fingerprint)
            }

            fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<()> {
                S::save(self, fingerprint, schema)
            }
        }
    )*};
}

pointers!(&S, Box<S>, Arc<S>);

/// A [`SchemaStore`] that lasts as long as the program, for caches and tests. Clones share it.
///
/// ```
/// use polywire::{ErrorKind, Format, format::{MemoryStore, Packed}};
///
/// let store = MemoryStore::new();
/// let bytes = Packed::default().with_store(store.clone()).encode(&7_u16)?;
/// assert_eq!(Packed::default().with_store(store).decode::<u64>(&bytes)?, 7);
/// assert_eq!(Packed::default().decode::<u64>(&bytes).unwrap_err().kind(), ErrorKind::UnknownSchema);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct MemoryStore(Arc<AppendMap<u64, Box<[u8]>, 64>>);

impl MemoryStore {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }
}

impl core::fmt::Debug for MemoryStore {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("MemoryStore").finish_non_exhaustive()
    }
}

impl SchemaStore for MemoryStore {
    fn load(&self, fingerprint: u64) -> Result<Option<Vec<u8>>> {
        Ok(self.0.get(fingerprint).map(|schema| schema.to_vec()))
    }

    fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<()> {
        self.0.insert(fingerprint, schema.into());
        Ok(())
    }
}

/// A store with a cache of its answers, which grows only by what the store holds.
pub(super) struct CachedStore {
    store: Box<dyn SchemaStore>,
    saved: AppendMap<u64, Box<[u8]>, 64>,
    /// The fingerprints of this program's types that are saved, by the address of their shape.
    own: AppendMap<u64, u64, 64>,
    /// Only the bytes: the parsed form is many times larger, and is left to the cache that evicts.
    loaded: AppendMap<u64, Arc<[u8]>, 64>,
}

// A panic in the store adds nothing to the tables, and a `Sync` store guards its own state.
impl core::panic::RefUnwindSafe for CachedStore {}

impl CachedStore {
    pub(super) fn new(store: impl SchemaStore + 'static) -> Self {
        Self { store: Box::new(store), saved: AppendMap::new(), own: AppendMap::new(), loaded: AppendMap::new() }
    }

    /// The fingerprint of a type whose schema has been through [`Self::save_own`].
    #[inline]
    pub(super) fn own_fingerprint(&self, shape: &'static Shape) -> Option<u64> {
        self.own.get(address_of(shape)).copied()
    }

    /// [`Self::save`] for a type of this program.
    pub(super) fn save_own(&self, shape: &'static Shape) -> Result<bool> {
        let own = OwnSchema::of(shape);
        let is_saved = self.save(own.fingerprint, &own.bytes)?;
        if is_saved {
            self.own.insert(address_of(shape), own.fingerprint);
        }
        Ok(is_saved)
    }

    /// Returns false if another schema was saved under the fingerprint, and the message must carry its
    /// own. A sender can forge such a schema, and a relayed `Value` brings it here.
    #[inline]
    pub(super) fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<bool> {
        match self.saved.get(fingerprint) {
            Some(saved) => Ok(**saved == *schema),
            None => self.save_first(fingerprint, schema),
        }
    }

    #[cold]
    fn save_first(&self, fingerprint: u64, schema: &[u8]) -> Result<bool> {
        self.store.save(fingerprint, schema).map_err(|error| store_failed(error, "save", fingerprint))?;
        Ok(**self.saved.insert(fingerprint, schema.into()) == *schema)
    }

    #[inline]
    pub(super) fn load(&self, fingerprint: u64) -> Result<&[u8]> {
        self.loaded.get(fingerprint).map_or_else(|| self.load_first(fingerprint), |bytes| Ok(bytes))
    }

    #[cold]
    fn load_first(&self, fingerprint: u64) -> Result<&[u8]> {
        let stored = self.store.load(fingerprint).map_err(|error| store_failed(error, "load", fingerprint))?;
        let stored = stored.ok_or_else(|| unknown_schema(fingerprint))?;
        let bytes = if stored.len() > layout::LONGEST_FREE {
            // It must not be parsed before the message has paid for that.
            layout::check_fingerprint(fingerprint, &stored).map(|()| stored.into())?
        } else {
            // Holding the layout's own bytes lets the cache compare addresses.
            layout::foreign(fingerprint, &stored)?.bytes.clone()
        };
        Ok(self.loaded.insert(fingerprint, bytes))
    }
}

#[cold]
pub(super) fn unknown_schema(fingerprint: u64) -> Error {
    error!(UnknownSchema, "the schema {fingerprint:016x} is neither in the message nor in a store")
}

#[cold]
fn store_failed(error: Error, action: &str, fingerprint: u64) -> Error {
    error.with_hint(&format!("the store could not {action} the schema {fingerprint:016x}"))
}

impl core::fmt::Debug for CachedStore {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("SchemaStore")
    }
}
