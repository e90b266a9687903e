//! What a Rust type needs in order to be read back unchanged by .NET.

mod comparer;
mod interface;
mod unshared;
mod wrappers;

pub use comparer::WithComparer;
pub use interface::Interface;
pub use unshared::Unshared;
pub use wrappers::*;

pub use crate::codec::Comparer;
