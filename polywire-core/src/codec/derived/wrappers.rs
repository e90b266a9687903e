//! Wrappers that give a field another codec: `with`, `intern` and `dense`.

use alloc::{
    borrow::{Cow, ToOwned},
    boxed::Box,
    collections::VecDeque,
    vec::Vec,
};
use core::marker::PhantomData;

use super::has_empty;
use crate::{
    Adapter, Decode, Encode,
    codec::{
        ReadState, Reader, Seq, Writer,
        large::{guard_read, guard_state, guard_write},
    },
    error::Result,
    scalar::{Number, Scalar},
    shape::{Caveat, Describe, Form, SeqKind, Shape},
};

/// A `T` to be written through the adapter `A`.
pub struct AdaptRef<'a, A, T>(&'a T, PhantomData<fn() -> A>);

/// A `T` that was read through the adapter `A`.
pub struct Adapt<'a, A, T>(pub T, PhantomData<fn(&'a ()) -> A>);

/// Wraps a value for writing.
#[inline]
pub fn adapt_ref<'a, A: Adapter<'a, T>, T>(value: &'a T) -> AdaptRef<'a, A, T> {
    AdaptRef(value, PhantomData)
}

/// Wraps a default value for reading.
#[inline]
pub fn adapt<'a, A, T>(value: T) -> Adapt<'a, A, T> {
    Adapt(value, PhantomData)
}

impl<'a, A: Adapter<'a, T>, T> Describe for AdaptRef<'a, A, T> {
    const SHAPE: &'static Shape = A::Wire::SHAPE;
}

impl<'a, A: Adapter<'a, T>, T> Encode for AdaptRef<'a, A, T> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        guard_write::<A::Wire, _, _>(writer, |writer| A::to_wire(self.0)?.encode(writer, slot))
    }

    fn is_empty_value(&self) -> bool {
        super::guard_empty::<A::Wire>(|| A::to_wire(self.0).is_ok_and(|wire| wire.is_empty_value()))
    }
}

impl<'a, A: Adapter<'a, T>, T> Describe for Adapt<'a, A, T> {
    const SHAPE: &'static Shape = &Shape::same::<Self>(A::Wire::SHAPE).with_caveat(Caveat::Adapted(has_empty::<Self>));
}

impl<'de, A: Adapter<'de, T>, T> Decode<'de> for Adapt<'de, A, T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        guard_read::<A::Wire, _, _>(reader, |reader| A::from_wire(Decode::decode(reader, slot)?).map(adapt))
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        // An empty wire value that the adapter refuses means that the type has no empty value.
        guard_state::<A::Wire, _>(state, |state| {
            A::from_wire(Decode::absent(state)?).map(adapt).map_err(|_| crate::codec::missing())
        })
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        A::from_wire(Decode::from_number(number, state)?).map(adapt)
    }
}

/// The adapter that a `Cow<'static, _>` field gets, so that it decodes from input of any lifetime.
pub struct Owning;

impl<'a, B: ToOwned + ?Sized> Adapter<'a, Cow<'static, B>> for Owning
where
    Cow<'a, B>: Encode + Decode<'a>,
{
    type Wire = Cow<'a, B>;

    #[inline]
    fn to_wire(value: &'a Cow<'static, B>) -> Result<Self::Wire> {
        Ok(Cow::Borrowed(value))
    }

    #[inline]
    fn from_wire(wire: Self::Wire) -> Result<Cow<'static, B>> {
        Ok(Cow::Owned(wire.into_owned()))
    }
}

/// A field with `intern`.
pub struct Interned<'a, T: ?Sized>(pub &'a T);

impl<T: Describe + ?Sized> Describe for Interned<'_, T> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<T: Encode + ?Sized> Encode for Interned<'_, T> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let outer = core::mem::replace(&mut writer.state().interning, true);
        self.0.encode(writer, slot)?;
        writer.state().interning = outer;
        Ok(())
    }

    fn is_empty_value(&self) -> bool {
        self.0.is_empty_value()
    }
}

/// A field with `dense`.
pub struct Dense<'a, T: ?Sized>(pub &'a T);

impl<T: Describe + ?Sized> Describe for Dense<'_, T> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<T: DenseSequence + ?Sized> Encode for Dense<'_, T> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        self.0.encode_dense(writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        self.0.is_empty_value()
    }
}

/// A type that a `dense` field may have.
#[diagnostic::on_unimplemented(
    message = "`dense` needs a sequence of fixed-width primitives, and `{Self}` is none",
    note = "use a `Vec`, `VecDeque`, slice or array of integers, floats, `bool` or `char`, or remove `dense`"
)]
pub trait DenseSequence: Encode {
    /// Writes it as one block.
    fn encode_dense<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()>;
}

/// The items that a dense block may hold.
#[diagnostic::on_unimplemented(
    message = "`dense` needs fixed-width primitives, and `{Self}` is none",
    note = "use integers, floats, `bool` or `char`, or remove `dense`"
)]
pub trait DenseItem: Scalar + Encode {}

macro_rules! dense_items {
    ($($type:ty),*) => {$(impl DenseItem for $type {})*};
}

dense_items!(bool, char, f32, f64, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

pub(crate) fn encode_dense<C: Describe + ?Sized, N: DenseItem, W: Writer>(
    runs: [&[N]; 2],
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    let kind = if let Form::Seq(kind, _) = C::SHAPE.resolved().form { kind } else { SeqKind::List };
    writer.state().depth.allow(1)?;
    writer.dense(slot, Seq::new(kind, runs[0].len() + runs[1].len()), runs.into_iter())
}

macro_rules! dense_sequences {
    ($([$($generics:tt)*] $type:ty, |$this:ident| $runs:expr;)*) => {$(
        impl<N: DenseItem, $($generics)*> DenseSequence for $type {
            #[inline]
            fn encode_dense<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                let $this = self;
                encode_dense::<Self, N, W>($runs, writer, slot)
            }
        }
    )*};
}

dense_sequences! {
    [] [N], |items| [items, &[]];
    [const LEN: usize] [N; LEN], |items| [items, &[]];
    [] Vec<N>, |items| [items, &[]];
    [] Cow<'_, [N]>, |items| [items, &[]];
    [] VecDeque<N>, |items| items.as_slices().into();
}

impl<T: DenseSequence + ?Sized> DenseSequence for &T {
    fn encode_dense<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        T::encode_dense(self, writer, slot)
    }
}

impl<T: DenseSequence + ?Sized> DenseSequence for Box<T> {
    fn encode_dense<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        T::encode_dense(self, writer, slot)
    }
}

impl<T: DenseSequence> DenseSequence for Option<T> {
    fn encode_dense<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        self.as_ref().map(Dense).encode(writer, slot)
    }
}
