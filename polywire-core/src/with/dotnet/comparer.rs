use crate::{
    Adapter, Decode, Encode,
    codec::{Comparer, ReadState, Reader, Writer},
    error::Result,
    shape::{Describe, Shape},
};

/// A set or map with the [`Comparer`] of its .NET counterpart, which a plain collection drops.
///
/// The comparer is only carried: `collection` still compares keys as Rust does. Add no key that
/// equals another under it, or .NET drops the item of a set and refuses a dictionary.
///
/// For .NET's other collections, name their adapter inside it: `with = WithComparer<SortedDictionary>`.
/// A comparer other than the default is `Unsupported` on a collection that .NET stores none for, and in
/// any format but Orleans.
///
/// ```
/// use polywire::with::{Comparer, WithComparer};
/// use std::collections::BTreeMap;
///
/// type Headers = WithComparer<BTreeMap<String, i32>>;
///
/// let headers = Headers { collection: [("Age".into(), 1)].into(), comparer: Comparer::ORDINAL_IGNORE_CASE };
/// let bytes = polywire::to_vec(&headers)?;
/// assert!(bytes.windows(14).any(|name| name == b"StringComparer"));
/// assert_eq!(polywire::from_slice::<Headers>(&bytes)?, headers);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WithComparer<C> {
    /// The set or map.
    pub collection: C,
    /// What .NET compares its keys with.
    pub comparer: Comparer,
}

impl<C: Describe> Describe for WithComparer<C> {
    const SHAPE: &'static Shape = &Shape::same::<Self>(C::SHAPE);
}

impl<C: Encode> Encode for WithComparer<C> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        if self.comparer.is_default() {
            return self.collection.encode(writer, slot);
        }
        writer.with_comparer(slot, &self.comparer, &self.collection)
    }

    fn is_empty_value(&self) -> bool {
        self.comparer.is_default() && self.collection.is_empty_value()
    }
}

impl<'de, C: Decode<'de>> Decode<'de> for WithComparer<C> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let comparer = reader.comparer(slot, C::SHAPE)?;
        C::decode(reader, slot).map(|collection| Self { collection, comparer })
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        C::absent(state).map(|collection| Self { collection, comparer: Comparer::DEFAULT })
    }
}

impl<'a, C, A: Adapter<'a, C>> Adapter<'a, WithComparer<C>> for WithComparer<A> {
    type Wire = WithComparer<A::Wire>;

    fn to_wire(value: &'a WithComparer<C>) -> Result<Self::Wire> {
        A::to_wire(&value.collection).map(|collection| WithComparer { collection, comparer: value.comparer.clone() })
    }

    fn from_wire(wire: Self::Wire) -> Result<WithComparer<C>> {
        A::from_wire(wire.collection).map(|collection| WithComparer { collection, comparer: wire.comparer })
    }
}
