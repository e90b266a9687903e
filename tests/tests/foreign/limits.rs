//! The limits inside a serde payload.

use std::{collections::BTreeMap, thread};

use polywire::{ErrorKind, Format, Limits, format::Orleans};
use polywire_tests::count_allocations;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{Bridged, from_payload, payload_of};

#[derive(Serialize, Deserialize, Debug)]
struct Nest(Vec<Nest>);

#[derive(Serialize, Deserialize, Debug)]
struct Chain(Option<Box<Chain>>);

#[derive(Serialize, Deserialize, Debug)]
#[serde(untagged)]
enum Loose {
    Number(u8),
    List(Vec<Loose>),
}

#[derive(Serialize, Deserialize, Debug)]
struct Ignoring {}

fn nest(levels: usize) -> Nest {
    (1..levels).fold(Nest(vec![]), |inner, _| Nest(vec![inner]))
}

/// Lists of one item around `inside`.
fn lists(levels: usize, inside: &[u8]) -> Vec<u8> {
    [&vec![0x81; levels], inside].concat()
}

/// An array of `count` times `item`.
fn array(count: u32, item: &[u8]) -> Vec<u8> {
    [&[0x9A][..], &count.to_be_bytes(), &item.repeat(count as usize)].concat()
}

/// Asserts that a payload passes the named limit, on a 2 MiB thread. Returns the peak of memory.
#[track_caller]
fn assert_limited<T: Serialize + DeserializeOwned + 'static>(limits: Limits, payload: &[u8], limit: &str) -> usize {
    let bytes = polywire::to_vec(payload).unwrap();
    let decode =
        move || count_allocations(|| Orleans::default().with_limits(limits).decode::<Bridged<T>>(&bytes).err());
    let (error, used) = thread::Builder::new().stack_size(2 << 20).spawn(decode).unwrap().join().unwrap();
    let error = error.expect("a refusal");
    assert!(error.kind() == ErrorKind::LimitExceeded && error.message().contains(limit), "{}", error.message());
    used.peak.unsigned_abs()
}

#[test]
fn the_depth_limit_is_the_same_both_ways() {
    assert_eq!(payload_of(nest(256)).unwrap(), lists(255, &[0x80]));
    from_payload::<Nest>(&lists(255, &[0x80])).unwrap();
    from_payload::<Loose>(&lists(256, &[0])).unwrap();
    assert_eq!(payload_of(nest(257)).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_limited::<Nest>(Limits::default(), &lists(256, &[0x80]), "with_depth");

    // The levels around the payload count too.
    let format = Orleans::default().with_limits(Limits::default().with_depth(4));
    let bytes = format.encode(&vec![Bridged(nest(3))]).unwrap();
    assert_eq!(format.decode::<Vec<Bridged<Nest>>>(&bytes).unwrap().len(), 1);
    assert_eq!(format.encode(&vec![Bridged(nest(4))]).unwrap_err().kind(), ErrorKind::LimitExceeded);
    let deeper = polywire::to_vec(&vec![Bridged(nest(4))]).unwrap();
    assert_eq!(format.decode::<Vec<Bridged<Nest>>>(&deeper).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn every_way_of_nesting_is_limited() {
    let deep = lists(100_000, &[0x80]);
    for (limits, limit) in [(Limits::default(), "with_depth"), (Limits::default().with_depth(u32::MAX), "with_stack")] {
        assert_limited::<Nest>(limits, &deep, limit);
        assert_limited::<Loose>(limits, &deep, limit);
        assert_limited::<serde_json::Value>(limits, &deep, limit);
        assert_limited::<Ignoring>(limits, &[&[0xA1, 0x60], &deep[..]].concat(), limit);
        assert_limited::<Chain>(limits, &[0xD8, 0x7A].repeat(100_000), limit);
        // This recurses without taking input.
        assert_limited::<Chain>(limits, &[0], "with_stack");
    }
    // This fits while serde buffers it, but would not when serde reads its buffer.
    assert_limited::<Loose>(Limits::default().with_depth(u32::MAX), &lists(400, &[0]), "with_stack");
}

#[test]
fn a_large_tagged_type_nests_only_as_deep_as_the_stack_allows() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "t")]
    enum Padded {
        A {
            #[serde(default)]
            pad: [[u64; 32]; 32],
            next: Option<Box<Padded>>,
        },
    }

    let nested = |levels| [&b"\xA2\x61t\x61A\x64next".repeat(levels)[..], &[0xF6]].concat();
    from_payload::<Padded>(&nested(3)).unwrap();
    assert_limited::<Padded>(Limits::default(), &nested(250), "with_stack");
    assert_limited::<Vec<Padded>>(Limits::default(), &lists(1, &nested(250)), "with_stack");
}

#[test]
fn a_value_without_end_is_not_written() {
    #[derive(Deserialize)]
    struct Endless(bool);

    impl Serialize for Endless {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            if self.0 { serializer.serialize_some(self) } else { serializer.collect_seq([self]) }
        }
    }

    assert!(payload_of(Endless(true)).unwrap_err().message().contains("with_stack"));
    assert!(payload_of(Endless(false)).unwrap_err().message().contains("with_depth"));
}

#[test]
fn memory_is_limited_before_it_is_taken() {
    #[derive(Serialize, Deserialize, Default)]
    #[serde(default)]
    struct Large {
        words: [[u64; 32]; 8],
    }

    let limits = Limits::default().with_memory(1 << 20).with_memory_per_input_byte(0);
    let peaks = [
        assert_limited::<Vec<Option<Large>>>(limits, &array(100_000, &[0xF6]), "with_memory"),
        assert_limited::<Vec<Box<Large>>>(limits, &array(100_000, &[0xA0]), "with_memory"),
        assert_limited::<Vec<BTreeMap<u8, Option<Large>>>>(limits, &array(10_000, &[0xA1, 0, 0xF6]), "with_memory"),
        assert_limited::<Vec<String>>(
            limits,
            &array(10_000, &[&[0x78, 200], &[b'a'; 200][..]].concat()),
            "with_memory",
        ),
        assert_limited::<serde_json::Value>(limits, &array(100_000, &[0]), "with_memory"),
        // serde would copy these 10,000 items at each of the 200 levels.
        assert_limited::<Loose>(limits, &lists(200, &array(10_000, &[0])), "with_memory"),
    ];
    assert!(peaks.iter().all(|&peak| peak < 2 << 20), "{peaks:?}");
    assert_limited::<Vec<Option<Large>>>(Limits::default(), &array(1_000_000, &[0xF6]), "with_memory");
}

#[test]
fn large_ordinary_data_passes_the_default_limits() {
    let limits = Limits::default().with_memory(0);
    let records = vec![serde_json::json!({"name": "polywire", "keywords": ["binary", "schema"], "size": 1234}); 5000];
    let bytes = polywire::to_vec(&Bridged(records)).unwrap();
    let read: Bridged<Vec<serde_json::Value>> = Orleans::default().with_limits(limits).decode(&bytes).unwrap();
    assert_eq!(read.0[4999]["size"], 1234);
}
