//! The table of the shared objects that an encode has written.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::any::Any;

use hashbrown::HashMap;
use typeid::ConstTypeId;

use super::{heights::Heights, keys::ByAddress};
use crate::shape::Shape;

/// The pointer through which an object is being written.
#[derive(Clone, Copy)]
pub struct Identity<'a> {
    pub(crate) address: usize,
    pub(crate) strong: bool,
    /// Makes a weak pointer that pins the address: a temporary object, such as a surrogate's, could otherwise
    /// be freed and its address reused within the message.
    pub(crate) pin: &'a dyn Fn() -> Box<dyn Any>,
}

/// The objects and strings of one encode that later values may refer to.
#[derive(Default)]
pub(crate) struct Identities {
    objects: ByAddress<Written>,
    /// Objects whose address was written as another type first: through an adapter, or as the one
    /// empty allocation that `Arc<str>` and `Arc<[T]>` share.
    retyped: HashMap<(usize, ConstTypeId), Written>,
    pub heights: Heights,
    pub pins: Vec<Box<dyn Any>>,
    /// Indexed like `heights`: whether an object is finished and holds nothing that can change, such as a
    /// cell.
    settled: Vec<bool>,
    /// The finished objects that are not settled.
    changeable: Vec<(usize, &'static Shape)>,
    /// The format's handle for each string of an `intern` field.
    pub strings: HashMap<Box<str>, u64>,
    /// The same for strings behind shared pointers.
    pub shared_strings: HashMap<String, Written>,
}

#[derive(Clone, Copy)]
pub(crate) struct Written {
    pub handle: u64,
    /// Its index among the heights.
    pub index: usize,
    pub shape: &'static Shape,
}

impl Identities {
    /// The handle of the object at `address`, if it has been begun.
    pub(crate) fn handle_of(&self, address: usize) -> Option<u64> {
        self.objects.get(address).map(|written| written.handle)
    }

    /// Forgets the objects that can change, so that a connection scope's next message sends them again.
    pub(crate) fn forget_changeable(&mut self) {
        while let Some((address, shape)) = self.changeable.pop() {
            self.remove(address, shape);
        }
    }

    pub(crate) fn is_settled(&self, index: usize) -> bool {
        if self.changeable.is_empty() { !self.heights.is_open(index) } else { self.settled.get(index) == Some(&true) }
    }

    pub(crate) fn settle(&mut self, written: Written, address: usize, settled: bool) {
        if !settled {
            return self.changeable.push((address, written.shape));
        }
        self.settled.resize(self.settled.len().max(written.index + 1), false);
        self.settled[written.index] = true;
    }

    fn find(&self, address: usize, shape: &Shape) -> Option<Written> {
        let first = self.objects.get(address)?;
        if first.shape.is(shape) { Some(*first) } else { self.retyped.get(&(address, shape.identity)).copied() }
    }

    pub(crate) fn insert(&mut self, address: usize, written: Written) {
        if self.objects.get(address).is_none() {
            self.objects.insert(address, written);
        } else {
            self.retyped.insert((address, written.shape.identity), written);
        }
    }

    pub(crate) fn remove(&mut self, address: usize, shape: &Shape) {
        if self.retyped.remove(&(address, shape.identity)).is_none() {
            self.objects.remove(address);
        }
    }

    /// The object that a pointer can refer to: its own if already written, or else an interned string equal
    /// to `text`.
    pub(crate) fn earlier(
        &mut self,
        identity: Identity<'_>,
        shape: &'static Shape,
        text: Option<&str>,
    ) -> Option<Written> {
        self.find(identity.address, shape).or_else(|| {
            let written = Written { shape, ..*self.shared_strings.get(text?)? };
            self.insert(identity.address, written);
            self.pins.push((identity.pin)());
            Some(written)
        })
    }
}
