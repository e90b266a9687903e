//! Writes each shared object once, and references to it after that.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::any::Any;

use hashbrown::HashMap;
use typeid::ConstTypeId;

use super::{Family, family::address_of, heights::Heights, keys::ByAddress};
use crate::{
    Encode,
    codec::Writer,
    error::{Error, Result, error},
    shape::{Describe, Form, Shape},
    types::Wrap,
};

/// The pointer through which an object is being written.
#[derive(Clone, Copy)]
pub struct Identity<'a> {
    address: usize,
    strong: bool,
    /// Makes a weak pointer, so that a surrogate's object cannot be freed and its address reused.
    pin: &'a dyn Fn() -> Box<dyn Any>,
}

impl Identity<'_> {
    pub(crate) fn encode<F: Family, T: Encode + ?Sized + 'static, W: Writer>(
        pointer: &F::Strong<T>,
        strong: bool,
        writer: &mut W,
        slot: W::Slot,
    ) -> Result<()> {
        Self::encode_as::<F, T, T, W>(pointer, pointer, strong, writer, slot)
    }

    /// Writes `body` with the identity of `pointer`.
    pub(crate) fn encode_as<F: Family, T: ?Sized + 'static, B: Encode + ?Sized, W: Writer>(
        pointer: &F::Strong<T>,
        body: &B,
        strong: bool,
        writer: &mut W,
        slot: W::Slot,
    ) -> Result<()> {
        let pin = || Box::new(F::downgrade(pointer)) as Box<dyn Any>;
        body.encode_shared(writer, slot, Identity { address: address_of::<T>(pointer), strong, pin: &pin })
    }
}

/// What one encode has written that it may refer back to.
#[derive(Default)]
pub(crate) struct Identities {
    objects: ByAddress<Written>,
    /// Objects whose address was written as another type first: through an adapter, or as the one
    /// empty allocation that `Arc<str>` and `Arc<[T]>` share.
    retyped: HashMap<(usize, ConstTypeId), Written>,
    heights: Heights,
    pins: Vec<Box<dyn Any>>,
    /// Indexed like the heights: whether an object is finished and leads to nothing that can change.
    settled: Vec<bool>,
    /// The finished objects that are not settled.
    changeable: Vec<(usize, &'static Shape)>,
    /// The format's handle for each string of an `intern` field.
    pub strings: HashMap<Box<str>, u64>,
    /// The same for strings behind shared pointers.
    shared_strings: HashMap<String, Written>,
}

#[derive(Clone, Copy)]
struct Written {
    handle: u64,
    /// Its index among the heights.
    index: usize,
    shape: &'static Shape,
}

impl Identities {
    /// The handle of the object at `address`, if it has been begun.
    pub(crate) fn handle_of(&self, address: usize) -> Option<u64> {
        self.objects.get(&address).map(|written| written.handle)
    }

    /// Keeps only what a later message may refer to without going stale.
    pub(crate) fn forget_changeable(&mut self) {
        while let Some((address, shape)) = self.changeable.pop() {
            self.remove(address, shape);
        }
    }

    fn is_settled(&self, index: usize) -> bool {
        if self.changeable.is_empty() { !self.heights.is_open(index) } else { self.settled.get(index) == Some(&true) }
    }

    fn settle(&mut self, written: Written, address: usize, settled: bool) {
        if !settled {
            return self.changeable.push((address, written.shape));
        }
        self.settled.resize(self.settled.len().max(written.index + 1), false);
        self.settled[written.index] = true;
    }

    fn find(&self, address: usize, shape: &Shape) -> Option<Written> {
        let first = self.objects.get(&address)?;
        if first.shape.is(shape) { Some(*first) } else { self.retyped.get(&(address, shape.identity)).copied() }
    }

    fn insert(&mut self, address: usize, written: Written) {
        if self.objects.try_insert(address, written).is_err() {
            self.retyped.insert((address, written.shape.identity), written);
        }
    }

