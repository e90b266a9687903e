//! The peers that read data across a change of type.

use std::convert::Infallible;

use bilrost::buf::ReverseBuffer;
use polywire_benches::{Decoder, Encoder, Failure, Outcome, Reuser};

use crate::workloads::{lists, logs, mesh, message, saves, updates};

#[derive(Default)]
pub struct Prost(Vec<u8>);

impl<T: prost::Message> Encoder<T> for Prost {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.0.clear();
        value.encode(&mut self.0).map_err(Failure::fault)?;
        Ok(&self.0)
    }
}

impl<T: prost::Message + Default> Decoder<T> for Prost {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        T::decode(bytes).map_err(Failure::fault)
    }
}

impl<T: prost::Message + Default> Reuser<T> for Prost {
    fn decode_into(&mut self, bytes: &'static [u8], value: &mut T) -> Outcome<()> {
        value.clear();
        value.merge(bytes).map_err(Failure::fault)
    }
}

/// Prepends, which needs no pass to find lengths.
#[derive(Default)]
pub struct Bilrost(ReverseBuffer);

impl<T: bilrost::Message> Encoder<T> for Bilrost {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.0.clear();
        value.prepend(&mut self.0);
        // `clear` keeps only the block that the buffer was made with, so make that one enough.
        if self.0.contiguous().is_none() {
            self.0 = ReverseBuffer::with_capacity(2 * self.0.len());
            value.prepend(&mut self.0);
        }
        self.0.contiguous().ok_or_else(|| Failure::fault("the output is in pieces"))
    }
}

// For a type that owns its strings this is an owned decode, specialised for a slice.
impl<T: bilrost::BorrowedMessage<'static>> Decoder<T> for Bilrost {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        T::decode_borrowed(bytes).map_err(Failure::fault)
    }
}

impl<T: bilrost::BorrowedMessage<'static>> Reuser<T> for Bilrost {
    fn decode_into(&mut self, bytes: &'static [u8], value: &mut T) -> Outcome<()> {
        value.replace_borrowed_from(bytes).map_err(Failure::fault)
    }
}

#[derive(Default)]
pub struct Minicbor(Vec<u8>);

// minicbor's own writers are not inlined without LTO, which costs it a call for every item.
impl minicbor::encode::Write for Minicbor {
    type Error = Infallible;

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }
}

impl<T: minicbor::Encode<()>> Encoder<T> for Minicbor {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.0.clear();
        minicbor::encode(value, &mut *self).map_err(Failure::fault)?;
        Ok(&self.0)
    }
}

impl<T: minicbor::Decode<'static, ()>> Decoder<T> for Minicbor {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        minicbor::decode(bytes).map_err(Failure::fault)
    }
}

/// Compatible mode, for Rust alone, without reference tracking.
pub struct Fory {
    fory: fory::Fory,
    buffer: Vec<u8>,
}

macro_rules! fory_with {
    ($($ty:ty),* $(,)?) => {{
        let mut fory = fory::Fory::builder().xlang(false).compatible(true).max_dyn_depth(16).build();
        let mut ids = 100..;
        register_shared(&mut fory).expect("distinct types and ids");
        $(fory.register::<$ty>(ids.next().unwrap()).expect("distinct types and ids");)*
        Fory { fory, buffer: Vec::new() }
    }};
}

/// The types that are the same in both versions.
fn register_shared(fory: &mut fory::Fory) -> Result<(), fory::Error> {
    fory.register::<mesh::Vector>(1)?;
    fory.register::<saves::Difficulty>(2)?;
    fory.register::<saves::Item>(3)?;
    fory.register::<saves::Creature>(4)?;
    fory.register::<saves::Quest>(5)?;
    fory.register::<saves::Journal>(6)?;
    fory.register::<updates::Class>(7)?;
    fory.register::<updates::Stance>(8)?;
    fory.register::<updates::Unit>(9)?;
    fory.register::<message::Delivery>(10)
}

impl Fory {
    pub fn ours() -> Self {
        fory_with!(
            logs::Log,
            logs::Logs,
            mesh::Triangle,
            mesh::Mesh,
            saves::Save,
            saves::Saves,
            updates::Update,
            updates::Updates,
            message::Order,
            lists::Reading,
            lists::Batch,
            lists::Lists,
        )
    }

    /// The other version's types, under the same ids.
    pub fn other() -> Self {
        fory_with!(
            logs::OtherLog,
            logs::OtherLogs,
            mesh::OtherTriangle,
            mesh::OtherMesh,
            saves::OtherSave,
            saves::OtherSaves,
            updates::OtherUpdate,
            updates::OtherUpdates,
            message::OtherOrder,
            lists::OtherReading,
            lists::OtherBatch,
            lists::OtherLists,
        )
    }
}

impl<T: fory::Serializer<Target = T>> Encoder<T> for Fory {
    fn encode(&mut self, value: &T) -> Outcome<&[u8]> {
        self.buffer.clear();
        self.fory.serialize_to(&mut self.buffer, value).map_err(Failure::fault)?;
        Ok(&self.buffer)
    }
}

impl<T: fory::Serializer<Target = T>> Decoder<T> for Fory {
    fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
        self.fory.deserialize(bytes).map_err(Failure::fault)
    }
}
