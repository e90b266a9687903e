//! What the test binaries share.

mod allocations;
mod bytes;
#[cfg(feature = "kit")]
pub mod dotnet;
#[cfg(feature = "kit")]
pub mod kit;
pub mod literal;
mod types;

pub use allocations::{Allocations, CountingAllocator, count_allocations};
pub use bytes::{hex, to_hex};
