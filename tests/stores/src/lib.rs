//! What the tests of both stores share.

use std::process::{Child, Command, Stdio};

use polywire::{
    ErrorKind, Format, Polywire, Schema, Value,
    format::{Packed, SchemaStore},
};
use xxhash_rust::xxh64::xxh64;

/// Reads any [`numbered`] record.
#[derive(Polywire, Debug, PartialEq)]
pub struct Reading(pub u64);

/// The fingerprint of `u16`, whose schema is the byte 2.
pub fn u16_fingerprint() -> u64 {
    Schema::of::<u16>().fingerprint()
}

/// A record that holds `number`, under a schema that differs for each number from 2 to 127.
pub fn numbered(number: u8) -> Value {
    let schema = [0x26, 1, 4, 1, 1, number, 1, 0x01];
    let message = [&[0x11][..], &xxh64(&schema, 0).to_le_bytes(), &[8], &schema, &[number, 0]].concat();
    Packed::default().decode(&message).unwrap()
}

/// Two byte strings with the same XXH64, which can be solved for: the second word undoes the first.
pub fn colliding() -> (u64, [Vec<u8>; 2]) {
    const PRIMES: [u64; 5] =
        [0x9E3779B185EBCA87, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 0x85EBCA77C2B2AE63, 0x27D4EB2F165667C5];
    let inverse =
        |odd: u64| (0..6).fold(odd, |guess, _| guess.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(guess))));
    let pair = [1_u64, 2].map(|first| {
        let round = first.wrapping_mul(PRIMES[1]).rotate_left(31).wrapping_mul(PRIMES[0]);
        let state = ((PRIMES[4] + 16) ^ round).rotate_left(27).wrapping_mul(PRIMES[0]).wrapping_add(PRIMES[3]);
        let second = state.wrapping_mul(inverse(PRIMES[0])).rotate_right(31).wrapping_mul(inverse(PRIMES[1]));
        [first.to_le_bytes(), second.to_le_bytes()].concat()
    });
    assert_eq!(xxh64(&pair[0], 0), xxh64(&pair[1], 0));
    (xxh64(&pair[0], 0), pair)
}

/// The rules that both stores follow. `plant` puts bytes under a fingerprint behind the store's back.
pub fn check_contract<S: SchemaStore + 'static>(open: impl Fn() -> S, plant: impl Fn(u64, &[u8])) {
    let (fingerprint, reader) = (u16_fingerprint(), open());
    assert_eq!(reader.load(fingerprint).unwrap(), None);
    assert_eq!(open().save(fingerprint, &[3]).unwrap_err().kind(), ErrorKind::Malformed);
    let record = Packed::default().with_store(open()).encode(&7_u16).unwrap();
    assert_eq!(record, [&[0x10][..], &fingerprint.to_le_bytes(), &[7, 0]].concat());
    assert_eq!(reader.load(fingerprint).unwrap(), Some(vec![2]), "an absence is not cached");

    for damaged in [&[7][..], &[], &[2, 0]] {
        plant(fingerprint, damaged);
        assert_eq!(reader.load(fingerprint).unwrap(), Some(vec![2]), "a schema is cached");
        let format = Packed::default().with_store(open());
        let error = format.decode::<u64>(&record).unwrap_err();
        assert!(error.kind() == ErrorKind::Malformed && error.message().contains("damaged"), "{error}");
        reader.save(fingerprint, &[2]).unwrap();
        assert_eq!(format.decode::<u64>(&record).unwrap(), 7, "saving repairs it");
    }

    let (fingerprint, [first, second]) = colliding();
    open().save(fingerprint, &first).unwrap();
    assert_eq!(open().save(fingerprint, &second).unwrap_err().kind(), ErrorKind::Malformed);
    assert_eq!(open().load(fingerprint).unwrap(), Some(first));
}

const PLACE: &str = "POLYWIRE_TEST_STORE";

/// Runs the named test again in another process, in which [`write_if_child`] takes over.
pub fn spawn_writer(test: &str, place: impl AsRef<std::ffi::OsStr>) -> Child {
    Command::new(std::env::current_exe().unwrap())
        .args([test, "--exact", "--include-ignored", "--nocapture"])
        .env(PLACE, place)
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The length of a [`numbered`] record.
pub const RECORD_LEN: usize = 11;

/// In a child process, writes the [`numbered`] records to standard error and exits.
pub fn write_if_child<S: SchemaStore + 'static>(open: impl FnOnce(String) -> S) {
    let Ok(place) = std::env::var(PLACE) else { return };
    let format = Packed::default().with_store(open(place));
    for number in 2..128 {
        std::io::Write::write_all(&mut std::io::stderr(), &format.encode(&numbered(number)).unwrap()).unwrap();
    }
    std::process::exit(0);
}

/// Asserts that the store has the schema of each record that a child wrote, and counts them.
pub fn read_records(bytes: &[u8], store: impl SchemaStore + 'static) -> usize {
    let format = Packed::default().with_store(store);
    let records = (2..).zip(bytes.chunks(RECORD_LEN));
    records.inspect(|&(number, record)| assert_eq!(format.decode::<Reading>(record).unwrap(), Reading(number))).count()
}
