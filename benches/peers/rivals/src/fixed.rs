//! The peers whose layout is fixed by the type.

use std::fmt;

use polywire_benches::{Decoder, Encoder, Failure, Outcome, Reuser};
use rkyv::api::low::{self, LowDeserializer, LowSerializer, LowValidator};
use rkyv::bytecheck::CheckBytes;
use rkyv::rancor;
use rkyv::ser::allocator::{Arena, ArenaHandle};
use rkyv::util::AlignedVec;
use wincode::config::Configuration;

use crate::slice::Slice;

/// Its `Buffer` keeps the columns of both directions between calls.
#[derive(Default)]
pub struct Bitcode(bitcode::Buffer);

impl<T: bitcode::Encode> Encoder<T> for Bitcode {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        Ok(self.0.encode(value))
    }
}

impl<T: bitcode::Decode<'static>> Decoder<T> for Bitcode {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        self.0.decode(bytes).map_err(Failure::fault)
    }
}

#[derive(Default)]
pub struct Wincode(Slice);

/// The defaults, except that their limit on one allocation, 4 MiB, would refuse the mesh.
type WincodeConfig = Configuration<true, { 64 << 20 }>;

impl<T: wincode::SchemaWrite<WincodeConfig, Src = T>> Encoder<T> for Wincode {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.0.fill(|mut rest| {
            wincode::config::serialize_into(&mut rest, value, WincodeConfig::new()).map(|()| rest.len())
        })
    }
}

impl<T: wincode::SchemaRead<'static, WincodeConfig, Dst = T>> Decoder<T> for Wincode {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        wincode::config::deserialize(bytes, WincodeConfig::new()).map_err(Failure::fault)
    }
}

#[derive(Default)]
pub struct Postcard(Slice);

impl<T: serde::Serialize> Encoder<T> for Postcard {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.0.fill(|slice| {
            let capacity = slice.len();
            postcard::to_slice(value, slice).map(|written| capacity - written.len())
        })
    }
}

impl<T: serde::Deserialize<'static>> Decoder<T> for Postcard {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        postcard::from_bytes(bytes).map_err(Failure::fault)
    }
}

impl<T: serde::Deserialize<'static>> Reuser<T> for Postcard {
    fn decode_into(&mut self, bytes: &'static [u8], value: &mut T) -> Outcome<()> {
        T::deserialize_in_place(&mut postcard::Deserializer::from_bytes(bytes), value).map_err(Failure::fault)
    }
}

/// Without its header and schema.
#[derive(Default)]
pub struct Savefile(Slice);

impl<T: savefile::Serialize> Encoder<T> for Savefile {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.0.fill(|mut rest| savefile::Serializer::bare_serialize(&mut rest, 0, value).map(|()| rest.len()))
    }
}

impl<T: savefile::Deserialize> Decoder<T> for Savefile {
    fn decode(&mut self, mut bytes: &'static [u8]) -> Outcome<T> {
        savefile::Deserializer::bare_deserialize(&mut bytes, 0).map_err(Failure::fault)
    }
}

/// The low-level API, which tracks no shared pointers, with an error that holds nothing.
#[derive(Default)]
pub struct Rkyv {
    buffer: AlignedVec,
    arena: Arena,
}

impl<T> Encoder<T> for Rkyv
where
    T: for<'a> rkyv::Serialize<LowSerializer<&'a mut AlignedVec, ArenaHandle<'a>, rancor::Failure>>,
{
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.buffer.clear();
        low::to_bytes_in_with_alloc(value, &mut self.buffer, self.arena.acquire()).map_err(Failure::fault)?;
        Ok(&self.buffer)
    }
}

/// An archive that can be validated and turned back into a `T`.
pub trait Archive<T>:
    rkyv::Portable
    + for<'a> CheckBytes<LowValidator<'a, rancor::Failure>>
    + rkyv::Deserialize<T, LowDeserializer<rancor::Failure>>
    + 'static
{
}

impl<T, A> Archive<T> for A where
    A: rkyv::Portable
        + for<'a> CheckBytes<LowValidator<'a, rancor::Failure>>
        + rkyv::Deserialize<T, LowDeserializer<rancor::Failure>>
        + 'static
{
}

impl<T: rkyv::Archive<Archived: Archive<T>>> Decoder<T> for Rkyv {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        low::access::<T::Archived, rancor::Failure>(bytes).and_then(low::deserialize).map_err(Failure::fault)
    }
}

/// rkyv's borrowed decode: the input, validated and read in place.
pub struct InPlace<T: rkyv::Archive<Archived: 'static>>(&'static T::Archived);

impl<T: rkyv::Archive<Archived: Archive<T>>> Decoder<InPlace<T>> for Rkyv {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<InPlace<T>> {
        low::access::<_, rancor::Failure>(bytes).map(InPlace).map_err(Failure::fault)
    }
}

impl<T: rkyv::Archive<Archived: Archive<T>> + fmt::Debug> fmt::Debug for InPlace<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        low::deserialize::<T, rancor::Failure>(self.0).map_err(|_| fmt::Error)?.fmt(f)
    }
}
