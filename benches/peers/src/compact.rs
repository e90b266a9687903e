//! The workloads once more, with `compact` on every struct.

use polywire::format::{MemoryStore, Packed};
use polywire::{DecodeOwned, Encode};
use polywire_benches::names::PACKED_COMPACT;
use polywire_benches::{Suite, Workload};

use crate::codec::Codec;

macro_rules! record {
    ($($(#[$($attribute:tt)*])* struct $name:ident $([$($extra:tt)*])? { $($fields:tt)* })*) => {
        derived! { $(#[schema(compact)] $(#[$($attribute)*])* struct $name { $($fields)* })* }
    };
}

macro_rules! view {
    ($($items:tt)*) => {};
}

#[allow(clippy::duplicate_mod, unused_imports, reason = "the same workloads under other macros, without their views")]
#[path = "../workloads/mod.rs"]
mod workloads;

fn enter<W: Workload + Encode + DecodeOwned>(suite: &mut Suite) {
    if let Some(value) = suite.generate(W::NAME, || W::generate(1)) {
        suite.compare(W::NAME, PACKED_COMPACT, Codec::new(Packed::default().with_store(MemoryStore::new())), value);
    }
}

pub fn register(suite: &mut Suite) {
    enter::<workloads::logs::Logs>(suite);
    enter::<workloads::mesh::Mesh>(suite);
    enter::<workloads::saves::Saves>(suite);
    enter::<workloads::updates::Updates>(suite);
    enter::<workloads::lists::Lists>(suite);
    enter::<workloads::message::Order>(suite);
}
