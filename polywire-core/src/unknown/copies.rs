//! Renumbers references when preserved data is written into a new message.
//!
//! An object of the old message is identified by its address in the [`Source`]. In the new message it
//! is either copied from there, or written through the `Rc` or `Arc` that it was decoded into.

use alloc::{sync::Arc, vec::Vec};

use hashbrown::HashMap;

use super::Source;
use crate::{
    buffer::{Input, Output},
    codec::WriteState,
    error::Result,
};

/// The objects of preserved messages that one writer has written, and their new numbers.
#[derive(Default)]
pub(crate) struct Copies {
    /// The number of each object that was copied, by its address in the old message.
    copied: HashMap<usize, u32>,
    /// The structs with unknown fields that are being written, innermost last: the address of each
    /// one's original, and that address's previous entry in `copied`.
    owners: Vec<(usize, Option<u32>)>,
    /// Keeps those addresses from being reused.
    sources: Vec<Arc<Source>>,
    /// Copies of objects whose shared pointer has not been written yet, by the pointer's address.
    early_copies: HashMap<usize, u32>,
    /// Pairs of (number to replace, number that replaces it): an early copy and its pointer, which
    /// was written later; or the null of an expired `Weak` and the copy of its target. References
    /// only lead backwards, so the writer must rewrite the message to apply these.
    pub stale: Vec<(u32, u32)>,
    /// The nulls written for expired `Weak`s whose targets have not been copied, by target address.
    expired: HashMap<usize, Vec<u32>>,
}

impl Copies {
    /// Call before copying objects from a message.
    pub(crate) fn hold(&mut self, source: &Arc<Source>) {
        if !self.sources.last().is_some_and(|last| Arc::ptr_eq(last, source)) {
            self.sources.push(source.clone());
        }
    }

    /// The number of a preserved object that has been written, as a copy or through the shared pointer
    /// that it was decoded into.
    pub(crate) fn earlier(&self, object: Input<'_>, pointer: Option<usize>, state: &mut WriteState) -> Option<u32> {
        let live = pointer.and_then(|address| state.identities().handle_of(address));
        live.map(|handle| handle as u32).or_else(|| self.copied.get(&address_of(object)).copied())
    }

    /// Notes that a copy of a preserved object comes next.
    pub(crate) fn note_copy(
        &mut self,
        object: Input<'_>,
        pointer: Option<usize>,
        number: u32,
        out: &Output<'_>,
    ) -> Result<()> {
        self.copied.insert(address_of(object), number);
        if let Some(address) = pointer {
            out.require_vector()?;
            self.early_copies.insert(address, number);
            self.stale.extend(self.expired.remove(&address).into_iter().flatten().map(|null| (null, number)));
        }
        Ok(())
    }

    /// Redirects references to `object` to the unshared struct that it was decoded into, which is
    /// about to be written under `number`.
    pub(crate) fn begin_owner(&mut self, object: Input<'_>, number: u32) {
        let address = address_of(object);
        self.owners.push((address, self.copied.insert(address, number)));
    }

    /// Ends the redirection, unless the struct refers to itself (`is_looped`), in which case later
    /// references must join that cycle. If a clone of the struct was written before, that one wins.
    pub(crate) fn end_owner(&mut self, is_looped: bool) {
        match self.owners.pop() {
            Some((address, Some(earlier))) => drop(self.copied.insert(address, earlier)),
            Some((address, None)) if !is_looped => drop(self.copied.remove(&address)),
            _ => {}
        }
    }

    /// Notes that a null with this number stands for a `Weak` whose target at `address` is gone.
    pub(crate) fn note_expired(&mut self, address: usize, null: u32) {
        match self.early_copies.get(&address) {
            Some(&copy) => self.stale.push((null, copy)),
            None => self.expired.entry(address).or_default().push(null),
        }
    }

    /// Notes that the target of a shared pointer comes next.
    pub(crate) fn note_live(&mut self, address: usize, number: u32) {
        if let Some(copy) = self.early_copies.remove(&address) {
            self.stale.push((copy, number));
        }
    }
}

fn address_of(object: Input<'_>) -> usize {
    object.rest().as_ptr().addr()
}
