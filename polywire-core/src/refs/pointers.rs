//! `Rc`, `Arc` and their weak pointers.

use alloc::{
    rc::{self, Rc},
    sync::{self, Arc},
};

use super::{ArcFamily, Edge, Pointee, PointerFamily, RcFamily, body_shape, encode_shared};
use crate::{
    Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::{Result, error},
    scalar::Number,
    shape::{Caveat, Describe, Form, Shape},
};

/// The shape of the pointer `P`. For a `dyn` target the type tag comes first, and the identity inside it.
const fn shared_shape<P, T: Describe + ?Sized>() -> Shape {
    let form = match T::SHAPE.form {
        Form::Dynamic { .. } if size_of::<&T>() > size_of::<usize>() => Form::Dynamic { shared: true },
        _ => Form::Shared { pointee: T::SHAPE, body: body_shape::<T> },
    };
    Shape::new::<P>(T::SHAPE.name, form)
}

/// The target of a weak pointer that has one.
struct Target<F: PointerFamily, T: ?Sized + 'static>(Edge<F, T>);

impl<F: PointerFamily, T: Describe + ?Sized> Describe for Target<F, T> {
    const SHAPE: &'static Shape = &shared_shape::<F::Strong<T>, T>();
}

impl<F: PointerFamily, T: Encode + ?Sized> Encode for Target<F, T> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        match &self.0 {
            Edge::Strong(pointer) => encode_shared::<F, T, T, W>(pointer, pointer, false, writer, slot),
            Edge::Unfinished(_) => Err(error!(Cycle, "the target of a weak pointer is not built yet")),
        }
    }
}

impl<'de, F: PointerFamily, T: Pointee<'de> + ?Sized> Decode<'de> for Target<F, T> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode_shared(reader, slot, false).map(Self)
    }
}

macro_rules! shared_pointers {
    ($($family:ident: $strong:ident, $module:ident;)*) => {$(
        impl<T: Describe + ?Sized> Describe for $strong<T> {
            const SHAPE: &'static Shape = &shared_shape::<Self, T>();
            const BORROWS: bool = T::BORROWS;
        }

        impl<T: Encode + ?Sized + 'static> Encode for $strong<T> {
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                encode_shared::<$family, T, T, W>(self, self, true, writer, slot)
            }
        }

        impl<'de, T: Pointee<'de> + ?Sized + 'static> Decode<'de> for $strong<T> {
            fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                T::decode_shared::<$family, R>(reader, slot, true)?.into_strong(T::SHAPE)
            }

            fn absent(state: &mut ReadState) -> Result<Self> {
                state.budget.charge(2 * size_of::<usize>())?;
                T::absent_boxed(state).map(Self::from)
            }

            fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
                state.budget.charge(2 * size_of::<usize>())?;
                T::boxed_from_number(number, state).map(Self::from)
            }
        }

        impl<T: Describe + ?Sized + 'static> Describe for $module::Weak<T> {
            const SHAPE: &'static Shape = &Shape::new::<Self>("Weak", Form::Same(Option::<Target<$family, T>>::SHAPE))
                .with_caveat(Caveat::Weak);
        }

        impl<T: Encode + ?Sized + 'static> Encode for $module::Weak<T> {
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                let target = self.upgrade().map(|pointer| Target::<$family, T>(Edge::Strong(pointer)));
                if let Some(meter) = writer.meter().filter(|_| target.is_none() && size_of::<&T>() > size_of::<usize>()) {
                    // A dangling pointer to a slice or a `dyn Trait` is made from a real object.
                    meter.charge(2 * size_of::<usize>() + size_of::<Self>());
                }
                if target.is_none() && !T::NULLABLE && !self.is_empty_value() {
                    return writer.expired::<Target<$family, T>>(slot, self.as_ptr().cast::<()>().addr());
                }
                // Its target may be gone by the next message of a connection scope.
                writer.state().changeable_reads += usize::from(target.is_some());
                target.encode(writer, slot)
            }

            fn is_empty_value(&self) -> bool {
                self.as_ptr().cast::<()>() == $module::Weak::new().as_ptr()
            }
        }

        impl<'de, T: Pointee<'de> + ?Sized + 'static> Decode<'de> for $module::Weak<T> {
            fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                match Option::<Target<$family, T>>::decode(reader, slot)? {
                    Some(Target(edge)) => Ok(edge.into_weak()),
                    None => Self::absent(reader.state()),
                }
            }

            fn absent(state: &mut ReadState) -> Result<Self> {
                T::dangling::<$family>(state)
            }
        }
    )*};
}

shared_pointers! {
    RcFamily: Rc, rc;
    ArcFamily: Arc, sync;
}
