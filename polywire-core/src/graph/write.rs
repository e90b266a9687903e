//! Writes each shared object once, and references to it after that.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::any::Any;

use hashbrown::HashMap;

use super::{Family, family::address_of};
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
        let pin = || Box::new(F::downgrade(pointer)) as Box<dyn Any>;
        T::encode_shared(pointer, writer, slot, Identity { address: address_of::<T>(pointer), strong, pin: &pin })
    }
}

/// What one encode has written that it may refer back to.
#[derive(Default)]
pub(crate) struct Identities {
    objects: HashMap<usize, Written>,
    pins: Vec<Box<dyn Any>>,
    /// The format's handle for each string of an `intern` field.
    pub strings: HashMap<Box<str>, u64>,
    /// The same for strings behind shared pointers, by the address of the first.
    shared_strings: HashMap<String, usize>,
}

#[derive(Clone, Copy)]
struct Written {
    handle: u64,
    /// `None` while its body is being written.
    height: Option<u32>,
}

impl Identities {
    /// The handle of the object at `address`, if it has been begun.
    pub(crate) fn handle_of(&self, address: usize) -> Option<u64> {
        self.objects.get(&address).map(|written| written.handle)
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
    let interning = state.interning;
    let mut address = identity.address;
    if let Some(text) = value.as_shared_text().filter(|_| interning && W::REFERENCES) {
        address = *state.identities().shared_strings.entry_ref(text).or_insert(address);
    }
    if let Some(written) = state.identities().objects.get(&address).copied() {
        match written.height {
            Some(height) if identity.strong => state.depth.refer(height)?,
            // Refuse what could not be read back.
            None if !W::REFERENCES => {
                return Err(error!(Cycle, "the {} format has no references to write a cycle with", W::NAME));
            }
            None if identity.strong && !matches!(T::SHAPE.form, Form::Cell(_)) => return Err(strong_cycle(T::SHAPE)),
            _ => {}
        }
        return writer.reference(slot, written.handle);
    }

    state.depth.watch_stack()?;
    let outer = state.depth.begin_object();
    let (handle, slot) = writer.define(slot, address)?;
    let state = writer.state();
    state.identities().objects.insert(address, Written { handle, height: None });
    // The pointer already stands for the string, and a reference cannot lead to a reference.
    state.interning = interning && !is_text(T::SHAPE);
    // Without the wrapper, a second pointer to the inner object would look like one to this.
    if T::SHAPE.has_identity() { Wrap(value).encode(writer, slot) } else { value.encode(writer, slot) }?;

    let state = writer.state();
    state.interning = interning;
    let height = Some(state.depth.height(outer));
    let identities = state.identities();
    if W::REFERENCES {
        identities.objects.insert(address, Written { handle, height });
        identities.pins.push((identity.pin)());
    } else {
        identities.objects.remove(&address);
    }
    Ok(())
}

fn is_text(shape: &'static Shape) -> bool {
    match shape.resolved().form {
        Form::Option(inner) => matches!(inner().resolved().form, Form::Str),
        form => matches!(form, Form::Str),
    }
}

#[cold]
pub(super) fn strong_cycle(shape: &Shape) -> Error {
    error!(
        Cycle,
        "a `{}` owns itself; make one pointer `Weak`, or put it in a `RefCell`, `Mutex` or `RwLock` and give it an empty value",
        shape.name
    )
}
