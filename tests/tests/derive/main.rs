//! What `#[derive(Polywire)]` accepts, and the bytes that each attribute gives in the Orleans format.

mod absence;
mod codecs;
mod enums;
mod generics;
mod hygiene;
mod layout;
mod lints;
mod polymorphic;
mod sections;
mod stand_ins;
mod unusual;

use polywire_tests::literal::{decode, reads, refuses, spells, writes};
