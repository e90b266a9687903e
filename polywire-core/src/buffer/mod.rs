//! Cursors over bytes, uninitialised storage for values, and block copies. All `unsafe` code of the
//! hot paths is here, behind interfaces that safe code cannot misuse.

mod assembly;
mod attempt;
mod batch;
mod compact;
pub(crate) mod copy;
pub(crate) mod heap;
mod input;
mod leb128;
mod output;
pub(crate) mod overwrite;
mod peek;
mod place;
mod pod;
mod scalars;
mod utf8;
pub(crate) mod varint;

pub use assembly::Assembly;
pub(crate) use attempt::Attempt;
pub(crate) use batch::{Batch, HasOutput, Scratch, WINDOW, Window, has_output};
pub use compact::Compact;
pub(crate) use input::Input;
pub(crate) use leb128::{push_leb128, unzigzag, zigzag};
pub(crate) use output::Output;
pub use output::{Sink, Target};
pub(crate) use peek::{Ahead, Peek};
pub use place::{Filled, Place};
pub(crate) use place::{in_place, push_in_place};
pub(crate) use pod::PodNumber;
pub use pod::{Pod, Transparent};
#[cfg(any(feature = "acbinary", feature = "hyperion"))]
pub(crate) use utf8::is_any_ascii;
pub(crate) use varint::put_varint;

/// A cursor whose writes have no error path.
pub(crate) trait Put {
    /// Writes the low `len` bytes of `word`, at most 8.
    fn put(&mut self, word: u64, len: usize);

    /// Only an [`Attempt`] has this and the next. A [`Window`] takes values of bounded size alone.
    fn put_bytes(&mut self, _bytes: &[u8]) {}

    /// Makes the attempt fail.
    fn give_up(&mut self) {}
}

/// Marks the calling branch as unlikely.
#[cold]
#[inline]
pub(crate) fn cold_path() {}
