//! Shared references: `Rc`, `Arc` and `Weak` keep their identity, and their cycles, in any format.

mod cyclic;
mod heights;
mod identities;
mod keys;
mod link;
mod objects;
mod pointee;
mod pointer_family;
mod pointers;
mod read;
mod write;

pub use identities::Identity;
pub(crate) use identities::{Identities, Written};
pub(crate) use link::{Link, Links};
pub(crate) use objects::{EntryKind, Objects};
pub use pointee::Pointee;
pub(crate) use pointee::unsized_pointees;
pub use pointer_family::{ArcFamily, Edge, PointerFamily, RcFamily};
pub(crate) use pointer_family::{address_of, strong_cycle};
pub(crate) use read::{decode_object, decode_whole};
pub(crate) use write::{body_shape, encode_object, encode_shared};
