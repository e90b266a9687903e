//! Cursors over bytes. With `shape::plain` they hold the `unsafe` code of the hot paths.

pub(crate) mod copy;
mod input;
mod leb128;
mod output;
mod scalars;
mod utf8;

pub(crate) use input::Input;
pub(crate) use leb128::{push_leb128, unzigzag, zigzag};
pub(crate) use output::Output;
pub use output::Target;
