//! Values and places without their type, so that the code around a codec, such as a message's header or a slow
//! path, is compiled once and not once for each type.

#![allow(unsafe_code)]

use core::{marker::PhantomData, mem::transmute};

use super::{AbsentFn, Encode, ReadState, Writer};
use crate::{
    buffer::{Filled, Place},
    error::{Result, or_return},
    shape::{Describe, Shape},
};

/// A value that a `W` can write.
pub(crate) trait AnyValue<W: Writer> {
    fn encode_any(&self, writer: &mut W, slot: W::Slot) -> Result<()>;
}

impl<T: Encode + ?Sized, W: Writer> AnyValue<W> for &T {
    fn encode_any(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        T::encode(self, writer, slot)
    }
}

/// The arguments of a decoding function, which may borrow for any `'a`. The second parameter only
/// tells the compiler that `Self` outlives `'a`.
pub(crate) trait Arguments<'a, Outlives = &'a Self> {
    type Reader;
    type Slot;
}

type ReaderOf<'a, A> = <A as Arguments<'a>>::Reader;
type SlotOf<'a, A> = <A as Arguments<'a>>::Slot;
type DecodeFn<A, T> = for<'a, 'p> fn(&mut ReaderOf<'a, A>, SlotOf<'a, A>, Place<'p, T>) -> Result<Filled<'p>>;
type ErasedDecodeFn<A> = for<'a, 'p> unsafe fn(&mut ReaderOf<'a, A>, SlotOf<'a, A>, Room<'p>) -> Result<Filled<'p>>;
type AbsentIntoFn<T> = for<'p> fn(AbsentFn<T>, &mut ReadState, Place<'p, T>) -> Result<Filled<'p>>;
type ErasedAbsentIntoFn = for<'p> unsafe fn(ErasedAbsentFn, &mut ReadState, Room<'p>) -> Result<Filled<'p>>;
type ErasedAbsentFn = unsafe fn();

/// A [`Place`] of any type. Both are one thin pointer, so a function that takes one can be called with the other.
#[repr(transparent)]
struct Room<'p>(*mut (), PhantomData<Filled<'p>>);

/// The functions of one type, which each take a room for that type.
struct Table<A: for<'a> Arguments<'a>> {
    shape: &'static Shape,
    nullable: bool,
    decode: ErasedDecodeFn<A>,
    absent_into: ErasedAbsentIntoFn,
    drop: unsafe fn(*mut ()),
}

/// How an [`AnyPlace`] decodes a `T`. Make it in a `const` block.
pub(crate) struct Decoder<A: for<'a> Arguments<'a>, T>(Table<A>, PhantomData<fn(T) -> T>);

impl<A: for<'a> Arguments<'a>, T: Describe> Decoder<A, T> {
    pub(crate) const fn new(decode: DecodeFn<A, T>) -> Self {
        // SAFETY: each signature changes only in what a thin pointer or a function pointer leads to, which
        // keeps its ABI. `AnyPlace::new` sees to it that the arguments are those of a `T`.
        let table = unsafe {
            Table {
                shape: T::SHAPE,
                nullable: T::NULLABLE,
                decode: transmute::<DecodeFn<A, T>, ErasedDecodeFn<A>>(decode),
                absent_into: transmute::<AbsentIntoFn<T>, ErasedAbsentIntoFn>(absent_into),
                drop: transmute::<unsafe fn(*mut T), unsafe fn(*mut ())>(core::ptr::drop_in_place),
            }
        };
        Self(table, PhantomData)
    }
}

fn absent_into<'p, T>(absent: AbsentFn<T>, state: &mut ReadState, place: Place<'p, T>) -> Result<Filled<'p>> {
    place.take(absent(state))
}

/// A [`Place`], with the means to decode into it and to fill it with its absent value.
pub(crate) struct AnyPlace<'t, 'p, A: for<'a> Arguments<'a>> {
    room: Room<'p>,
    table: &'t Table<A>,
    absent: ErasedAbsentFn,
}

impl<'t, 'p, A: for<'a> Arguments<'a>> AnyPlace<'t, 'p, A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new<T>(place: Place<'p, T>, absent: AbsentFn<T>, decoder: &'t Decoder<A, T>) -> Self {
        // SAFETY: a place is one thin pointer, and `absent` is called only under its own type again.
        unsafe {
            let room = transmute::<Place<'p, T>, Room<'p>>(place);
            Self { room, table: &decoder.0, absent: transmute::<AbsentFn<T>, ErasedAbsentFn>(absent) }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shape(&self) -> &'static Shape {
        self.table.shape
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_nullable(&self) -> bool {
        self.table.nullable
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decode<'a>(self, reader: &mut ReaderOf<'a, A>, slot: SlotOf<'a, A>) -> Result<Filled<'p>> {
        // SAFETY: the room and the table are for one type.
        unsafe { (self.table.decode)(reader, slot, self.room) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn absent(self, state: &mut ReadState) -> Result<Filled<'p>> {
        // SAFETY: the room, the table and `absent` are for one type.
        unsafe { (self.table.absent_into)(self.absent, state, self.room) }
    }

    /// As [`Place::fill_and_check`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_and_check<C, R>(
        self,
        context: &mut C,
        fill: impl FnOnce(&mut C, Self) -> Result<Filled<'p>>,
        check: impl FnOnce(&mut C) -> Result<R>,
    ) -> Result<(Filled<'p>, R)> {
        let (value, table) = (self.room.0, self.table);
        let filled = or_return!(fill(context, self));
        match check(context) {
            Ok(outcome) => Ok((filled, outcome)),
            Err(error) => {
                // SAFETY: `filled` is the only proof that the room holds a value, and it is not returned.
                unsafe { (table.drop)(value) };
                Err(error)
            }
        }
    }
}
