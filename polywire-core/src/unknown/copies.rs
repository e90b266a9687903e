//! Which objects of kept messages a writer has copied, and under which of its own numbers.

use alloc::{sync::Arc, vec::Vec};

use hashbrown::HashMap;

use super::Source;
use crate::{
    buffer::{Input, Output},
    codec::WriteState,
    error::Result,
};

#[derive(Default)]
pub(crate) struct Copies {
    /// The number of each object that was copied, by its address in the kept message.
    copied: HashMap<usize, u32>,
    /// The owners being written, innermost last: each one's address there, and its number before.
    owners: Vec<(usize, Option<u32>)>,
    /// Keeps those addresses from being reused.
    sources: Vec<Arc<Source>>,
    /// Copies that stand in for a shared pointer which has not been written yet, by its address.
    stand_ins: HashMap<usize, u32>,
    /// Each such copy whose pointer came later after all, and that pointer's number. References
    /// only lead backwards, so the message must be written over with the pointer's object in the
    /// place of the copy. Likewise each null of an expired `Weak`, and the copy of its target.
    pub stale: Vec<(u32, u32)>,
    /// The nulls whose targets have not been copied, by the targets' addresses.
    expired: HashMap<usize, Vec<u32>>,
}

impl Copies {
    /// Call before copying objects from a message.
    pub(crate) fn hold(&mut self, source: &Arc<Source>) {
        if !self.sources.last().is_some_and(|last| Arc::ptr_eq(last, source)) {
            self.sources.push(source.clone());
        }
    }

    /// The number of a kept object that has been written, as a copy or through the shared pointer
    /// that it was decoded into.
    pub(crate) fn earlier(&self, object: Input<'_>, pointer: Option<usize>, state: &mut WriteState) -> Option<u32> {
        let live = pointer.and_then(|address| state.identities().handle_of(address));
        live.map(|handle| handle as u32).or_else(|| self.copied.get(&address_of(object)).copied())
    }

    /// Notes that a copy of a kept object comes next.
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
            self.stand_ins.insert(address, number);
            self.stale.extend(self.expired.remove(&address).into_iter().flatten().map(|null| (null, number)));
        }
        Ok(())
    }

    /// Lets references to a kept object lead to the plain struct that it was read into, which has this
    /// number and comes next.
    pub(crate) fn begin_owner(&mut self, object: Input<'_>, number: u32) {
        let address = address_of(object);
        self.owners.push((address, self.copied.insert(address, number)));
    }

    /// Later references lead to that struct only if some inside it do, so that a cycle stays whole,
    /// and never to a clone of one that was written before.
    pub(crate) fn end_owner(&mut self, is_looped: bool) {
        match self.owners.pop() {
            Some((address, Some(earlier))) => drop(self.copied.insert(address, earlier)),
            Some((address, None)) if !is_looped => drop(self.copied.remove(&address)),
            _ => {}
        }
    }

    /// Notes that a null with this number stands for a `Weak` whose target at `address` is gone.
    pub(crate) fn note_expired(&mut self, address: usize, null: u32) {
        match self.stand_ins.get(&address) {
            Some(&copy) => self.stale.push((null, copy)),
            None => self.expired.entry(address).or_default().push(null),
        }
    }

    /// Notes that the target of a shared pointer comes next.
    pub(crate) fn note_live(&mut self, address: usize, number: u32) {
        if let Some(copy) = self.stand_ins.remove(&address) {
            self.stale.push((copy, number));
        }
    }
}

fn address_of(object: Input<'_>) -> usize {
    object.rest().as_ptr().addr()
}