    fn remove(&mut self, address: usize, shape: &Shape) {
        if self.retyped.remove(&(address, shape.identity)).is_none() {
            self.objects.remove(&address);
        }
    }

    /// What a pointer can be written as a reference to: its own object, or else an equal `text`.
    fn earlier(&mut self, identity: Identity<'_>, shape: &'static Shape, text: Option<&str>) -> Option<Written> {
        self.find(identity.address, shape).or_else(|| {
            let written = Written { shape, ..*self.shared_strings.get(text?)? };
            self.insert(identity.address, written);
            self.pins.push((identity.pin)());
            Some(written)
        })
    }
}

/// The shape of what is written for a shared `T`.
pub(crate) fn body_shape<T: Describe + ?Sized>() -> &'static Shape {
    if T::SHAPE.has_identity() { Wrap::<&T>::SHAPE } else { T::SHAPE }
}

pub(crate) fn encode_object<T: Encode + ?Sized, W: Writer>(
    value: &T,
    writer: &mut W,
    slot: W::Slot,
    identity: Identity<'_>,
) -> Result<()> {
    let state = writer.state();
    let (interning, changeable_before) = (state.interning, state.changeable_reads);
    let text = value.as_shared_text().filter(|_| interning && W::REFERENCES);
    let (identities, depth) = state.identities_and_depth();
    if let Some(written) = identities.earlier(identity, T::SHAPE, text) {
        if !W::REFERENCES {
            return Err(error!(Cycle, "the {} format has no references to write a cycle with", W::NAME));
        }
        if identities.heights.is_open(written.index) {
            check_cycle(T::SHAPE, identity.strong, size_of::<&T>() == size_of::<usize>())?;
        }
        if identity.strong {
            identities.heights.refer(written.index, depth)?;
        }
        let settled = identities.is_settled(written.index);
        state.changeable_reads += usize::from(!settled);
        return writer.reference(slot, written.handle);
    }

    depth.watch_stack()?;
    let index = if W::REFERENCES { identities.heights.begin(identity.strong, depth) } else { 0 };
    let (handle, slot) = writer.define(slot, identity.address)?;
    let written = Written { handle, index, shape: T::SHAPE };
    let state = writer.state();
    state.identities().insert(identity.address, written);
    // The pointer already stands for the string, and a reference cannot lead to a reference.
    state.interning = interning && !is_text(T::SHAPE);
    // Without the wrapper, a second pointer to the inner object would look like one to this.
    if T::SHAPE.has_identity() { Wrap(value).encode(writer, slot) } else { value.encode(writer, slot) }?;

    let state = writer.state();
    state.interning = interning;
    let settled = state.changeable_reads == changeable_before;
    let (identities, depth) = state.identities_and_depth();
    if !W::REFERENCES {
        identities.remove(identity.address, T::SHAPE);
        return Ok(());
    }
    identities.settle(written, identity.address, settled);
    identities.shared_strings.extend(text.map(|text| (text.into(), written)));
    identities.pins.push((identity.pin)());
    identities.heights.end(depth)
}

fn is_text(shape: &'static Shape) -> bool {
    match shape.resolved().form {
        Form::Option(inner) => matches!(inner().resolved().form, Form::Str),
        form => matches!(form, Form::Str),
    }
}

/// Refuses a pointer to an object from inside it, unless that can be read back.
fn check_cycle(shape: &'static Shape, strong: bool, sized: bool) -> Result<()> {
    match (strong, shape.form) {
        (true, Form::Cell(content)) if content.may_be_empty() => Ok(()),
        (true, _) => Err(strong_cycle(shape)),
        (false, _) if sized => Ok(()),
        (false, _) => Err(error!(Cycle, "a shared slice cannot hold a `Weak` to itself; share a `Vec`")),
    }
}

#[cold]
pub(super) fn strong_cycle(shape: &Shape) -> Error {
    error!(
        Cycle,
        "a `{}` owns itself; make one pointer `Weak`, or point at a `RefCell`, `Mutex` or `RwLock` whose content has an empty value",
        shape.name
    )
}
