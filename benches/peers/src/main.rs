//! `cargo compare`: Polywire beside its peers.

#[macro_use]
mod derives;
#[cfg(feature = "formats")]
mod casper;
mod codec;
mod graph;
mod lineup;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::process::ExitCode;

use polywire::format::{MemoryStore, Orleans, Packed};
use polywire_benches::names::{ORLEANS, PACKED, PACKED_EMBEDDED};
use polywire_benches::{CountingAllocator, Suite};

use lineup::Lineup;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn register(suite: &mut Suite) {
    let mut lineup = Lineup::generate(suite);
    lineup.full(ORLEANS, &Orleans::default());
    lineup.tenfold(ORLEANS, &Orleans::default());
    let detached = Packed::default().with_store(MemoryStore::new());
    lineup.full(PACKED, &detached);
    lineup.tenfold(PACKED, &detached);
    lineup.plain(PACKED_EMBEDDED, &Packed::default());
    #[cfg(feature = "formats")]
    optional_formats(&mut lineup);
    #[cfg(feature = "formats")]
    casper::register(suite);
    graph::register(suite);
    rivals::register(suite);
}

/// One line a format, and its cargo feature under `formats` in Cargo.toml.
#[cfg(feature = "formats")]
fn optional_formats(lineup: &mut Lineup) {
    lineup.plain("Calltable", &polywire::format::Calltable::default());
    lineup.plain("BinaryRecords", &polywire::format::BinaryRecords::default());
    lineup.plain("AcBinary", &polywire::format::AcBinary::default());
    lineup.plain("Hyperion", &polywire::format::Hyperion::default());
}

fn main() -> ExitCode {
    polywire_benches::main(register, cfg!(feature = "formats"))
}
