use core::marker::PhantomData;

use crate::{
    Adapter, Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::Result,
    shape::{Describe, Shape},
    with::AsIs,
};

/// Writes a collection under its .NET type name, for a member that is declared as an interface such as
/// `IEnumerable<T>`. The collection goes through `A`, as in `with = Interface<SortedSet>`.
///
/// Without the name, .NET assumes the interface's usual collection, and misreads a set as a list. Item
/// types of your own need an alias. It reads any collection, and changes nothing in other formats.
///
/// ```
/// use polywire::{Polywire, with::Interface};
/// use std::collections::BTreeSet;
///
/// #[derive(Polywire)]
/// struct Scores {
///     #[field(0, with = Interface)] best: BTreeSet<i32>,   // IEnumerable<int>
/// }
///
/// let bytes = polywire::to_vec(&Scores { best: [10, 20].into() })?;
/// assert!(bytes.windows(16).any(|name| name == b"HashSet`1[[int]]"));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
pub struct Interface<A = AsIs>(PhantomData<A>);

impl<'a, C, A: Adapter<'a, C>> Adapter<'a, C> for Interface<A> {
    #[doc(hidden)]
    type Wire = Named<A::Wire>;

    fn to_wire(collection: &'a C) -> Result<Self::Wire> {
        A::to_wire(collection).map(Named)
    }

    fn from_wire(wire: Self::Wire) -> Result<C> {
        A::from_wire(wire.0)
    }
}

/// Unlike a [`Typed`](crate::Typed), it reads a value of any type name, and has an empty value.
pub struct Named<C>(C);

impl<C: Describe> Describe for Named<C> {
    const SHAPE: &'static Shape = &Shape::same::<Self>(C::SHAPE);
}

impl<C: Encode> Encode for Named<C> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        writer.labelled(slot, &self.0)
    }

    fn is_empty_value(&self) -> bool {
        self.0.is_empty_value()
    }
}

impl<'de, C: Decode<'de>> Decode<'de> for Named<C> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        C::decode(reader, slot).map(Self)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        C::absent(state).map(Self)
    }
}
