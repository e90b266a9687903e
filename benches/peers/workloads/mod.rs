//! The workloads' types and seeded generators.
//!
//! Both sides of the benchmark compile these files, each with its own `record!`, `view!` and
//! `choice!` to attach its derives, so they measure the same types and the same values.
//! `[...]` after a name or a field holds attributes that only the peers see.

pub mod lists;
pub mod logs;
pub mod mesh;
pub mod message;
pub mod saves;
pub mod updates;

use fastrand::Rng;
use polywire_benches::Workload;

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
