//! No value overflows the stack, however large or deep it is. A failure here aborts the test binary.
//! Frames differ between builds, so CI runs these optimised too.

#[macro_use]
mod support;

mod deep;
mod heap;
// Optimising its many arrays that are passed by value takes minutes.
#[cfg(debug_assertions)]
mod stack;

use support::{fails, on_thread, on_usual_thread, reread};
