//! Frames, and what the two ends of a stream remember.

use std::io::{self, Read};

use polywire::{
    ErrorKind::{LimitExceeded, UnexpectedEnd},
    Format, Result,
    stream::{Protocol, Reader, Writer},
};
use xxhash_rust::xxh32::xxh32;

use super::{agree, assert_placed, memory::assert_frugal, packed::mend_fingerprint, settings, text, tight, written};
use crate::model::Owned;

const HEADER_LEN: usize = 10;
const SEED: u32 = 0x5057_0001;
/// More than this are not read, which also ends a stream whose header fails again and again.
const MOST_FRAMES: usize = 8;

/// Reads the input as a stream: as it is, and with its checksums made right.
pub fn check<F: Format, P: Protocol>(protocol: fn(F) -> P, input: &[u8]) -> bool {
    let mended = mended(input);
    if mended != input {
        check_frames(protocol, input);
    }
    check_frames(protocol, &mended)
}

/// Whether the format reads any of the frames, with their checksums made right.
pub fn has_a_frame_in<F: Format>(input: &[u8]) -> bool {
    let mut found = false;
    read(&F::default().with_limits(tight()), &mut &mended(input)[..], &mut |result| found |= result.is_ok());
    found
}

fn check_frames<F: Format, P: Protocol>(over: fn(F) -> P, input: &[u8]) -> bool {
    let [format, roomy] = settings::<F>();
    // A reader holds a frame, and a scope its window.
    assert_frugal(input, 4 * input.len(), &|limits| {
        read(&over(format.clone().with_limits(limits)), &mut &*input, &mut drop);
    });
    let (protocol, roomy) = (&over(format), &over(roomy));

    let mut writer = Writer::new(Vec::new(), roomy.clone());
    let (mut outcomes, mut sent) = (Vec::new(), Vec::new());
    read(protocol, &mut &*input, &mut |result| {
        outcomes.push(text(&result));
        match result {
            Ok(message) => {
                assert!(message.depth() <= tight().depth, "{} levels were built", message.depth());
                if written(writer.write(&message).map(|()| Vec::new())).is_some() {
                    sent.push(text(&message));
                }
            }
            Err(error) => assert_placed(&error, input),
        }
    });

    let mut trickled = Vec::new();
    read(protocol, &mut Trickle(input), &mut |result| trickled.push(text(&result)));
    assert_eq!(trickled, outcomes, "read in pieces and at once");

    let mut expected = sent.iter();
    read(roomy, &mut &writer.get_ref()[..], &mut |result| match (result, expected.next()) {
        (Ok(message), before) => {
            let (before, after) = (before.expect("a message was added"), text(&message));
            assert!(agree(before, &after), "a message changed on the way:\n{before}\n{after}");
        }
        (Err(error), _) => assert_eq!(error.kind(), LimitExceeded, "what was written cannot be read: {error}"),
    });
    assert_eq!(expected.next(), None, "a message was lost");
    !sent.is_empty() && sent.len() == outcomes.len()
}

fn read<P: Protocol>(protocol: &P, input: &mut dyn Read, take: &mut dyn FnMut(Result<Owned>)) {
    let mut reader = Reader::new(input, protocol.clone());
    for _ in 0..MOST_FRAMES {
        let Some(result) = reader.read().transpose() else { return };
        let is_cut = result.as_ref().is_err_and(|error| error.kind() == UnexpectedEnd);
        take(result);
        if is_cut {
            return;
        }
    }
}

/// Gives three bytes a call.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(3).read(buffer)
    }
}

/// A frame around any bytes.
pub fn framed(message: &[u8]) -> Vec<u8> {
    mended(&[&[0xFF; HEADER_LEN], message].concat())
}

/// The stream with the right checksums and fingerprints, and a last frame that ends with it.
fn mended(input: &[u8]) -> Vec<u8> {
    let mut stream = input.to_vec();
    let mut rest = &mut stream[..];
    while let Some((header, after)) = rest.split_first_chunk_mut::<HEADER_LEN>() {
        let len = after.len().min(u32::from_le_bytes([header[0], header[1], header[2], header[3]]) as usize);
        let (message, next) = after.split_at_mut(len);
        mend_fingerprint(message);
        header[..4].copy_from_slice(&(len as u32).to_le_bytes());
        header[4..8].copy_from_slice(&xxh32(message, SEED).to_le_bytes());
        let check = xxh32(&header[..8], SEED) as u16;
        header[8..].copy_from_slice(&check.to_le_bytes());
        rest = next;
    }
    stream
}
