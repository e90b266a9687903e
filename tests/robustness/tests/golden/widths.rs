//! Numbers and lengths past 32 bits. Where `usize` is too narrow for one, it is an error and is
//! never cut to its low bits.

use std::{collections::BTreeMap, fmt::Debug, num::NonZeroUsize, sync::atomic::AtomicUsize};

use polywire::{DecodeOwned, Encode, ErrorKind, Format, format::*};
use polywire_robustness::{
    golden_file,
    model::{Owned, registry},
};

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

/// An overflow in a length or an offset panics, in a build with overflow checks.
fn refuses_extremes<T: DecodeOwned>(format: &impl Format, message: &[u8]) {
    let inputs = (0..message.len()).flat_map(|at| extremes(message, at));
    let refused = inputs.inspect(|input| _ = format.inspect(input)).filter(|input| format.decode::<T>(input).is_err());
    assert!(refused.count() > message.len());
}

fn lengths(format: &impl Format, folder: &str) {
    let value = Lengths {
        text: "hi".into(),
        bytes: vec![1, 2],
        numbers: vec![3, 4],
        words: vec!["again".into(); 2],
        map: [(5, 6)].into(),
        array: [7, 8],
    };
    let (message, original) = (format.encode(&value).unwrap(), format!("{value:?}"));
    let is_unchanged = |input: &[u8]| format.decode::<Lengths>(input).is_ok_and(|read| format!("{read:?}") == original);
    assert!(is_unchanged(&message));
    for input in (0..message.len()).flat_map(|at| aliases(&message, at)) {
        assert!(!is_unchanged(&input), "{input:02x?} reads as {message:02x?}");
    }
    refuses_extremes::<Lengths>(format, &message);

    // References, types and nested tables have lengths and offsets of their own.
    if usize::BITS == 32 {
        for name in ["shared.bin", "polymorphic.bin", "enums.bin"] {
            refuses_extremes::<Owned>(format, &golden_file(folder, name).unwrap());
        }
    }
}

macro_rules! tests {
    ($($name:ident: $format:ident),*) => {$(
        #[test]
        fn $name() {
            let format = $format::default().with_registry(registry());
            words(&format);
            lengths(&format, stringify!($name));
        }
    )*};
}
tests!(orleans: Orleans, packed: Packed, calltable: Calltable, binary_records: BinaryRecords, acbinary: AcBinary, hyperion: Hyperion);

/// One block, borrowed 257 times, makes a message of more than 4 GiB without the memory for it.
#[test]
fn the_length_of_a_message_never_wraps() {
    let block = vec![0_u8; 1 << 24];
    let counted = Orleans::default().encoded_len(&vec![&block[..]; 257]);
    // Each block has a header and a length of four bytes; the list has five bytes of its own.
    let expected = if usize::BITS == 64 { Ok(257 * ((1 << 24) + 5) + 5) } else { Err(ErrorKind::BufferFull) };
    assert_eq!(counted.map(|len| len as u64).map_err(|error| error.kind()), expected);
}
