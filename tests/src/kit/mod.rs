//! The conformance kit: what must be true of every type in every format.
//!
//! **A format joins** with one line in its own test binary, `tests/tests/FORMAT/main.rs`, and a
//! list in [`exceptions`]:
//!
//! ```ignore
//! polywire_tests::conformance!(Calltable, except CALLTABLE);
//!
//! CALLTABLE [
//!     "dynamic/*" => UNSUPPORTED,
//!     "shared/identity/*" => WRITTEN_IN_FULL,
//!     "shared/cycle/*" => Fails(Cycle),
//!     "evolution/rename_field/forward" => Gives("Renamed { east: 0, y: 2 }"),
//! ]
//! ```
//!
//! That makes a module `conformance` with one test for each of the [`SUITES`]. To enrol other
//! settings too, write `conformance!(Packed = Packed::default().with_x(), except PACKED)` in a second module.
//!
//! Every check has a name, `suite/check`. An exception names one check, or all that begin alike
//! with a final `*`; the longest match wins, and `Holds` takes checks back out of a wider match.
//! The [`Outcome`] is asserted, and an exception that changes nothing is an error, so the list is
//! a true account of the format. A failing suite prints every difference at once, each in
//! the form of the exception that would describe it.
//!
//! **A type joins** with one line in `samples/`, which every format then runs, or on its own:
//!
//! ```ignore
//! polywire_tests::kit::assert_conforms(Orleans::default(), [Uuid::nil(), Uuid::max()]);
//! ```
//!
//! Values are compared by their `Debug` text, which tells 0 from -0 and finds NaN equal to itself.

pub mod exceptions;
pub mod features;
mod outcome;
mod run;
mod sample;
mod samples;
#[cfg(test)]
mod self_test;
pub mod suites;

pub use outcome::{Exception, Outcome, UNSUPPORTED, WRITTEN_IN_FULL, outcome_of};
pub use run::Run;
pub use sample::assert_conforms;

/// Hands the names of the suites to a macro, so that they are listed once.
#[doc(hidden)]
#[macro_export]
macro_rules! with_suites {
    ($then:ident) => {
        $then! { samples skipped evolution shared polymorphic dynamic unknown value limits sorted invalid borrowing stream }
    };
}

macro_rules! list_suites {
    ($($suite:ident)*) => {
        /// The names of the suites, which are the modules of [`suites`].
        pub const SUITES: &[&str] = &[$(stringify!($suite)),*];
    };
}
with_suites!(list_suites);

/// Enrols a format in the [kit](crate::kit).
#[macro_export]
macro_rules! conformance {
    ($format:ident $(= $settings:expr)?, except $exceptions:ident) => {
        $crate::conformance!(@ ($) $format ($($settings)?) $exceptions);
    };
    (@ ($dollar:tt) $format:ident ($($settings:expr)?) $exceptions:ident) => {
        /// The conformance kit, run on one format.
        #[allow(unused_imports)]
        pub mod conformance {
            use ::polywire::{Format, format::$format};
            use $crate::kit::exceptions::$exceptions as EXCEPTIONS;

            use super::*;

            macro_rules! test_suites {
                ($dollar($dollar suite:ident)*) => {$dollar(
                    #[test]
                    fn $dollar suite() {
                        let format = [$($settings,)? <$format>::default()][0].clone();
                        $crate::kit::Run::suite(format, stringify!($dollar suite), EXCEPTIONS, $crate::kit::suites::$dollar suite::run);
                    }
                )*};
            }
            $crate::with_suites!(test_suites);
        }
    };
}
