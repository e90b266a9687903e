//! Cells and locks. A cycle of `Rc`s or `Arc`s is decoded by sharing an empty cell and refilling it.

use core::cell::{Cell, RefCell};

use crate::{
    Decode, Encode,
    codec::{ReadState, Reader, Writer, large::guard_write},
    error::{Result, error},
    scalar::Number,
    shape::{Describe, Form, Shape},
};

macro_rules! cells {
    ($($cell:ident $(: $bound:path)?, copies $copied:ty, |$this:ident| $read:expr, |$content:ident| $fill:expr;)*) => {$(
        impl<T: Describe + ?Sized> Describe for $cell<T> {
            const SHAPE: &'static Shape = &Shape::new::<Self>(T::SHAPE.name, Form::Cell(T::SHAPE));
            const BORROWS: bool = T::BORROWS;
        }

        impl<T: Encode + ?Sized $(+ $bound)?> Encode for $cell<T> {
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                let $this = self;
                guard_write::<$copied, _, _>(writer, |writer| {
                    let content = $read?;
                    writer.state().changeable_reads += 1;
                    writer.note_lossy();
                    T::encode(&content, writer, slot)
                })
            }
        }

        impl<'de, T: Decode<'de>> Decode<'de> for $cell<T> {
            fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
                T::decode(reader, slot).map(Self::new)
            }

            fn absent(state: &mut ReadState) -> Result<Self> {
                T::absent(state).map(Self::new)
            }

            fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
                T::from_number(number, state).map(Self::new)
            }

            fn refill(&self, $content: Self) -> Result<()> {
                let $this = self;
                // The old content is dropped only after the borrow or lock is released.
                let old: Option<T> = $fill;
                old.map(drop).ok_or_else(|| error!(Cycle, "the {} is in use while it is being decoded", stringify!($cell)))
            }
        }
    )*};
}

cells! {
    Cell: Copy, copies T, |cell| Result::<T>::Ok(cell.get()), |content| Some(cell.replace(content.into_inner()));
    RefCell, copies (), |cell| cell.try_borrow().map_err(|cause| error!(InvalidValue, "the RefCell cannot be read: {cause}")), |content| cell.try_borrow_mut().ok().map(|mut old| core::mem::replace(&mut *old, content.into_inner()));
}

#[cfg(feature = "std")]
use {
    super::lock_guard::TrackedGuard,
    std::sync::{Mutex, RwLock},
};

#[cfg(feature = "std")]
cells! {
    Mutex, copies (), |lock| TrackedGuard::take(lock, || lock.try_lock(), || lock.lock()), |content| lock.lock().ok().zip(content.into_inner().ok()).map(|(mut old, new)| core::mem::replace(&mut *old, new));
    RwLock, copies (), |lock| TrackedGuard::take(lock, || lock.try_read(), || lock.read()), |content| lock.write().ok().zip(content.into_inner().ok()).map(|(mut old, new)| core::mem::replace(&mut *old, new));
}
