//! The Orleans format: the conformance kit, and literal bytes.

mod adapters;
mod allocations;
mod bad_input;
mod errors;
mod evolution;
mod layouts;
mod specification;

polywire_tests::conformance!(Orleans, except [
    // A varint says nothing of its meaning, so .NET misreads these too.
    "evolution/mismatch/signedness" => Gives("-4"),
    "evolution/mismatch/integer_as_float" => Gives("4.172325e-7"),
]);
