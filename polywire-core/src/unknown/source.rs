//! A preserved value: an offset into a copy of its whole message.
//!
//! Its bytes alone would not do: they may refer to objects and types anywhere in the message.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::{any::Any, borrow::Borrow, panic::RefUnwindSafe};

use once_cell::race::OnceBox;

use super::{Comparisons, comparisons::Allowance};
use crate::{
    Limits,
    codec::Options,
    error::{Result, error},
    inspect::Inspection,
    refs::Links,
};

/// What a format can do with the values that it has kept.
pub(crate) struct FormatVtable {
    pub name: &'static str,
    /// Writes the value as a message of its own.
    pub write: fn(&Raw, &Options, &mut Vec<u8>) -> Result<()>,
    pub inspect: fn(&[u8], &Limits) -> Inspection,
}

/// The copy of a message that its preserved values share.
pub(crate) struct Source {
    pub origin: &'static FormatVtable,
    pub bytes: Box<[u8]>,
    pub limits: Limits,
    /// Whatever the format needs to follow references in `bytes`.
    index: Box<dyn Any + Send + Sync>,
    /// Behind `dyn` to hide its interior mutability from clippy's `mutable_key_type` in users' code.
    during_decode: Box<dyn Borrow<DuringDecode> + Send + Sync>,
}

/// What changes until the decode ends, and never after.
struct DuringDecode {
    links: OnceBox<Links>,
    allowance: Allowance,
}

// The `dyn` fields hide this auto trait, but no panic can leave a `Source` half changed.
impl RefUnwindSafe for Source {}

impl Source {
    pub(crate) fn new(
        origin: &'static FormatVtable,
        bytes: &[u8],
        index: impl Any + Send + Sync,
        limits: Limits,
        comparisons: &Comparisons,
    ) -> Self {
        let allowance = comparisons.allowance();
        Self {
            origin,
            bytes: bytes.into(),
            limits,
            index: Box::new(index),
            during_decode: Box::new(DuringDecode { links: OnceBox::new(), allowance }),
        }
    }

    /// As [`Raw::index_for`].
    pub(crate) fn index_for<I: 'static>(&self, name: &str) -> Result<&I> {
        let origin = self.origin.name;
        self.index.downcast_ref().filter(|_| origin == name).ok_or_else(|| {
            error!(
                Unsupported,
                "the {name} format cannot hold a Value or UnknownFields that was read from the {origin} format"
            )
        })
    }

    fn during_decode(&self) -> &DuringDecode {
        (*self.during_decode).borrow()
    }

    /// Sets the links, unless that has been done.
    pub(crate) fn link(&self, links: impl FnOnce() -> Links) {
        self.during_decode().links.get_or_init(|| Box::new(links()));
    }

    /// The address of the shared pointer that the object with this key was decoded into.
    pub(crate) fn linked_address(&self, key: u64) -> Option<usize> {
        Some(self.during_decode().links.get()?.get(&key)?.address)
    }
}

/// One preserved value.
#[derive(Clone)]
pub struct Raw {
    pub(crate) source: Arc<Source>,
    /// Where it is, in the format's own terms.
    pub(crate) at: usize,
    /// Anything more that the format needs to read it there.
    pub(crate) detail: u64,
}

impl Raw {
    /// The source's index, if the value was read by the format `name`, whose index is an `I`.
    pub(crate) fn index_for<I: 'static>(&self, name: &str) -> Result<&I> {
        self.source.index_for(name)
    }

    pub(crate) fn standalone(&self) -> Result<Vec<u8>> {
        let (mut bytes, options) = (Vec::new(), Options { limits: self.source.limits, ..Options::default() });
        (self.source.origin.write)(self, &options, &mut bytes).map(|()| bytes)
    }

    /// The key for equality, order and hashing: the value's own encoding, or its address if that fails.
    pub(crate) fn canonical(&self) -> (&'static str, Result<Vec<u8>, (usize, usize)>) {
        let Source { origin, bytes: message, .. } = &*self.source;
        let allowance = &self.source.during_decode().allowance;
        let bytes = if allowance.is_spent() { None } else { self.standalone().ok() };
        allowance.spend(bytes.as_ref().map_or(message.len(), Vec::len));
        (origin.name, bytes.ok_or((Arc::as_ptr(&self.source).addr(), self.at)))
    }

    pub(crate) fn inspect(&self) -> Inspection {
        match self.standalone() {
            Ok(bytes) => (self.source.origin.inspect)(&bytes, &self.source.limits),
            Err(error) => Inspection { root: None, error: Some(error) },
        }
    }
}

impl PartialEq for Raw {
    fn eq(&self, other: &Self) -> bool {
        self.canonical() == other.canonical()
    }
}

impl Eq for Raw {}

impl PartialOrd for Raw {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Raw {
    fn cmp(&self, other: &Self) -> core::cmp::Ordering {
        self.canonical().cmp(&other.canonical())
    }
}

impl core::hash::Hash for Raw {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.canonical().hash(state);
    }
}
