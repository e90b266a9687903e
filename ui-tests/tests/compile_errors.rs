//! Each file in `cases/` must fail to compile with the errors in the `.stderr` file beside it.
//!
//! After changing a message, run with `TRYBUILD=overwrite` and read the diff.

#[test]
fn mistakes_get_pointed_errors() {
    trybuild::TestCases::new().compile_fail("cases/*/*.rs");
}
