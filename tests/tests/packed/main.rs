//! The Packed format.

mod allocations;
mod fingerprints;
mod guided;
mod hostile;
mod kept;
mod model;
mod specification;
mod store;
mod wire;

polywire_tests::conformance!(Packed, except PACKED);
