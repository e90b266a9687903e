//! Seeded text for the workloads' generators.

use fastrand::Rng;

/// A word in every workload that has text. The harness corrupts it to see a decoder refuse.
pub const PROBE: &str = "harbour";

#[rustfmt::skip]
const WORDS: [&str; 40] = [
    PROBE, "ash", "oak", "map", "key", "iron", "salt", "wolf", "gate", "reed",
    "amber", "stone", "river", "torch", "cedar", "quill", "ember", "frost", "copper", "meadow",
    "basket", "shield", "winter", "saddle", "lantern", "orchard", "granite", "compass", "thistle", "feather",
    "mountain", "obsidian", "festival", "windmill", "limestone", "waterfall", "blacksmith", "lighthouse", "cartographer", "observatory",
];

const BEYOND_ASCII: [&str; 4] = ["café", "größe", "маяк", "灯台"];

/// One word; one in fifty is not ASCII, so that every UTF-8 check also takes its slow path.
pub fn word(rng: &mut Rng) -> &'static str {
    let words: &[&str] = if rng.u8(..50) == 0 { &BEYOND_ASCII } else { &WORDS };
    words[rng.usize(..words.len())]
}

/// From one to `most` words, joined by `separator`.
pub fn words(rng: &mut Rng, most: usize, separator: &str) -> String {
    let count = rng.usize(1..=most);
    let words: Vec<_> = (0..count).map(|_| word(rng)).collect();
    words.join(separator)
}
