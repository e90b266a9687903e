//! What encodes, decodes: each type's edge values round-trip in all six formats, or are refused when encoding.

mod integrations;
mod keys;
mod payloads;
mod standard;

use std::{any::type_name, fmt::Debug};

use fastrand::Rng;
use polywire::{DecodeOwned, Encode, ErrorKind, Format, Result};
use polywire_tests::each_format;

const RANDOM_VALUES: usize = 200;

/// The edge values, and then seeded random ones.
fn with_random<T>(edges: impl IntoIterator<Item = T>, mut make: impl FnMut(&mut Rng) -> Option<T>) -> Vec<T> {
    let mut rng = Rng::with_seed(0xED6E);
    edges.into_iter().chain(std::iter::repeat_with(|| make(&mut rng)).flatten().take(RANDOM_VALUES)).collect()
}

/// A number of any magnitude that is often at or next to a power of two or ten, where encodings change.
fn number(rng: &mut Rng) -> i128 {
    let near = match rng.u8(..3) {
        0 => 1 << rng.u32(..127),
        1 => 10_i128.pow(rng.u32(..38)),
        _ => rng.i128(0..) >> rng.u32(1..127),
    };
    (near + rng.i128(-1..=1)) * if rng.bool() { 1 } else { -1 }
}

/// A value's `Debug` text before and after a round trip, and its bytes each time. The bytes tell
/// apart what `Debug` does not, such as NaNs.
type Trip = [(String, Vec<u8>); 2];

/// Only this is generic, which keeps the test quick to compile. The outer error is the encoder's.
fn trip<T: Encode + DecodeOwned + Debug>(format: &impl Format, value: &T) -> Result<Result<Trip>> {
    let bytes = format.encode(value)?;
    let back = format.decode::<T>(&bytes).and_then(|back| Ok((format!("{back:?}"), format.encode(&back)?)));
    Ok(back.map(|back| [(format!("{value:?}"), bytes), back]))
}

fn judge(format: &str, value: &dyn Debug, refusal: Option<ErrorKind>, outcome: Result<Result<Trip>>) {
    match (outcome, refusal) {
        (Ok(Ok([before, after])), None) => assert_eq!(before, after, "{format}"),
        (Ok(Ok(_)), Some(_)) => panic!("{format} did not refuse {value:?}"),
        (Ok(Err(error)), _) => panic!("{format} wrote {value:?} and cannot read it: {error}"),
        (Err(error), Some(kind)) => assert_eq!(error.kind(), kind, "{format}, {value:?}: {error}"),
        // The one format with no exact form for what .NET's ticks cannot hold.
        (Err(error), None) if format.ends_with("BinaryRecords") && error.kind() == ErrorKind::Unsupported => {
            assert!(["tick", "span", "time", "date"].iter().any(|word| error.to_string().contains(word)), "{error}");
        }
        (Err(error), None) => panic!("{format} refused {value:?}: {error}"),
    }
}

fn check<T: Encode + DecodeOwned + Debug>(values: impl IntoIterator<Item = T>, refusal: Option<ErrorKind>) {
    fn in_format<F: Format, T: Encode + DecodeOwned + Debug>(format: &F, value: &T, refusal: Option<ErrorKind>) {
        judge(type_name::<F>(), value, refusal, trip(format, value));
    }
    for value in values {
        // As an item of a list in a record, the value goes through a format's field and block paths too.
        let message = (vec![value],);
        each_format!(in_format, &message, refusal);
    }
}

fn survive<T: Encode + DecodeOwned + Debug>(values: impl IntoIterator<Item = T>) {
    check(values, None);
}

fn refused<T: Encode + DecodeOwned + Debug>(kind: ErrorKind, values: impl IntoIterator<Item = T>) {
    check(values, Some(kind));
}
