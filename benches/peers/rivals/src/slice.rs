//! A reused buffer for the peers that write faster into a slice than into a `Vec`.

use std::fmt::Display;

use polywire_benches::{Failure, Outcome};

/// More than any workload needs; its pages are touched only as they are written.
const CAPACITY: usize = 16 << 20;

pub struct Slice(Vec<u8>);

impl Default for Slice {
    fn default() -> Self {
        Self(vec![0; CAPACITY])
    }
}

impl Slice {
    /// The bytes that `write` wrote, given that it returns how many it left.
    #[inline]
    pub fn fill<E: Display>(&mut self, write: impl FnOnce(&mut [u8]) -> Result<usize, E>) -> Outcome<&[u8]> {
        let left = write(&mut self.0).map_err(Failure::fault)?;
        Ok(&self.0[..CAPACITY - left])
    }
}
