//! Type identifiers: `ntype8`, `ntype16` and `stype`, with their arguments.

mod read;
mod write;

pub(super) use read::{Identifier, is_identifier, pass, tag};
pub(super) use write::{builtin_id, copy, put, put_number};

/// How deep type arguments may nest, which a recursive type or hostile input could make endless.
const DEPTH: u32 = 30;
/// How many there may be at all levels together, since every reference reads its target's again.
const ARGUMENTS: usize = 128;
const TOO_LARGE: &str = "more than 128 type arguments or 30 levels of them";
