//! The benchmark's harness and reports. The codecs are in the `benches/peers` workspace.

mod build_time;
mod cli;
mod harness;
pub mod names;
mod report;
pub mod text;

pub use cli::main;
pub use harness::{
    CountingAllocator, Data, Decoder, Encoder, Entry, Failure, Outcome, Reuser, Suite, Workload, release_freed_memory,
};
pub use report::{Table, duration, machine, memory};
