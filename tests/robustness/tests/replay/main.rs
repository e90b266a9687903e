//! The fuzzers' checks, on seeded mutations of the golden files and on inputs that once failed.

mod faults;
mod hostile;
mod mutation;
mod scaling;

use std::{env, panic::catch_unwind};

use polywire_robustness::{golden_files, targets};

fn run(target: fn(&[u8]) -> bool, input: &[u8]) -> bool {
    catch_unwind(|| target(input)).unwrap_or_else(|_| {
        panic!("the input was {}", input.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    })
}

fn replay(target: fn(&[u8]) -> bool, folder: &str, rounds: usize) {
    let seeds: Vec<_> = golden_files(folder).into_iter().map(|(_, bytes)| bytes).collect();
    assert!(seeds.iter().filter(|seed| run(target, seed)).count() > 0);

    let seed = env::var("POLYWIRE_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let mut rng = fastrand::Rng::with_seed(seed);
    let accepted = (0..rounds).filter(|_| run(target, &mutation::of(&seeds, &mut rng))).count();
    // Mutations that are all refused, or all accepted, would leave half of the checks idle.
    assert!((rounds / 100..rounds * 9 / 10).contains(&accepted), "{accepted} of {rounds} were accepted");
}

macro_rules! replays {
    ($($target:ident: $folder:literal, $rounds:literal;)*) => {$(
        #[test]
        fn $target() {
            replay(targets::$target, $folder, $rounds);
        }
    )*};
}

replays! {
    orleans: "orleans", 4000;
    packed: "packed", 3000;
    calltable: "calltable", 4000;
    binary_records: "binary_records", 4000;
    acbinary: "acbinary", 4000;
    hyperion: "hyperion", 4000;
    packed_schema: "packed", 2000;
    schema: "schema", 400;
    stream: "stream", 1000;
    scope: "scope", 1000;
    serde: "serde", 8000;
    foreign: "foreign", 2000;
    file: "file", 2000;
    log: "log", 2000;
    lock: "lock", 400;
    os_string: "os_string", 4000;
}
