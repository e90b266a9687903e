//! The table of the shared objects that a decode has met.

use alloc::{boxed::Box, vec::Vec};
use core::{any::Any, cmp::Reverse};

use super::{Edge, Link, Links, PointerFamily, heights::Heights, keys::ByKey};
use crate::{
    dynamic::Registry,
    error::{Result, error},
    limits::{Depth, Limits},
    shape::{Form, Shape},
};

/// The shared objects of one decode. Unless told of success, it empties every cell when dropped,
/// so that half-built cycles do not leak.
#[derive(Default)]
pub(crate) struct Objects {
    entries: Vec<Entry>,
    /// The first entry of each object.
    keys: ByKey,
    /// Indexed like `entries`.
    pub heights: Heights,
    /// For the empty value of a `Weak<dyn Trait>`.
    pub registry: Registry,
    /// The number of leading entries that belong to decodes that succeeded.
    succeeded: usize,
}

struct Entry {
    /// An `Edge`, or `()` while an object that nothing can point at yet is being read.
    edge: Box<dyn Any>,
    kind: &'static EntryKind,
    /// The same object, read as another type.
    next: Option<usize>,
}

/// The type that an object is read as.
pub(crate) struct EntryKind {
    pub shape: &'static Shape,
    pub atomic: bool,
    pub link: fn(&dyn Any) -> Option<Link>,
    pub reset: fn(&dyn Any, &Registry),
}

impl Objects {
    /// An entry, its key, its height, its boxed edge and the pointer's counts.
    pub(crate) const ENTRY_COST: usize = size_of::<Entry>() + 104;

    /// Finds the object as this kind of pointer and type. Each kind gets a copy of its own, but an object
    /// that was read as one struct or enum is refused as another.
    pub(crate) fn find(&self, key: u64, wanted: &EntryKind) -> Result<Option<usize>> {
        let mut next = self.keys.get(key);
        while let Some(entry) = next.map(|index| &self.entries[index]) {
            if entry.kind.shape.is(wanted.shape) && entry.kind.atomic == wanted.atomic {
                return Ok(next);
            }
            let (held, wanted) = (entry.kind.shape.innermost(), wanted.shape.innermost());
            let is_named =
                |shape: &Shape| matches!(shape.form, Form::Record(_) | Form::Enum(_)) && !shape.label.builtin;
            if is_named(held) && is_named(wanted) && held.name != wanted.name {
                return Err(error!(
                    TypeMismatch,
                    "a reference to a `{}` stands where a `{}` belongs", held.name, wanted.name
                ));
            }
            next = entry.next;
        }
        Ok(None)
    }

    pub(crate) fn begin(&mut self, key: u64, kind: &'static EntryKind, strong: bool, depth: &mut Depth) -> usize {
        let index = self.heights.begin(strong, depth);
        let mut next = None;
        match self.keys.get(key) {
            Some(first) => next = self.entries[first].next.replace(index),
            None => self.keys.insert(key, index),
        }
        self.entries.push(Entry { edge: Box::new(()), kind, next });
        index
    }

    pub(crate) fn set<F: PointerFamily, T: ?Sized + 'static>(&mut self, index: usize, edge: Edge<F, T>) {
        let held = &mut self.entries[index].edge;
        match held.downcast_mut() {
            Some(held) => *held = edge,
            None => *held = Box::new(edge),
        }
    }

    pub(crate) fn edge<F: PointerFamily, T: ?Sized + 'static>(&self, index: usize) -> Option<&Edge<F, T>> {
        self.entries[index].edge.downcast_ref()
    }

    pub(crate) fn count(&self) -> usize {
        self.entries.len()
    }

    /// Links to the objects whose keys are `wanted`.
    pub(crate) fn links(&self, wanted: impl Fn(u64) -> bool) -> Links {
        self.keys
            .iter()
            .filter(|&(key, _)| wanted(key))
            .filter_map(|(key, index)| {
                let entry = &self.entries[index];
                Some((key, (entry.kind.link)(&*entry.edge)?))
            })
            .collect()
    }

    pub(crate) fn succeed(&mut self) {
        self.succeeded = self.entries.len();
    }
}

impl Drop for Objects {
    fn drop(&mut self) {
        self.entries[self.succeeded..].iter().for_each(|entry| (entry.kind.reset)(&*entry.edge, &self.registry));
        // Under a raised depth limit the table may be the last owner of a long chain. Letting go of owners
        // before what they own frees it link by link, where any other order would recurse.
        if self.heights.all().any(|height| height > Limits::default().depth) {
            let mut entries: Vec<_> = self.heights.all().zip(self.entries.drain(..)).collect();
            entries.sort_unstable_by_key(|&(height, _)| Reverse(height));
        }
    }
}
