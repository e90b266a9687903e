//! The workloads' types and seeded generators.
//!
//! Both sides of the benchmark compile these files, each with its own `record!`, `view!` and
//! `choice!` to attach its derives, so they measure the same types and the same values.
//! `[...]` after a name or a field holds attributes that only the peers see.

pub mod logs;
pub mod mesh;
pub mod message;
pub mod saves;
pub mod updates;

use std::fmt::Debug;

use fastrand::Rng;
use polywire_benches::Suite;

pub trait Workload: Clone + Debug + PartialEq + 'static {
    const NAME: &str;

    /// The type as another version of the program has it. Its main record has a field that
    /// ours lacks, and except in the mesh, also lacks one of ours and has a narrower integer.
    type Other: 'static;

    /// The same value on every call, with `scale` times the standard number of records.
    fn generate(scale: usize) -> Self;

    /// Converts to the other version, and clears from `self` what that cannot hold.
    fn split_other(&mut self) -> Self::Other;
}

/// A workload's values, generated once for all the codecs of one side.
pub struct Data<W: Workload> {
    pub value: &'static W,
    pub other: &'static W::Other,
    /// What `other` must read as.
    pub expected: &'static W,
}

impl<W: Workload> Data<W> {
    /// `None` when the workload is filtered out.
    pub fn generate(suite: &Suite) -> Option<Self> {
        let (value, other, expected) = suite.generate(W::NAME, || {
            let value = W::generate(1);
            let mut expected = value.clone();
            (value, expected.split_other(), expected)
        })?;
        Some(Self { value, other, expected })
    }
}

fn exactly<T>(rng: &mut Rng, count: usize, item: impl Fn(&mut Rng) -> T) -> Vec<T> {
    (0..count).map(|_| item(rng)).collect()
}

fn up_to<T>(rng: &mut Rng, most: usize, item: impl Fn(&mut Rng) -> T) -> Vec<T> {
    let count = rng.usize(..=most);
    exactly(rng, count, item)
}

fn sometimes<T>(rng: &mut Rng, percent: u8, item: impl Fn(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..100) < percent).then(|| item(rng))
}

fn one_of<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A number of up to `bits` bits, each length as likely as the next, as counts and sizes are.
fn magnitude(rng: &mut Rng, bits: u32) -> u32 {
    let length = rng.u32(1..=bits);
    rng.u32(..) >> (u32::BITS - length)
}
