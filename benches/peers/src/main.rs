//! `cargo compare`: Polywire beside its peers.

#![cfg_attr(not(feature = "all"), allow(unused, reason = "each format uses its own part"))]

#[macro_use]
mod derives;
#[cfg(feature = "calltable")]
mod casper;
mod codec;
#[cfg(feature = "compact")]
mod compact;
#[cfg(feature = "orleans")]
mod graph;
mod lineup;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::process::ExitCode;

use polywire::format;
use polywire_benches::{CountingAllocator, Suite, names};

use lineup::Lineup;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// One line a codec, under its feature in Cargo.toml.
fn register(suite: &mut Suite) {
    let mut lineup = Lineup::generate(suite);
    #[cfg(feature = "orleans")]
    lineup.full(names::ORLEANS, &format::Orleans::default());
    #[cfg(feature = "packed")]
    lineup.full(names::PACKED, &format::Packed::default().with_store(format::MemoryStore::new()));
    #[cfg(feature = "packed")]
    lineup.plain(names::PACKED_EMBEDDED, &format::Packed::default());
    #[cfg(feature = "calltable")]
    lineup.plain("Calltable", &format::Calltable::default());
    #[cfg(feature = "binary-records")]
    lineup.plain("BinaryRecords", &format::BinaryRecords::default());
    #[cfg(feature = "acbinary")]
    lineup.plain(names::ACBINARY, &format::AcBinary::default());
    #[cfg(feature = "hyperion")]
    lineup.plain(names::HYPERION, &format::Hyperion::default());
    #[cfg(feature = "compact")]
    compact::register(suite);
    #[cfg(feature = "calltable")]
    casper::register(suite);
    #[cfg(feature = "orleans")]
    graph::register(suite);
    rivals::register(suite);
}

fn main() -> ExitCode {
    polywire_benches::main(register, cfg!(feature = "all"))
}
