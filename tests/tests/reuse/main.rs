//! `decode_into` and `read_into`: they equal `decode` and `read` whatever the value held, and stop allocating.

mod allocations;
mod equality;
mod types;
