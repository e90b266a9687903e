//! Over every pair of types in the pool: what the checker accepts decodes to the same values.

use std::{
    collections::{BTreeMap, BTreeSet},
    net::{IpAddr, Ipv4Addr},
    num::NonZeroU32,
    ops::{Range, RangeInclusive},
    rc::Rc,
    time::Duration,
};

use fastrand::Rng;
use polywire::{
    DecodeOwned, Encode, ErrorKind, Format, Schema, format,
    schema::__tools::{Direction, Finding, Lock, Severity, compare},
};

use crate::pool::*;

const SAMPLES: usize = 40;

/// One type in one format.
struct Entry {
    name: &'static str,
    lock: Lock,
    /// The lock after a trip through its text.
    stored: Lock,
    samples: Vec<(Vec<u8>, Meaning)>,
    decode: fn(&[u8]) -> polywire::Result<Meaning>,
}

fn entry<F: Format, T: Sample + Encode + DecodeOwned>(name: &'static str, rng: &mut Rng) -> Entry {
    let lock = Lock::of::<T>();
    let stored = Lock::parse(lock.render().as_bytes()).unwrap();
    assert_eq!(stored.schema().fingerprint(), Schema::of::<T>().fingerprint(), "{name}");
    let sample = |_| {
        let value = T::generate(rng);
        (F::default().encode(&value).expect(name), value.meaning())
    };
    let samples = (0..SAMPLES).map(sample).collect();
    Entry { name, lock, stored, samples, decode: |bytes| F::default().decode::<T>(bytes).map(|value| value.meaning()) }
}

fn pool<F: Format>() -> Vec<Entry> {
    let rng = &mut Rng::with_seed(0x10C5);
    macro_rules! entries {
        ($($field:ty),*; $($whole:ty),*) => {
            vec![$(entry::<F, Holder<$field>>(concat!("a field of ", stringify!($field)), rng),)* $(entry::<F, $whole>(stringify!($whole), rng)),*]
        };
    }
    entries![
        (), bool, char, u8, u16, u32, u128, i32, i64, f32, f64, Duration, String, NonZeroU32, Even, Odd, IpAddr, Ipv4Addr,
        Option<u8>, Option<u16>, Option<u32>, Option<String>, Option<NonZeroU32>, Option<Option<u32>>,
        Rc<u32>, Option<Rc<u32>>, Rc<Option<u32>>, Rc<Rc<u32>>,
        Vec<u8>, Vec<u16>, Vec<u32>, Vec<Option<u32>>, Vec<NonZeroU32>, Option<Vec<u8>>, [u32; 2], [u8; 4], [Two; 2], Vec<Xy>,
        BTreeSet<u32>, BTreeSet<Option<u32>>, BTreeSet<X>, BTreeSet<Xy>, BTreeMap<u8, X>, BTreeMap<u32, Xy>,
        (bool, u32), (bool, u64), Range<u32>, RangeInclusive<u32>, Result<u8, X>, Result<u32, Xy>,
        X, Xy, Option<Xy>, Yx, Renamed, NeedsY, Record, Derived, Flat, Fixed<u32>, Fixed<u64>, Fixed<X>, Fixed<Xy>, FixedX,
        Chain, SharedChain, Cat,
        Two, Option<Two>, TwoOrA, Three, Strict, Dropping, Keeping, Vec<Keeping>, Vec<Three>, FixedTwo, FixedOne,
        Cats, Option<Cats>, Pets, Pack, MostlyCats, MostlyDogs, OnlyDogs, Unnamed;
        Lacking, Requiring<u32>, Requiring<Option<u32>>, Omitting<u32>, Omitting<Option<u32>>, Omitting<TwoOrA>,
        Omitting<TwoOrB>, Omitting<Xy>, Seven, OmittingOne, OmittingNone, Dense, u32, u64,
        OmittingNested, SomeFive, OmittingRetries, Omitting<[u32; 2]>, Omitting<Vec<u32>>, Omitting<Lone<u32>>,
        Omitting<OmittingNone>, Omitting<Rc<TwoOrB>>
    ]
}

/// Why a sample did not arrive: the error, or `None` for another value.
fn failures<'a>(writer: &'a Entry, reader: &'a Entry) -> impl Iterator<Item = (Option<ErrorKind>, String)> + 'a {
    writer.samples.iter().filter_map(|(bytes, written)| match (reader.decode)(bytes) {
        Ok(read) if written.survives_as(&read) => None,
        Ok(read) => Some((None, format!("{written:?} became {read:?}"))),
        Err(error) => Some((Some(error.kind()), error.to_string())),
    })
}

fn accepted_changes_decode<F: Format>(format: &str) {
    let pool = pool::<F>();
    let (mut faults, mut safe, mut risky, mut confirmed) = (Vec::new(), 0, 0, 0);
    for (old, new) in pool.iter().flat_map(|old| pool.iter().map(move |new| (old, new))) {
        let mut report = compare(&old.stored, &mut new.lock.clone()).unwrap();
        assert!(old.name != new.name || report.findings.is_empty(), "{}: {report}", old.name);
        report.keep_formats(|name| name == format);
        for (direction, writer, reader) in [(Direction::Backward, old, new), (Direction::Forward, new, old)] {
            let applies = |finding: &&Finding| [direction, Direction::Both].contains(&finding.direction);
            let mut findings = report.findings.iter().filter(applies);
            let mut failures = failures(writer, reader);
            let fault = match findings.next().map(|worst| (worst.severity, worst.formats.is_empty())) {
                Some((Severity::Breaking, _)) => {
                    confirmed += usize::from(failures.next().is_some());
                    None
                }
                // A risk is about some values, never about the structure.
                Some((Severity::Risk, true)) if findings.all(|finding| finding.formats.is_empty()) => {
                    risky += 1;
                    use ErrorKind::*;
                    let is_about_value =
                        |kind| matches!(kind, Overflow | InvalidValue | MissingField | UnknownVariant | UnknownType);
                    failures.find(|(kind, _)| !kind.is_none_or(is_about_value))
                }
                Some(_) => None,
                None => {
                    safe += usize::from(old.name != new.name);
                    failures.next()
                }
            };
            faults.extend(fault.map(|(_, fault)| format!("{} to {}, {direction:?}: {fault:.160}", old.name, new.name)));
        }
    }
    assert!(faults.is_empty(), "accepted, but {} do not decode in {format}:\n{}", faults.len(), faults.join("\n"));
    // A checker that refused everything, or a pool with nothing to refuse, would prove nothing.
    assert!(safe > 300 && risky > 100 && confirmed > 10_000, "{safe} safe, {risky} risky, {confirmed} broken");
}

#[test]
fn accepted_changes_decode_in_orleans() {
    accepted_changes_decode::<format::Orleans>("Orleans");
}

#[test]
fn accepted_changes_decode_in_packed() {
    accepted_changes_decode::<format::Packed>("Packed");
}

#[test]
#[cfg(feature = "calltable")]
fn accepted_changes_decode_in_calltable() {
    accepted_changes_decode::<format::Calltable>("Calltable");
}

#[test]
#[cfg(feature = "binary-records")]
fn accepted_changes_decode_in_binary_records() {
    accepted_changes_decode::<format::BinaryRecords>("BinaryRecords");
}

#[test]
#[cfg(feature = "acbinary")]
fn accepted_changes_decode_in_acbinary() {
    accepted_changes_decode::<format::AcBinary>("AcBinary");
}

#[test]
#[cfg(feature = "hyperion")]
fn accepted_changes_decode_in_hyperion() {
    accepted_changes_decode::<format::Hyperion>("Hyperion");
}
