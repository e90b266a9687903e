//! Values too large to pass through the stack freely.
//!
//! A value that is returned by value is copied into every frame on its way, some thirty times in a
//! debug build. So wherever a small type holds a [large](is_large) one, it asks the format for an
//! [`OnHeap`] instead, which has the same bytes and is one pointer wide. Arrays, structs and tuples are
//! built on the heap without ever being on the stack. Other types cannot be, since their layout is the
//! compiler's secret; the stack limit is checked before the first frame that holds one.
//!
//! Every test of a size is a constant, so small types compile to the same code as without this module.

mod collections;
mod on_heap;

use alloc::boxed::Box;

pub(crate) use self::collections::{INSERT_COPIES, capped, large_inline_seq, large_map, large_seq};
pub use self::on_heap::OnHeap;
use super::{FieldSource, ReadState, Reader, Writer};
use crate::{
    error::{Result, or_return},
    limits::Depth,
};

/// How many copies of a value its decoding may put on the stack at once. `tests/tests/large` fails
/// if this is too few.
pub(crate) const COPIES: usize = if cfg!(debug_assertions) { 16 } else { 8 };

/// The size above which a value is too large for the stack even once.
pub(crate) const HUGE: usize = if cfg!(debug_assertions) { 4 << 10 } else { 16 << 10 };

/// Whether a `T` is too large for the stack even once.
pub(crate) const fn is_huge<T>() -> bool {
    size_of::<T>() > HUGE
}

/// Whether a `T` is decoded through a box. A debug build also boxes a smaller type that may be
/// recursive, since its copies add up at every level.
pub(crate) const fn is_large<T>() -> bool {
    is_huge::<T>() || cfg!(debug_assertions) && core::mem::needs_drop::<T>() && size_of::<T>() > 256
}

/// Whether a large struct is put together on the heap, field by field. A smaller one is read by value and
/// then boxed, which compiles to far less code.
pub(crate) const fn is_assembled<T>() -> bool {
    size_of::<T>() > 1 << 10
}

/// Refuses a `T` that the stack limit leaves no room to pass by value.
pub(crate) fn check_stack<T>(depth: &Depth) -> Result<()> {
    depth.reserve_stack(size_of::<T>(), COPIES)
}

/// Keeps the frame of `run` from being merged into its caller's.
#[inline(never)]
pub(crate) fn out_of_line<T>(run: impl FnOnce() -> T) -> T {
    run()
}

/// Makes a `T` on the stack and moves it to a box. Call [`check_stack`] first.
#[inline(never)]
pub(crate) fn boxed<T>(make: impl FnOnce() -> Result<T>) -> Result<Box<T>> {
    // One copy here while `make` recurses; the others are in `map`.
    make().map(Box::new)
}

/// Moves a value out of its box.
#[inline]
pub(crate) fn unbox<T>(value: Result<Box<T>>) -> Result<T> {
    Ok(*or_return!(value))
}

macro_rules! guards {
    ($($(#[$doc:meta])* $name:ident[$($generics:tt)*]($context:ident: $type:ty) => $depth:expr;)*) => {$(
        $(#[$doc])*
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name<$($generics)*>($context: &mut $type, run: impl FnOnce(&mut $type) -> Result<T>) -> Result<T> {
            if const { is_large::<L>() } {
                check_stack::<L>(&$depth)?;
                out_of_line(|| run($context))
            } else {
                run($context)
            }
        }
    )*};
}

guards! {
    /// Runs code that holds an `L` by value, if the stack has room for that.
    guard_state[L, T](state: ReadState) => state.budget.depth;
    /// As [`guard_state`], given a reader.
    guard_read['de, L, T, R: Reader<'de>](reader: R) => reader.state().budget.depth;
    /// As [`guard_state`], given a source of fields.
    guard_field['de, L, T, S: FieldSource<'de>](source: S) => source.state().budget.depth;
    /// [`guard_write`] without its note to the meter.
    guard_writer[L, T, W: Writer](writer: W) => writer.state().depth;
}

/// As [`guard_state`], given a writer. A reader will hold the `L` by value too.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn guard_write<L, T, W: Writer>(writer: &mut W, run: impl FnOnce(&mut W) -> Result<T>) -> Result<T> {
    if const { is_large::<L>() } {
        if let Some(meter) = writer.meter() {
            meter.stack.by_value(size_of::<L>());
        }
        guard_writer::<L, T, W>(writer, run)
    } else {
        run(writer)
    }
}
