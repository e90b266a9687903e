//! The Packed format.

mod allocations;
mod fingerprints;
mod hostile;
mod model;
mod preserved;
mod resolving;
mod specification;
mod store;
mod wire;

polywire_tests::conformance!(Packed, except PACKED);
