//! The suites. Each has a `run` that makes its checks in one format.

pub mod borrowing;
pub mod dynamic;
pub mod evolution;
pub mod invalid;
pub mod limits;
pub mod polymorphic;
pub mod samples;
pub mod shared;
pub mod skipped;
pub mod sorted;
pub mod stream;
pub mod unknown;
pub mod value;
