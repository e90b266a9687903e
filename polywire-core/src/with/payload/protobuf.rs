use alloc::vec::Vec;
use core::marker::PhantomData;

use prost::Message;

use super::{Envelope, Payload, PayloadType, Serializer};
use crate::{
    Adapter,
    buffer::Input,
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
        let bytes = value.encode_to_vec();
        if may_nest(&bytes, SAFE_LEVELS) {
            T::decode(&*bytes)
                .map_err(|cause| error!(InvalidValue, "the protobuf message could not be read back: {cause}"))?;
        }
        Ok(bytes)
    }

    fn deserialize(bytes: &[u8]) -> Result<T> {
        T::decode(bytes).map_err(|cause| error!(InvalidValue, "the protobuf payload cannot be read: {cause}"))
    }
}

/// prost writes any depth, but by default refuses to read more than 100 levels.
const SAFE_LEVELS: usize = 90;

/// Whether the bytes could be messages nested `levels` deep, which spares all others a trial decode.
/// Without the schema a string may look like a message, so `true` is only a suspicion.
fn may_nest(bytes: &[u8], mut levels: usize) -> bool {
    let mut input = Input::new(bytes);
    // Each level takes a tag and a length at least.
    while levels > 0 && input.remaining() >= 2 * levels {
        let nests = input.leb128().and_then(|tag| match tag & 7 {
            0 => input.leb128().map(|_| false),
            1 => input.take(8).map(|_| false),
            2 => input.leb128_prefixed().map(|inner| may_nest(inner, levels - 1)),
            5 => input.take(4).map(|_| false),
            // The start and the end of a group.
            wire @ (3 | 4) => {
                levels = if wire == 3 { levels - 1 } else { levels + 1 };
                Ok(false)
            }
            _ => Err(input.ended()),
        });
        if !matches!(nests, Ok(false)) {
            return nests.is_ok();
        }
    }
    levels == 0
}
