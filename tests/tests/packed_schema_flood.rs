//! An endless supply of new schemas. It fills a cache that the whole process shares, so it runs
//! in a process of its own.

use polywire::{Format, Polywire, format::Packed, stream::Reader};
use polywire_tests::count_allocations;
use xxhash_rust::{xxh32::xxh32, xxh64::xxh64};

#[derive(Polywire, Debug, PartialEq)]
struct Known(u16);

/// A record of field 1, which holds 7, and of a field whose id no other has.
fn novel(number: u32) -> Vec<u8> {
    let id = [number as u8 | 0x80, (number >> 7) as u8 | 0x80, (number >> 14) as u8 + 1];
    let schema = [&[0x26, 1, 4, 1, 1][..], &id, &[1, 0x01]].concat();
    [&[0x11][..], &xxh64(&schema, 0).to_le_bytes(), &[schema.len() as u8], &schema, &[7, 0]].concat()
}

fn frame(message: &[u8]) -> Vec<u8> {
    let fields = [(message.len() as u32).to_le_bytes(), xxh32(message, 0x5057_0001).to_le_bytes()].concat();
    [&fields, &xxh32(&fields, 0x5057_0001).to_le_bytes()[..2], message].concat()
}

#[test]
fn memory_stops_growing() {
    let flood = |numbers: std::ops::Range<u32>| {
        count_allocations(|| {
            numbers.for_each(|number| assert_eq!(Packed::default().decode::<Known>(&novel(number)).unwrap(), Known(7)))
        })
        .1
    };
    assert!(flood(0..5_000).live < 4 << 20);
    assert_eq!(flood(5_000..10_000).live, 0);

    let peak_in_stream = |count: u32| {
        let bytes: Vec<u8> = (0..count).flat_map(|number| frame(&novel(number))).collect();
        let mut reader = Reader::new(&bytes[..], Packed::default());
        count_allocations(|| (0..count).for_each(|_| assert_eq!(reader.read().unwrap(), Some(Known(7))))).1.peak
    };
    let (short, long) = (peak_in_stream(6_000), peak_in_stream(18_000));
    assert!(long < short + 1024, "{short} bytes, then {long}");
}
