//! The numbers of shared objects, live ones and those in kept values.
//!
//! A reference may lead forwards. So a kept value whose object was decoded into a shared pointer
//! only refers to it: the live object defines it if it turns up, and else the trailer does.

use alloc::{collections::VecDeque, sync::Arc, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::super::{
    catalog::{Layouts, Place},
    syntax::Pointer,
};
use crate::unknown::Source;

#[derive(Default)]
pub(in super::super) struct Tables {
    next_id: u64,
    /// Numbers promised to shared pointers that have not been written, by address.
    promised: HashMap<usize, u64>,
    /// The numbers that something refers to and nothing has defined.
    undefined: HashSet<u64>,
    /// Where to copy each of those from, should it stay so.
    owed: VecDeque<(u64, Arc<Source>, Place)>,
    /// The addresses of the targets of `Weak`s that were written as null.
    expired: Vec<usize>,
    /// The promises that the trailer kept, in place of a live object.
    trailed: HashMap<usize, u64>,
    second_try: bool,
    /// By the address of each message that values are copied from.
    pub(super) sources: HashMap<usize, Copied>,
    /// Where each open header of a kept value is spelled out.
    pub(super) headers: HashMap<Vec<u8>, usize>,
}

/// What has been copied from one message.
pub(super) struct Copied {
    /// Held, so that its address is not reused.
    pub source: Arc<Source>,
    pub layouts: Layouts,
    /// The new number of each of its objects.
    pub objects: HashMap<u64, u64>,
    /// The new position of each of its repeated strings.
    pub strings: HashMap<usize, usize>,
    /// The new position of the open header for a node, or for a header there.
    pub headers: HashMap<u64, usize>,
}

impl Tables {
    /// The number of a live object that is about to be written.
    pub(super) fn define(&mut self, address: usize) -> u64 {
        match self.promised.remove(&address) {
            Some(id) => {
                self.undefined.remove(&id);
                id
            }
            None => self.fresh_id(),
        }
    }

    /// The number of the object that a `Weak` led to, if kept data is known to hold it.
    pub(super) fn expired(&mut self, address: usize) -> Option<u64> {
        let id = self.promised.get(&address).copied();
        self.expired.extend(id.is_none().then_some(address));
        id
    }

    /// After the trailer: tables in which the nulls that should not have been have numbers.
    pub(super) fn for_second_try(&mut self) -> Option<Self> {
        let (expired, trailed) = (core::mem::take(&mut self.expired), core::mem::take(&mut self.trailed));
        let mut tables = Self { second_try: true, ..Self::default() };
        for address in expired.into_iter().filter(|address| trailed.contains_key(address)) {
            let id = tables.fresh_id();
            tables.promised.insert(address, id);
        }
        (!self.second_try && !tables.promised.is_empty()).then_some(tables)
    }

    /// Lets go of the messages that values were copied from.
    pub(in super::super) fn forget_sources(&mut self) {
        self.sources.clear();
    }

    fn fresh_id(&mut self) -> u64 {
        self.next_id += 1;
        self.next_id - 1
    }

    /// What to write for a pointer of a kept value. `body` is where its object is, and `address`
    /// the shared pointer that it was decoded into.
    pub(super) fn renumber(
        &mut self,
        pointer: Pointer,
        copied: &mut Copied,
        body: Place,
        address: Option<usize>,
    ) -> Pointer {
        let id = *copied.objects.entry(pointer.id).or_insert_with(|| {
            let promised = address.and_then(|address| self.promised.get(&address).copied());
            let id = promised.unwrap_or_else(|| self.fresh_id());
            self.undefined.insert(id);
            self.promised.extend(address.map(|address| (address, id)));
            if address.is_some() || !pointer.defines {
                self.owed.push_back((id, copied.source.clone(), body));
            }
            id
        });
        Pointer { id, defines: pointer.defines && address.is_none() && self.undefined.remove(&id) }
    }

    /// The next object that the trailer must define.
    pub(super) fn next_owed(&mut self) -> Option<(u64, Arc<Source>, Place)> {
        let owed = core::iter::from_fn(|| self.owed.pop_front()).find(|(id, ..)| self.undefined.remove(id));
        if owed.is_none() {
            // In a connection scope, a live object that comes later is another object.
            self.trailed = core::mem::take(&mut self.promised);
        }
        owed
    }
}
