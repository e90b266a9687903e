//! From a codec and a value to a verified measurement.

mod cell;
mod codec;
mod entry;
mod heap;
mod statistics;
mod suite;
mod timing;
mod verify;
mod workload;

pub(crate) use cell::{Cell, Filter, Key, Measurement, Operation};
pub use codec::{Decoder, Encoder, Failure, Outcome, Reuser};
pub use entry::Entry;
pub(crate) use heap::retain_freed_memory;
pub use heap::{CountingAllocator, release_freed_memory};
pub(crate) use statistics::{geometric_mean, least};
pub use suite::Suite;
pub(crate) use timing::{Effort, measure, repeat};
pub use workload::{Data, Workload};
