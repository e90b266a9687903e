//! Adapters that mirror a field's type: `Option<A>` adapts an `Option<T>`, and so on.

use alloc::boxed::Box;
use core::marker::PhantomData;

use crate::{
    Adapter, Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::{Result, error},
    scalar::Number,
    shape::{Describe, Shape},
};

/// A wire type that borrows its value when encoding and owns it when decoding. `How` picks the codec.
pub struct Lent<'a, T, How>(Held<'a, T>, PhantomData<fn() -> How>);

enum Held<'a, T> {
    Borrowed(&'a T),
    Owned(T),
}

impl<'a, T, How> Lent<'a, T, How> {
    pub(crate) fn borrowed(value: &'a T) -> Self {
        Self(Held::Borrowed(value), PhantomData)
    }

    pub(crate) fn owned(value: T) -> Self {
        Self(Held::Owned(value), PhantomData)
    }

    /// The value to encode. Polywire encodes only what [`Adapter::to_wire`] gave it.
    pub(crate) fn lent(&self) -> Result<&'a T> {
        match self.0 {
            Held::Borrowed(value) => Ok(value),
            Held::Owned(_) => Err(error!(Unsupported, "an adapter's wire value was decoded, and cannot be encoded")),
        }
    }

    pub(crate) fn into_owned(self) -> Result<T> {
        match self.0 {
            Held::Owned(value) => Ok(value),
            Held::Borrowed(_) => {
                Err(error!(Unsupported, "an adapter's wire value only borrows, and cannot be converted back"))
            }
        }
    }
}

/// Implements [`Adapter`] with a [`Lent`] as the wire type.
macro_rules! lend {
    ($([$($generics:tt)*] $adapter:ty => $value:ty, $how:ty $(where [$($bounds:tt)*])?;)*) => {$(
        impl<'a, $($generics)*> $crate::Adapter<'a, $value> for $adapter
        where
            $value: 'a,
            $($($bounds)*)?
        {
            #[doc(hidden)]
            type Wire = $crate::with::Lent<'a, $value, $how>;

            fn to_wire(value: &'a $value) -> $crate::Result<Self::Wire> {
                Ok($crate::with::Lent::borrowed(value))
            }

            fn from_wire(wire: Self::Wire) -> $crate::Result<$value> {
                wire.into_owned()
            }
        }
    )*};
}
pub(crate) use lend;

/// The adapter that changes nothing. In a `with` type, `_` stands for it.
///
/// ```
/// use polywire::{Polywire, with::{AsIs, Ticks}};
/// use std::time::Duration;
///
/// #[derive(Polywire)]
/// struct Lap(#[field(with = (AsIs, Ticks))] (Duration, Duration));
///
/// let time = Duration::from_nanos(199);
/// let back: Lap = polywire::from_slice(&polywire::to_vec(&Lap((time, time)))?)?;
/// assert_eq!(back.0, (time, Duration::from_nanos(100)));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct AsIs;

lend! {
    [T: Encode + Decode<'a>] AsIs => T, AsIs;
}

impl<T: Describe> Describe for Lent<'_, T, AsIs> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<T: Encode> Encode for Lent<'_, T, AsIs> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        self.lent()?.encode(writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        self.lent().is_ok_and(T::is_empty_value)
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Lent<'de, T, AsIs> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode(reader, slot).map(Self::owned)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        T::absent(state).map(Self::owned)
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        T::from_number(number, state).map(Self::owned)
    }
}

impl<'a, T, A: Adapter<'a, T>> Adapter<'a, Option<T>> for Option<A> {
    type Wire = Option<A::Wire>;

    fn to_wire(value: &'a Option<T>) -> Result<Self::Wire> {
        value.as_ref().map(A::to_wire).transpose()
    }

    fn from_wire(wire: Self::Wire) -> Result<Option<T>> {
        wire.map(A::from_wire).transpose()
    }
}

impl<'a, T, A: Adapter<'a, T>> Adapter<'a, Box<T>> for Box<A> {
    type Wire = A::Wire;

    fn to_wire(value: &'a Box<T>) -> Result<Self::Wire> {
        A::to_wire(value)
    }

    fn from_wire(wire: Self::Wire) -> Result<Box<T>> {
        A::from_wire(wire).map(Box::new)
    }
}

impl<'a, T, E, A: Adapter<'a, T>, B: Adapter<'a, E>> Adapter<'a, Result<T, E>> for Result<A, B> {
    type Wire = Result<A::Wire, B::Wire>;

    fn to_wire(value: &'a Result<T, E>) -> Result<Self::Wire> {
        value.as_ref().map_or_else(|error| B::to_wire(error).map(Err), |value| A::to_wire(value).map(Ok))
    }

    fn from_wire(wire: Self::Wire) -> Result<Result<T, E>> {
        wire.map_or_else(|error| B::from_wire(error).map(Err), |value| A::from_wire(value).map(Ok))
    }
}

macro_rules! tuples {
    ($(($($adapter:ident $value:ident $index:tt),+))*) => {$(
        impl<'a, $($value, $adapter: Adapter<'a, $value>),+> Adapter<'a, ($($value,)+)> for ($($adapter,)+) {
            type Wire = ($($adapter::Wire,)+);

            fn to_wire(value: &'a ($($value,)+)) -> Result<Self::Wire> {
                Ok(($($adapter::to_wire(&value.$index)?,)+))
            }

            fn from_wire(wire: Self::Wire) -> Result<($($value,)+)> {
                Ok(($($adapter::from_wire(wire.$index)?,)+))
            }
        }
    )*};
}

tuples!((A T 0) (A T 0, B U 1) (A T 0, B U 1, C V 2) (A T 0, B U 1, C V 2, D W 3));
