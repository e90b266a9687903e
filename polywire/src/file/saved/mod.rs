//! A saved file: a header, then the type's names and a Packed message, perhaps compressed.
//! `docs/formats/file.md` specifies it.

mod header;
mod read;
mod write;

pub use read::Content;
pub(super) use read::load;
pub(super) use write::save;
