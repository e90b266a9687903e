//! Helpers that several formats use.

pub(super) mod append_map;
pub(super) mod blocks;
pub(super) mod replay;
pub(super) mod typing;
