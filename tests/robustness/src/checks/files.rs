//! Saved files and logs.

use std::io::Cursor;

use polywire::{
    ErrorKind, Format, Polywire, Schema, Value,
    file::{
        __tools::{Content, Messages},
        Options,
    },
    format::Orleans,
};

use super::{assert_placed, memory::assert_peak, tight};

const FILE_HEADER_LEN: usize = 48;
const FRAME_HEADER_LEN: usize = 20;
const MARKER: &[u8] = b"\xF7PW";

/// A later version of the records in the golden files.
#[derive(Polywire)]
struct Event {
    #[field(0)]
    number: u64,
    #[field(1)]
    text: String,
}

/// Under the tight limits: the body, what it unpacks to, and twice the memory limit, each at most 64 bytes
/// for one of input; and a log's read buffer.
fn allowed(input: &[u8]) -> usize {
    4 * (tight().memory + 64 * input.len()) + (64 << 10)
}

fn u32_at(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

fn put_checksum(bytes: &mut [u8], at: usize, of: std::ops::Range<usize>) {
    let checksum = crc32fast::hash(&bytes[of]);
    bytes[at..at + 4].copy_from_slice(&checksum.to_le_bytes());
}

/// Reads the input as a saved file: as it is, and with its lengths and checksums made right.
pub fn check_saved(input: &[u8]) -> bool {
    let mut mended = input.to_vec();
    if let Some(body_len) = input.len().checked_sub(FILE_HEADER_LEN) {
        if input[16] == 0 {
            mended[24..32].copy_from_slice(&(body_len.saturating_sub(u32_at(input, 20)) as u64).to_le_bytes());
        }
        mended[32..40].copy_from_slice(&(body_len as u64).to_le_bytes());
        put_checksum(&mut mended, 40, FILE_HEADER_LEN..input.len());
        put_checksum(&mut mended, 44, 16..44);
    }
    assert!(!load(input) || input == mended, "a wrong length or checksum was accepted");
    _ = Content::salvage(input).map(|content| (content.names().len(), content.message().len()));
    assert_peak(allowed(input), &|| _ = load(&mended));
    load(&mended)
}

fn load(file: &[u8]) -> bool {
    let content = match Content::read(&mut &*file, file.len() as u64, &tight()) {
        Ok(content) => content,
        Err(error) => {
            assert!(error.kind() != ErrorKind::Io && error.offset().is_none_or(|at| at <= file.len()), "{error}");
            return false;
        }
    };
    let options = Options::new().with_limits(tight());
    _ = Orleans::default().with_limits(tight()).decode::<Schema>(content.names());
    _ = content.decode::<Vec<Event>>(&options);
    content.decode::<Value>(&options).is_ok()
}

/// Reads the input as a log: as it is, and with the checksums of its frames made right.
pub fn check_log(input: &[u8]) -> bool {
    let mut mended = input.to_vec();
    for at in (0..input.len().saturating_sub(FRAME_HEADER_LEN))
        .filter(|&at| input[at..].starts_with(MARKER) && input[at + 3] != 0)
    {
        let payload = at + FRAME_HEADER_LEN..(at + FRAME_HEADER_LEN).saturating_add(u32_at(input, at + 4));
        if payload.end <= input.len() {
            put_checksum(&mut mended, at + 12, payload);
            put_checksum(&mut mended, at + 16, at..at + 16);
        }
    }
    read_log(input);
    assert_peak(allowed(input), &|| _ = read_log(&mended));
    read_log(&mended)
}

/// The records must be those that the specification's plain search finds.
fn read_log(log: &[u8]) -> bool {
    let Ok(mut messages) = Messages::new(Cursor::new(log), &Options::new().with_limits(tight()), true) else {
        return false;
    };
    // Reading begins at 0 only in an unfinished log, which has no frames.
    let mut expected = records_in(log, messages.position() as usize).into_iter();
    let mut is_whole = true;
    while let Some(record) = messages.next_record() {
        let decoded = record.and_then(|record| {
            messages.names(record);
            assert_eq!(Some((record.offset as usize, messages.message().to_vec())), expected.next());
            _ = messages.decode::<Event>(record);
            messages.decode::<Value>(record)
        });
        is_whole &= decoded.inspect_err(|error| assert_placed(error, log)).is_ok();
    }
    assert_eq!(expected.next(), None, "a whole record was missed");
    is_whole
}

fn records_in(log: &[u8], mut at: usize) -> Vec<(usize, Vec<u8>)> {
    let mut records = Vec::new();
    while at < log.len() {
        let Some((len, payload)) = frame(&log[at..]) else {
            at += 1;
            continue;
        };
        records.extend((log[at + 3] == 1 && len <= tight().frame).then_some((at, payload)));
        at += FRAME_HEADER_LEN + len;
    }
    records
}

/// The stored length and the payload, if the bytes begin with a whole frame.
fn frame(bytes: &[u8]) -> Option<(usize, Vec<u8>)> {
    let (header, rest) = bytes.split_at_checked(FRAME_HEADER_LEN).filter(|_| bytes.starts_with(MARKER))?;
    let stored = rest.get(..u32_at(header, 4)).filter(|_| header[3] != 0)?;
    let holds = |bytes: &[u8], at| crc32fast::hash(bytes) as usize == u32_at(header, at);
    (holds(&header[..16], 16) && holds(stored, 12)).then_some(())?;
    let (mut payload, mut rest) = (Vec::new(), stored);
    while let Some(first) = rest.first() {
        if let Some(after) = rest.strip_prefix(MARKER) {
            payload.extend(MARKER);
            rest = after.strip_prefix(&[0])?;
        } else {
            payload.push(*first);
            rest = &rest[1..];
        }
    }
    Some((stored.len(), payload))
}
