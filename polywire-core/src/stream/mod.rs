//! How the messages of a stream are written.

pub(crate) mod frames;
mod protocol;

pub(crate) use protocol::Messages;
pub use protocol::Protocol;

pub use crate::format::packed::Scope;
