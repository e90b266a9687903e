//! What a workload implements, and the values that are made of it.

use std::fmt::Debug;

use fastrand::Rng;

use super::Suite;

/// How many different messages a decoder is fed in turn.
const TURNS: u64 = 4;

/// A type with a seeded generator and a second version.
pub trait Workload: Clone + Debug + PartialEq + 'static {
    /// Its name in the tables.
    const NAME: &str;
    /// The seed of its standard value.
    const SEED: u64;

    /// The type as another version of the program has it. Its main record has a field that
    /// ours lacks, and except in the mesh, also lacks one of ours and has a narrower integer.
    type Other: 'static;

    /// A value with `scale` times the standard number of records.
    fn random(rng: &mut Rng, scale: usize) -> Self;

    /// Converts to the other version, and clears from `self` what that cannot hold.
    fn split_other(&mut self) -> Self::Other;

    /// The same value on every call.
    fn generate(scale: usize) -> Self {
        Self::random(&mut Rng::with_seed(Self::SEED), scale)
    }
}

/// A workload's values, generated once for all the codecs of one side.
pub struct Data<W: Workload> {
    /// The standard value.
    pub value: &'static W,
    /// The same in the other version.
    pub other: &'static W::Other,
    /// What `other` must read as.
    pub expected: &'static W,
    /// Values from other seeds, to be decoded in turn.
    pub turns: &'static [W],
}

impl<W: Workload> Data<W> {
    /// `None` when the workload is filtered out.
    pub fn generate(suite: &Suite) -> Option<Self> {
        let (value, other, expected, turns) = suite.generate(W::NAME, || {
            let value = W::generate(1);
            let mut expected = value.clone();
            let turns = (1..=TURNS).map(|turn| W::random(&mut Rng::with_seed(W::SEED + 100 * turn), 1));
            (value, expected.split_other(), expected, Vec::from_iter(turns))
        })?;
        Some(Self { value, other, expected, turns })
    }
}
