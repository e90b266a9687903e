//! Numbers the shared objects of a message, both live ones and those inside preserved values.
//!
//! A reference may come before its definition. So where a preserved value holds an object that was
//! also decoded into a live pointer, it writes only a reference. The live object defines the number
//! if it is written later; otherwise the trailer does.

use alloc::{collections::VecDeque, sync::Arc, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::super::{
    catalog::{Layouts, Location},
    syntax::ObjectRef,
};
use crate::unknown::Source;

#[derive(Default)]
pub(in super::super) struct ObjectTables {
    next_id: u64,
    /// Numbers reserved for shared pointers that have not been written, by address.
    reserved: HashMap<usize, u64>,
    /// The numbers that something refers to and nothing has defined.
    undefined: HashSet<u64>,
    /// Where the trailer can copy each of those from, if it stays undefined.
    pending: VecDeque<(u64, Arc<Source>, Location)>,
    /// The addresses of the targets of `Weak`s that were written as null.
    expired: Vec<usize>,
    /// The reserved numbers that the trailer defined, because no live object did.
    in_trailer: HashMap<usize, u64>,
    second_try: bool,
    /// The state of each source message, by its address.
    pub(super) sources: HashMap<usize, CopyState>,
    /// Where each open header of a preserved value was written in full.
    pub(super) headers: HashMap<Vec<u8>, usize>,
}

/// What has been copied from one source message.
pub(super) struct CopyState {
    /// Held, so that its address is not reused.
    pub source: Arc<Source>,
    pub layouts: Layouts,
    /// The new number of each of its objects.
    pub objects: HashMap<u64, u64>,
    /// The new position of each of its repeated strings.
    pub strings: HashMap<usize, usize>,
    /// The new position of each open header, by the node or the source's header that it describes.
    pub headers: HashMap<u64, usize>,
}

impl ObjectTables {
    /// The number of a live object that is about to be written.
    pub(super) fn define(&mut self, address: usize) -> u64 {
        match self.reserved.remove(&address) {
            Some(id) => {
                self.undefined.remove(&id);
                id
            }
            None => self.fresh_id(),
        }
    }

    /// The number of the object that a `Weak` led to, if preserved data is known to hold it.
    pub(super) fn expired(&mut self, address: usize) -> Option<u64> {
        let id = self.reserved.get(&address).copied();
        self.expired.extend(id.is_none().then_some(address));
        id
    }

    /// If the trailer defined the target of a `Weak` that was written as null, returns tables for a
    /// second attempt, in which those targets have numbers from the start.
    pub(super) fn for_second_try(&mut self) -> Option<Self> {
        let (expired, in_trailer) = (core::mem::take(&mut self.expired), core::mem::take(&mut self.in_trailer));
        let mut tables = Self { second_try: true, ..Self::default() };
        for address in expired.into_iter().filter(|address| in_trailer.contains_key(address)) {
            let id = tables.fresh_id();
            tables.reserved.insert(address, id);
        }
        (!self.second_try && !tables.reserved.is_empty()).then_some(tables)
    }

    /// Lets go of the messages that values were copied from.
    pub(in super::super) fn forget_sources(&mut self) {
        self.sources.clear();
    }

    fn fresh_id(&mut self) -> u64 {
        self.next_id += 1;
        self.next_id - 1
    }

    /// What to write for a pointer inside a preserved value. `body` is where its object is, and `address`
    /// the shared pointer that it was decoded into.
    pub(super) fn renumber(
        &mut self,
        pointer: ObjectRef,
        copied: &mut CopyState,
        body: Location,
        address: Option<usize>,
    ) -> ObjectRef {
        let id = *copied.objects.entry(pointer.id).or_insert_with(|| {
            let reserved = address.and_then(|address| self.reserved.get(&address).copied());
            let id = reserved.unwrap_or_else(|| self.fresh_id());
            self.undefined.insert(id);
            self.reserved.extend(address.map(|address| (address, id)));
            if address.is_some() || !pointer.defines {
                self.pending.push_back((id, copied.source.clone(), body));
            }
            id
        });
        ObjectRef { id, defines: pointer.defines && address.is_none() && self.undefined.remove(&id) }
    }

    /// The next object that the trailer must define.
    pub(super) fn next_pending(&mut self) -> Option<(u64, Arc<Source>, Location)> {
        let pending = core::iter::from_fn(|| self.pending.pop_front()).find(|(id, ..)| self.undefined.remove(id));
        if pending.is_none() {
            // In a connection scope, a live object that comes later is another object.
            self.in_trailer = core::mem::take(&mut self.reserved);
        }
        pending
    }
}
