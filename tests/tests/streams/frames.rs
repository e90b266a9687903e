//! Frames, and the ways in which a stream can end.

use std::{error::Error, io};

use polywire::{
    ErrorKind, Format, Limits,
    format::{Orleans, Packed},
    stream::{Protocol, Reader, Scope, Writer},
};
use polywire_tests::{count_allocations, to_hex};
use xxhash_rust::xxh32::xxh32;

use crate::frames_of;

/// Gives one byte a call, and fails before each if it is told to.
struct Trickle<'a> {
    bytes: &'a [u8],
    failure: Option<io::ErrorKind>,
    failed: bool,
}

impl io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.failed = !self.failed;
        match self.failure {
            Some(kind) if self.failed => Err(kind.into()),
            _ => self.bytes.read(&mut buffer[..1]),
        }
    }
}

fn trickle(bytes: &[u8], failure: Option<io::ErrorKind>) -> Reader<Trickle<'_>, Orleans> {
    Reader::new(Trickle { bytes, failure, failed: false }, Orleans::default())
}

fn three() -> Vec<Vec<u8>> {
    frames_of(Orleans::default(), ["one", "two", "three"])
}

#[test]
fn the_frame_in_the_docs_is_right() {
    let frame = to_hex(&frames_of(Orleans::default(), ["hi"])[0]);
    assert!(include_str!("../../../docs/streams.md").contains(&format!("`{frame}`")), "{frame}");
}

#[test]
fn a_cut_anywhere_in_the_last_frame_is_no_clean_end_and_no_damage() {
    let (bytes, last_at) = (three().concat(), three()[..2].concat().len());
    for end in last_at..bytes.len() {
        let mut reader = trickle(&bytes[..end], Some(io::ErrorKind::Interrupted));
        assert_eq!(reader.read().unwrap(), Some("one"));
        assert_eq!(reader.read().unwrap(), Some("two"));
        let last = reader.read::<&str>().map_err(|error| (error.kind(), error.offset()));
        assert_eq!(last, if end == last_at { Ok(None) } else { Err((ErrorKind::UnexpectedEnd, Some(last_at))) });
    }
}

#[test]
fn any_flipped_bit_is_damage_and_only_a_header_ends_the_stream() {
    let frames = three();
    for bit in 0..8 * frames[1].len() {
        let mut damaged = frames.clone();
        damaged[1][bit / 8] ^= 1 << (bit % 8);
        let bytes = damaged.concat();
        let mut reader = trickle(&bytes, None);
        assert_eq!(reader.read().unwrap(), Some("one"));
        let error = reader.read::<&str>().unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::Malformed, Some(frames[0].len())));
        assert_eq!(reader.is_broken(), bit < 80);
        assert_eq!(
            reader.read().map_err(|error| error.kind()),
            if bit < 80 { Err(ErrorKind::Malformed) } else { Ok(Some("three")) }
        );
    }
}

#[test]
fn a_whole_frame_with_half_a_message_is_not_a_cut() {
    let bytes = frames_of(Orleans::default(), [0x10_0000_u32]).concat();
    assert_eq!(Reader::new(&bytes[..], Packed::default()).read::<u32>().unwrap_err().kind(), ErrorKind::Malformed);
    let bytes = [header(1, xxh32(&[0x40], 0x5057_0001)), vec![0x40]].concat();
    assert_eq!(trickle(&bytes, None).read::<&str>().unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn reading_goes_on_after_a_timeout() {
    let bytes = three().concat();
    let (mut reader, mut values) = (trickle(&bytes, Some(io::ErrorKind::TimedOut)), Vec::<String>::new());
    loop {
        match reader.read() {
            Ok(Some(value)) => values.push(value),
            Ok(None) => break,
            Err(error) => {
                assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::TimedOut)
            }
        }
    }
    assert_eq!(values, ["one", "two", "three"]);
}

fn header(len: u32, hash: u32) -> Vec<u8> {
    let fields = [len.to_le_bytes(), hash.to_le_bytes()].concat();
    [&fields, &xxh32(&fields, 0x5057_0001).to_le_bytes()[..2]].concat()
}

#[test]
fn a_claimed_length_allocates_nothing_much() {
    for (len, kind) in [(u32::MAX, ErrorKind::LimitExceeded), (64 << 20, ErrorKind::UnexpectedEnd)] {
        let bytes = [header(len, 0), vec![0; 6]].concat();
        let (error, used) =
            count_allocations(|| Reader::new(&bytes[..], Orleans::default()).read::<String>().unwrap_err());
        assert!(error.kind() == kind && used.peak < 1 << 20, "{error:?}, {used:?}");
    }
}

#[test]
fn a_refused_value_leaves_the_stream_whole() {
    let format = Packed::default().with_limits(Limits::default().with_frame(40));
    let mut writer = Writer::new(Vec::new(), format.clone());
    assert_eq!(writer.write(&vec![0_u8; 50]).unwrap_err().kind(), ErrorKind::LimitExceeded);
    writer.write(&vec![1_u8]).unwrap();
    assert_eq!(Reader::new(&writer.into_inner()[..], format).read().unwrap(), Some(vec![1_u16]));
}

#[test]
fn nothing_follows_half_a_frame() {
    let mut room = [0; 20];
    let mut writer = Writer::new(&mut room[..], Orleans::default());
    assert_eq!(writer.write("more than there is room for").unwrap_err().kind(), ErrorKind::Io);
    assert!(writer.write("").unwrap_err().to_string().contains("half a frame"));
}

/// Blocks at random, and otherwise takes a few bytes or all of them.
struct Congested(Vec<u8>, fastrand::Rng);

impl io::Write for Congested {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.1.u8(..4) {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            1 => Err([io::ErrorKind::Interrupted, io::ErrorKind::TimedOut][self.1.usize(..2)].into()),
            2 => self.0.write(&bytes[..self.1.usize(1..=bytes.len())]),
            _ => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn writing_goes_on_after_the_output_blocks() {
    fn check(protocol: impl Protocol, seed: u64) {
        let mut writer = Writer::new(Congested(Vec::new(), fastrand::Rng::with_seed(seed)), protocol.clone());
        let mut sent = Vec::new();
        for number in 0..20_u16 {
            let text = format!("text {}", number / 4);
            if writer.write(&(number, &*text)).is_err() {
                // A value that was not sent is dropped here, with any schema or string that only it defined.
                if !writer.is_mid_frame() {
                    continue;
                }
                assert!(writer.write(&0_u8).unwrap_err().to_string().contains("flush"));
                while writer.flush().is_err() {}
            }
            sent.push((u32::from(number), text));
        }
        let bytes = writer.into_inner().0;
        let mut reader = Reader::new(&bytes[..], protocol);
        assert!(!sent.is_empty() && std::iter::from_fn(|| reader.read::<(u32, String)>().unwrap()).eq(sent));
    }
    for seed in 0..30 {
        check(Packed::default(), seed);
        check(Scope::new(Packed::default(), 4096), seed);
    }
}

#[test]
fn a_long_stream_allocates_nothing_after_its_start() {
    let bytes = frames_of(Packed::default(), (0..2_000_u32).map(|number| (number, "text"))).concat();
    let (mut reader, mut writer) =
        (Reader::new(&bytes[..], Packed::default()), Writer::new(io::sink(), Packed::default()));
    let mut relay =
        |count: usize| (0..count).for_each(|_| writer.write(&reader.read::<(u64, &str)>().unwrap().unwrap()).unwrap());
    relay(10);
    assert_eq!(count_allocations(|| relay(1_990)).1.count, 0);
}
