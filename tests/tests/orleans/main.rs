//! The Orleans format: the conformance kit, and literal bytes.

mod adapters;
mod allocations;
mod bad_input;
mod errors;
mod evolution;
mod layouts;
mod specification;

polywire_tests::conformance!(Orleans, except ORLEANS);
