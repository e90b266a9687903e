use alloc::vec::Vec;
use core::marker::PhantomData;

use prost::Message;

use super::{Envelope, Payload, PayloadType, Serializer};
use crate::{
    Adapter,
    error::{Result, error},
};

/// Writes any prost message as a protobuf [`Payload`], as Orleans does with Google.Protobuf. `N` is
/// the [`PayloadType`] that names it for .NET. Needs the feature `prost`.
///
/// ```
/// use polywire::{Polywire, with::Protobuf};
///
/// #[derive(Polywire)]
/// struct Job {
///     // prost takes a `String` for the message `google.protobuf.StringValue`.
///     #[field(0, with = Protobuf)] name: String,
/// }
///
/// let bytes = polywire::to_vec(&Job { name: "hi".into() })?;
/// assert!(bytes.windows(4).any(|message| message == [0x0A, 0x02, b'h', b'i']));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
pub struct Protobuf<N = ()>(PhantomData<N>);

impl<'a, T: Message + Default, N: PayloadType> Adapter<'a, T> for Protobuf<N> {
    #[doc(hidden)]
    type Wire = Envelope<'a, Prost, T>;

    fn to_wire(value: &'a T) -> Result<Self::Wire> {
        Payload::<Prost, N>::to_wire(value)
    }

    fn from_wire(wire: Self::Wire) -> Result<T> {
        Payload::<Prost, N>::from_wire(wire)
    }
}

/// The serializer behind [`Protobuf`].
pub struct Prost;

impl<T: Message + Default> Serializer<T> for Prost {
    const ALIAS: &'static str = "protobuf";

    fn serialize(value: &T) -> Result<Vec<u8>> {
        Ok(value.encode_to_vec())
    }

    fn deserialize(bytes: &[u8]) -> Result<T> {
        T::decode(bytes).map_err(|cause| error!(InvalidValue, "the protobuf payload cannot be read: {cause}"))
    }
}
