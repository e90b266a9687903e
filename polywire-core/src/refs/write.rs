//! Writes each shared object once, and references to it after that.

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;

use super::{Identity, Objects, PointerFamily, Written, address_of, strong_cycle};
use crate::{
    Encode,
    codec::{
        Writer,
        derived::{Validation, Wrap},
    },
    error::{Result, error},
    shape::{Describe, Form, Shape},
};

/// Writes `body`, which is the pointer's target or stands for it, with the identity of `pointer`.
pub(crate) fn encode_shared<F: PointerFamily, T: ?Sized + 'static, B: Encode + ?Sized, W: Writer>(
    pointer: &F::Strong<T>,
    body: &B,
    strong: bool,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    let pin = || Box::new(F::downgrade(pointer)) as Box<dyn Any>;
    let identity = Identity { address: address_of::<T>(pointer), strong, pin: &pin };
    match body.encode_shared_dyn(writer, slot, identity) {
        Some(result) => result,
        None => encode_object(body, writer, slot, identity),
    }
}

/// The shape of what is written for a shared `T`.
pub(crate) fn body_shape<T: Describe + ?Sized>() -> &'static Shape {
    if T::SHAPE.has_identity() { Wrap::<&T>::SHAPE } else { T::SHAPE }
}

/// Writes the object, or a reference if it has been begun.
pub(crate) fn encode_object<T: Encode + ?Sized, W: Writer>(
    value: &T,
    writer: &mut W,
    slot: W::Slot,
    identity: Identity<'_>,
) -> Result<()> {
    let state = writer.state();
    // A pointer may lead to the whole graph, which each of its nodes would then read back.
    if state.validation == Validation::ReadingBack && !is_text(T::SHAPE) {
        return Err(error!(Unsupported, "a shared object is not read back"));
    }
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
    if let Some(meter) = writer.meter() {
        // A slice or a string is first read as a vector.
        let size = if size_of::<&T>() == size_of::<usize>() { size_of_val(value) } else { size_of::<Vec<u8>>() };
        meter.shared(T::SHAPE, size, Objects::ENTRY_COST);
    }
    let (handle, slot) = writer.define(slot, identity.address)?;
    let written = Written { handle, index, shape: T::SHAPE };
    let state = writer.state();
    state.identities().insert(identity.address, written);
    // Interning the string too would make a reference to a reference, which no format allows.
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

/// Refuses a pointer from inside an object to that object, unless the cycle can be decoded.
fn check_cycle(shape: &'static Shape, strong: bool, sized: bool) -> Result<()> {
    match (strong, shape.form) {
        (true, Form::Cell(content)) if content.may_be_empty() => Ok(()),
        (true, _) => Err(strong_cycle(shape)),
        (false, _) if sized => Ok(()),
        (false, _) => Err(error!(Cycle, "a shared slice cannot hold a `Weak` to itself; share a `Vec`")),
    }
}
