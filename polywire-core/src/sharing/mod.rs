//! Writes and reads the targets of shared pointers, so that they keep their identity in any format.

mod cyclic;
mod read;
mod write;

pub(crate) use read::{decode_object, decode_whole};
pub(crate) use write::{body_shape, encode_object, encode_shared};
