//! Numbers and lengths past 32 bits. Where `usize` is too narrow for one, it is an error and is
//! never cut to its low bits.

use std::{collections::BTreeMap, fmt::Debug, num::NonZeroUsize, sync::atomic::AtomicUsize};

use polywire::{DecodeOwned, Encode, ErrorKind, Format, format::*};

polywire_robustness::polywire_types! {
    struct Span<T> { #[field(0)] start: T, #[field(1)] end: T }
    struct Lengths {
        #[field(0)] text: String,
        #[field(1)] bytes: Vec<u8>,
        #[field(2)] numbers: Vec<u32>,
        #[field(3)] words: Vec<String>,
        #[field(4)] map: BTreeMap<u8, u8>,
        #[field(5)] array: [u16; 2],
    }
}

/// `Narrow` reads `wide` whole on 64 bits, and refuses it on 32.
fn assert_whole_or_refused<Narrow: DecodeOwned + Debug>(format: &impl Format, wide: impl Encode + Debug) {
    let read = format.decode::<Narrow>(&format.encode(&wide).unwrap());
    let expected = if usize::BITS == 64 { Ok(format!("{wide:?}")) } else { Err(ErrorKind::Overflow) };
    assert_eq!(read.map(|read| format!("{read:?}")).map_err(|error| error.kind()), expected);
}

fn words(format: &impl Format) {
    let past = (1_u64 << 32) + 7;
    assert_whole_or_refused::<usize>(format, past);
    assert_whole_or_refused::<NonZeroUsize>(format, past);
    assert_whole_or_refused::<AtomicUsize>(format, past);
    assert_whole_or_refused::<isize>(format, 1_i64 << 31);
    assert_whole_or_refused::<isize>(format, -(1_i64 << 31) - 1);
    // Runs of numbers and small records have fast paths.
    assert_whole_or_refused::<Vec<usize>>(format, vec![1, 2, past, 4]);
    assert_whole_or_refused::<Vec<Span<usize>>>(format, vec![Span { start: 1, end: 2 }, Span { start: 1, end: past }]);

    // The widest values that fit have the same bytes everywhere.
    let bytes = format.encode(&(u64::from(u32::MAX), i64::from(i32::MIN))).unwrap();
    let widest = (u32::MAX as usize, i32::MIN as isize);
    assert_eq!(format.encode(&widest).unwrap(), bytes);
    assert_eq!(format.decode::<(usize, isize)>(&bytes).unwrap(), widest);
}

/// The message with the length that may start at `at` made larger by a multiple of 2^32, as a
/// LEB128 and as an Orleans varint. A reader that drops the high bits sees no change.
fn aliases(message: &[u8], at: usize) -> impl Iterator<Item = Vec<u8>> {
    let byte = message[at];
    // Some LEB128 lengths have flags in their low bits.
    let leb128 = [0x10, 0x20, 0x40].map(|high| vec![byte | 0x80, 0x80, 0x80, 0x80, high]);
    let orleans = ((u64::from(byte >> 1) + (1 << 32)) << 5 | 0x10).to_le_bytes()[..5].to_vec();
    leb128.into_iter().chain([orleans]).map(move |length| [&message[..at], &length, &message[at + 1..]].concat())
}

/// The message with a length at `at` that fits 32 bits, but not once it is added to an offset or
/// multiplied by an item's size.
fn extremes(message: &[u8], at: usize) -> impl Iterator<Item = Vec<u8>> {
    [u32::MAX, 1 << 31, (1 << 30) + 2].into_iter().flat_map(move |length| {
        let leb128 = [0, 7, 14, 21, 28].map(|shift| (length >> shift) as u8 & 0x7F | u8::from(shift < 28) << 7);
        let orleans = (u64::from(length) << 5 | 0x10).to_le_bytes();
        [(&leb128[..], 1), (&orleans[..5], 1), (&length.to_le_bytes()[..], 4)]
            .map(|(length, replaced)| [&message[..at], length, message.get(at + replaced..).unwrap_or(&[])].concat())
    })
}

/// The first `header` bytes hold no length, and some of them may have any value.
fn lengths(format: &impl Format, header: usize) {
    let value = Lengths {
        text: "hi".into(),
        bytes: vec![1, 2],
        numbers: vec![3, 4],
        words: vec!["again".into(); 2],
        map: [(5, 6)].into(),
        array: [7, 8],
    };
    let (message, original) = (format.encode(&value).unwrap(), format!("{value:?}"));
    let is_unchanged = |input: &[u8]| {
        _ = format.inspect(input);
        format.decode::<Lengths>(input).is_ok_and(|read| format!("{read:?}") == original)
    };
    assert!(is_unchanged(&message));
    for at in 0..message.len() {
        for input in aliases(&message, at).chain(extremes(&message, at)) {
            assert!(!is_unchanged(&input) || at < header, "at {at}, {input:02x?} reads as {message:02x?}");
        }
    }
}

macro_rules! tests {
    ($($name:ident: $format:ident $header:literal),*) => {$(
        #[test]
        fn $name() {
            words(&$format::default());
            lengths(&$format::default(), $header);
        }
    )*};
}
tests! {
    orleans: Orleans 0, packed: Packed 0, calltable: Calltable 0, binary_records: BinaryRecords 8,
    acbinary: AcBinary 4, hyperion: Hyperion 0
}
