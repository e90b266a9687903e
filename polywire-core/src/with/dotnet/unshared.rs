use alloc::{rc::Rc, sync::Arc};
use core::marker::PhantomData;

use crate::{Adapter, error::Result, with::AsIs};

/// Writes the target of an `Rc` or `Arc` in full each time, through `A`. .NET refuses a reference to a
/// struct, an enum or a number, so a pointer to the twin of one needs it.
///
/// Each pointer that is read gets a target of its own, and a cycle exceeds the depth limit.
///
/// ```
/// use polywire::{Polywire, with::Unshared};
/// use std::rc::Rc;
///
/// #[derive(Polywire)]
/// #[schema(transparent)]
/// struct Limits(#[field(with = Vec<Unshared>)] Vec<Rc<i32>>);
///
/// assert_eq!(polywire::to_vec(&Limits(vec![Rc::new(5); 2]))?, polywire::to_vec(&vec![5, 5])?);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
pub struct Unshared<A = AsIs>(PhantomData<A>);

macro_rules! unshared {
    ($($pointer:ident),*) => {$(
        impl<'a, T, A: Adapter<'a, T>> Adapter<'a, $pointer<T>> for Unshared<A> {
            #[doc(hidden)]
            type Wire = A::Wire;

            fn to_wire(pointer: &'a $pointer<T>) -> Result<Self::Wire> {
                A::to_wire(pointer)
            }

            fn from_wire(wire: Self::Wire) -> Result<$pointer<T>> {
                A::from_wire(wire).map($pointer::new)
            }
        }
    )*};
}

unshared!(Rc, Arc);
