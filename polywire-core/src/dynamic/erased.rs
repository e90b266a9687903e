//! A registered type's codecs, with the type erased.

use alloc::{
    boxed::Box,
    rc::{self, Rc},
    sync::{self, Arc},
    vec::Vec,
};
use core::any::{Any, TypeId};

use super::{Erased, PointerKind, Registered};
use crate::{
    DecodeOwned, Encode,
    codec::{
        Reader, Writer,
        large::{OnHeap, is_large},
    },
    error::{Result, error},
    refs::{ArcFamily, Edge, Identity, PointerFamily, RcFamily, body_shape, decode_object, encode_object},
    shape::{Describe, Form, Shape},
};

/// The unsizing coercions from `T` to `D`, which only code that names both can make.
#[allow(missing_docs)]
pub struct Coercions<T, D: ?Sized> {
    pub boxed: fn(Box<T>) -> Box<D>,
    pub rc: fn(Rc<T>) -> Rc<D>,
    pub rc_weak: fn(rc::Weak<T>) -> rc::Weak<D>,
    pub arc: fn(Arc<T>) -> Arc<D>,
    pub arc_weak: fn(sync::Weak<T>) -> sync::Weak<D>,
}

impl Registered {
    pub(crate) fn new<T: Describe + 'static, D: ?Sized + 'static>(to: Coercions<T, D>, formats: Vec<Erased>) -> Self {
        let coerce = move |any: Box<dyn Any>| {
            any.downcast::<T>()
                .map(|value| Box::new((to.boxed)(value)) as Box<dyn Any>)
                .or_else(|any| coerce_edge::<RcFamily, T, D>(any, to.rc, to.rc_weak))
                .or_else(|any| coerce_edge::<ArcFamily, T, D>(any, to.arc, to.arc_weak))
                .ok()
        };
        let dangling = |atomic: bool| -> Box<dyn Any> {
            if atomic {
                Box::new(Edge::<ArcFamily, T>::Unfinished(sync::Weak::new()))
            } else {
                Box::new(Edge::<RcFamily, T>::Unfinished(rc::Weak::new()))
            }
        };
        Self { concrete: TypeId::of::<T>(), shape: T::SHAPE, formats, coerce: Box::new(coerce), dangling }
    }
}

fn coerce_edge<F: PointerFamily, T: 'static, D: ?Sized + 'static>(
    any: Box<dyn Any>,
    strong: fn(F::Strong<T>) -> F::Strong<D>,
    weak: fn(F::Weak<T>) -> F::Weak<D>,
) -> Result<Box<dyn Any>, Box<dyn Any>> {
    Ok(Box::new(match *any.downcast::<Edge<F, T>>()? {
        Edge::Strong(pointer) => Edge::<F, D>::Strong(strong(pointer)),
        Edge::Unfinished(pointer) => Edge::Unfinished(weak(pointer)),
    }))
}

/// A `T` as the target of a shared pointer. Its type tag is written first, so that references to it have the
/// tag too.
struct SharedTarget<V>(V);

impl<T: Describe> Describe for SharedTarget<(&T, Identity<'_>)> {
    const SHAPE: &'static Shape = shared_shape::<T>();
}

impl<T: Encode> Encode for SharedTarget<(&T, Identity<'_>)> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let (value, identity) = self.0;
        encode_object(value, writer, slot, identity)
    }
}

struct Pointer<F: PointerFamily, T: 'static, const STRONG: bool>(Edge<F, T>);

impl<F: PointerFamily, T: Describe, const STRONG: bool> Describe for Pointer<F, T, STRONG> {
    const SHAPE: &'static Shape = shared_shape::<T>();
}

impl<'de, F: PointerFamily, T: DecodeOwned, const STRONG: bool> crate::Decode<'de> for Pointer<F, T, STRONG> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        decode_object(reader, slot, STRONG).map(Self)
    }
}

const fn shared_shape<T: Describe>() -> &'static Shape {
    &const { Shape::new::<Rc<T>>(T::SHAPE.name, Form::Shared { pointee: T::SHAPE, body: body_shape::<T> }) }
}

/// The body of a format's erased encoder.
pub(crate) fn encode_erased<T: Encode + 'static, W: Writer>(
    writer: &mut W,
    slot: W::Slot,
    value: &dyn Any,
    identity: Option<Identity<'_>>,
) -> Result<()> {
    let value = value.downcast_ref::<T>().ok_or_else(|| error!(UnknownType, "the value is no `{}`", T::SHAPE.name))?;
    match identity {
        Some(identity) => writer.typed(slot, &SharedTarget((value, identity))),
        None => writer.typed(slot, value),
    }
}

/// The body of a format's erased decoder. The result holds a `T`, or an `Edge` to one.
pub(crate) fn decode_erased<'de, T: DecodeOwned + 'static, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    kind: PointerKind,
) -> Result<Box<dyn Any>> {
    fn edge<'de, F: PointerFamily, T: DecodeOwned + 'static, R: Reader<'de>, const STRONG: bool>(
        reader: &mut R,
        slot: R::Slot,
    ) -> Result<Box<dyn Any>> {
        Ok(Box::new(reader.typed::<Pointer<F, T, STRONG>>(slot)?.0))
    }
    match kind {
        PointerKind::Boxed => {
            reader.state().budget.charge(size_of::<T>())?;
            if const { is_large::<T>() } {
                Ok(reader.typed::<OnHeap<T>>(slot)?.0)
            } else {
                Ok(Box::new(reader.typed::<T>(slot)?))
            }
        }
        PointerKind::Shared { atomic: false, strong: true } => edge::<RcFamily, T, R, true>(reader, slot),
        PointerKind::Shared { atomic: false, strong: false } => edge::<RcFamily, T, R, false>(reader, slot),
        PointerKind::Shared { atomic: true, strong: true } => edge::<ArcFamily, T, R, true>(reader, slot),
        PointerKind::Shared { atomic: true, strong: false } => edge::<ArcFamily, T, R, false>(reader, slot),
    }
}
