//! The tables in which one call keeps track of shared pointers. `sharing` fills them.

mod family;
mod heights;
mod identities;
mod keys;
mod link;
mod objects;

pub use family::{ArcFamily, Edge, Family, RcFamily};
pub(crate) use family::{address_of, strong_cycle};
pub use identities::Identity;
pub(crate) use identities::{Identities, Written};
pub(crate) use link::{Link, Links};
pub(crate) use objects::{EntryKind, Objects};
