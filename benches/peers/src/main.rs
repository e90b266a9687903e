//! `cargo compare`: Polywire beside its peers.

use std::process::ExitCode;

use polywire_benches::{CountingAllocator, Suite};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn register(suite: &mut Suite) {
    rivals::register(suite);
}

fn main() -> ExitCode {
    polywire_benches::main(register, cfg!(feature = "formats"))
}
