//! `Rc` and `Arc` of an adapter, which adapt the target and keep the pointer's identity.

use alloc::{rc::Rc, sync::Arc};
use core::marker::PhantomData;

use super::{Lent, lend};
use crate::{
    Adapter, Decode, Encode,
    codec::{
        ReadState, Reader, Writer,
        derived::{Adapt, adapt_ref},
    },
    error::Result,
    refs::{ArcFamily, RcFamily, body_shape, decode_whole, encode_shared},
    shape::{Describe, Form, Shape},
};

/// The codec of a shared pointer whose target goes through `A`.
pub struct Behind<A>(A);

/// The target, with a shape of its own: under another adapter it is another object on the wire.
struct Target<'a, A, T>(&'a T, PhantomData<fn() -> A>);

impl<'a, A: Adapter<'a, T>, T> Describe for Target<'a, A, T> {
    const SHAPE: &'static Shape = &Shape::same::<Self>(A::Wire::SHAPE);
}

impl<'a, A: Adapter<'a, T>, T> Encode for Target<'a, A, T> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        if let Some(meter) = writer.meter() {
            meter.pointer(Self::SHAPE, size_of::<T>());
        }
        adapt_ref::<A, T>(self.0).encode(writer, slot)
    }
}

macro_rules! shared_mirrors {
    ($($pointer:ident: $family:ident),*) => {$(
        impl<'a, T: 'static, A: Adapter<'a, T>> Describe for Lent<'a, $pointer<T>, Behind<A>> {
            const SHAPE: &'static Shape = &Shape::new::<Self>(
                A::Wire::SHAPE.name,
                Form::Shared { pointee: Target::<A, T>::SHAPE, body: body_shape::<Target<A, T>> },
            );
        }

        impl<'a, T: 'static, A: Adapter<'a, T>> Encode for Lent<'a, $pointer<T>, Behind<A>> {
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                let pointer = self.lent()?;
                encode_shared::<$family, T, _, W>(pointer, &Target::<A, T>(pointer, PhantomData), true, writer, slot)
            }
        }

        impl<'de, T: 'static, A: Adapter<'de, T>> Decode<'de> for Lent<'de, $pointer<T>, Behind<A>> {
            fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                let share = |body: Adapt<'de, A, T>| $pointer::new(body.0);
                decode_whole::<$family, T, Target<A, T>, _, R>(reader, slot, true, share)?.into_strong(Self::SHAPE).map(Self::owned)
            }

            fn absent(state: &mut ReadState) -> Result<Self> {
                state.budget.depth.watch_stack()?;
                state.budget.charge(size_of::<(T, [usize; 2])>())?;
                Adapt::<A, T>::absent(state).map(|body| Self::owned($pointer::new(body.0)))
            }
        }

        lend! {
            [T: 'static, A: Adapter<'a, T>] $pointer<A> => $pointer<T>, Behind<A>;
        }
    )*};
}

shared_mirrors!(Rc: RcFamily, Arc: ArcFamily);
