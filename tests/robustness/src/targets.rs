//! One function for each fuzz target. It panics at a fault, and says whether the input was accepted.
//!
//! None is generic, so the codecs are compiled here once, not in each target.

use polywire::{
    Format,
    format::{AcBinary, BinaryRecords, Calltable, Hyperion, Orleans, Packed},
    stream::Scope,
};

use crate::{
    WINDOW,
    checks::{self, memory::without_leaks},
};

fn typed_and_untyped<F: Format>(input: &[u8]) -> bool {
    checks::untyped::check::<F>(input);
    checks::message::check_relay::<F>(input);
    checks::message::check::<F>(input) | checks::message::check_extras::<F>(input)
}

macro_rules! formats {
    ($($name:ident: $format:ident $(and $more:path)?),*) => {
        $(
            #[doc = concat!("A message in the ", stringify!($format), " format, with and without its type.")]
            pub fn $name(input: &[u8]) -> bool {
                without_leaks(&|| typed_and_untyped::<$format>(input) $(| $more(input))?)
            }
        )*

        /// A `serde_json::Value`, in each format.
        pub fn foreign(input: &[u8]) -> bool {
            without_leaks(&|| $(checks::foreign::check_json::<$format>(input))|*)
        }

        /// A stream, in the format that reads one of its frames, or else in one that its length picks.
        pub fn stream(input: &[u8]) -> bool {
            let fits = [$(checks::stream::has_a_frame_in::<$format>),*];
            let checks = [$(|input| checks::stream::check(|format: $format| format, input)),*];
            let format = fits.iter().position(|fits| fits(input)).unwrap_or(input.len() % fits.len());
            without_leaks(&|| checks[format](input))
        }
    };
}
formats!(orleans: Orleans, packed: Packed and checks::message::check_compact, calltable: Calltable, binary_records: BinaryRecords, acbinary: AcBinary, hyperion: Hyperion);

/// A Packed message whose fingerprint is that of its schema, whatever that has become.
pub fn packed_schema(input: &[u8]) -> bool {
    let mut message = input.to_vec();
    checks::packed::mend_fingerprint(&mut message);
    packed(&message)
}

/// An encoded `Schema`.
pub fn schema(input: &[u8]) -> bool {
    without_leaks(&|| checks::message::check_schema(input))
}

/// A stream in a connection scope.
pub fn scope(input: &[u8]) -> bool {
    without_leaks(&|| checks::stream::check(|format| Scope::new(format, WINDOW), input))
}

/// The CBOR that `with::Serde` reads.
pub fn serde(input: &[u8]) -> bool {
    without_leaks(&|| checks::foreign::check_payload(input))
}

/// A lock file.
pub fn lock(input: &[u8]) -> bool {
    without_leaks(&|| checks::lock::check(input))
}

/// A path or OS string in the Orleans format.
pub fn os_string(input: &[u8]) -> bool {
    checks::os_string::check(input)
}

/// A saved file, compressed or not.
pub fn file(input: &[u8]) -> bool {
    without_leaks(&|| checks::files::check_saved(input))
}

/// A log.
pub fn log(input: &[u8]) -> bool {
    without_leaks(&|| checks::files::check_log(input))
}
