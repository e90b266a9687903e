//! `Bytes` and `BytesMut`, as `Vec<u8>` is written.

use alloc::{borrow::Cow, vec::Vec};

use bytes::{Bytes, BytesMut};

use crate::{
    Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::Result,
    impls::standard::seq_shape,
    shape::{Describe, SeqKind, Shape},
};

macro_rules! encode_as_slice {
    ($($type:ident),*) => {$(
        impl Describe for $type {
            const SHAPE: &'static Shape = &seq_shape::<Self, u8>(stringify!($type), SeqKind::List);
        }

        impl Encode for $type {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
                self[..].encode(writer, slot)
            }

            #[inline]
            fn is_empty_value(&self) -> bool {
                self.is_empty()
            }
        }
    )*};
}

encode_as_slice!(Bytes, BytesMut);

impl<'de> Decode<'de> for Bytes {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let block = match reader.bytes(slot)? {
            Cow::Borrowed(block) => block,
            Cow::Owned(gathered) => return Ok(gathered.into()),
        };
        let state = reader.state();
        match &state.input {
            Some(input) if contains(input, block) => Ok(input.slice_ref(block)),
            _ => state.budget.charge(block.len()).map(|()| Self::copy_from_slice(block)),
        }
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self::new())
    }
}

/// Guards `slice_ref`, which panics on bytes outside the input, such as those of an earlier message.
#[inline]
fn contains(outer: &[u8], inner: &[u8]) -> bool {
    let (outer, inner) = (outer.as_ptr_range(), inner.as_ptr_range());
    outer.start <= inner.start && inner.end <= outer.end
}

impl<'de> Decode<'de> for BytesMut {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        // The only owner of a buffer hands it over without a copy.
        Vec::<u8>::decode(reader, slot).map(|bytes| Bytes::from(bytes).into())
    }

    #[inline]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self::new())
    }
}
