//! Small changes to valid input.

use fastrand::Rng;

/// One of the seeds, changed in one to three places.
pub fn of(seeds: &[Vec<u8>], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = seeds[rng.usize(..seeds.len())].clone();
    for _ in 0..[1, 1, 2, 3][rng.usize(..4)] {
        change(&mut bytes, &seeds[rng.usize(..seeds.len())], rng);
    }
    bytes
}

fn change(bytes: &mut Vec<u8>, donor: &[u8], rng: &mut Rng) {
    if bytes.is_empty() {
        return bytes.push(rng.u8(..));
    }
    // Headers and schemas come first, and would take most of the changes.
    let at = if rng.bool() { rng.usize(..bytes.len()) } else { rng.usize(bytes.len() * 3 / 4..bytes.len()) };
    let end = bytes.len().min(at + rng.usize(1..12));
    let piece = |source: &[u8], rng: &mut Rng| {
        let start = rng.usize(..source.len());
        source[start..source.len().min(start + rng.usize(1..24))].to_vec()
    };
    match rng.u8(..11) {
        0 => bytes[at] = rng.u8(..),
        1 => bytes[at] ^= 1 << rng.u8(..8),
        2 | 3 => bytes[at] = bytes[at].wrapping_add_signed(rng.i8(-4..=4)),
        4 => bytes[at] = bytes[rng.usize(..bytes.len())],
        5 => bytes[at..end].fill([0, 0xFF][rng.usize(..2)]),
        6 => drop(bytes.drain(at..end)),
        7 => drop(bytes.splice(at..at, bytes[at..end].repeat(rng.usize(1..20)))),
        8 => drop(bytes.splice(at..end, piece(bytes, rng))),
        9 => drop(bytes.splice(at..at, piece(donor, rng))),
        _ => bytes.truncate(at),
    }
}
