use alloc::vec::Vec;

use prost::Message;

use super::{Payload, Serializer};
use crate::error::{Result, error};

/// Writes any prost message as a protobuf payload, as Orleans does with Google.Protobuf. `N` is
/// the [`PayloadType`](super::PayloadType) that names it for .NET.
pub type Protobuf<N = ()> = Payload<Prost, N>;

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
