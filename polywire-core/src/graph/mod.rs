//! The identity of shared pointers, in any format.

mod cyclic;
mod family;
mod heights;
mod keys;
mod link;
mod read;
mod write;

pub use family::{ArcFamily, Edge, Family, RcFamily};
pub(crate) use link::{Link, Links};
pub(crate) use read::{Objects, decode_object, decode_whole};
pub use write::Identity;
pub(crate) use write::{Identities, body_shape, encode_object};
