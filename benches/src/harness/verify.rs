//! The checks that a decoder passes before it is timed.

use super::{Failure, Outcome};
use crate::text::PROBE;

const CACHE_LINE: usize = 64;

/// A copy that lasts for the run, aligned alike for every codec.
pub(super) fn leak_aligned(bytes: &[u8]) -> &'static mut [u8] {
    let block = vec![0; bytes.len() + CACHE_LINE].leak();
    let start = block.as_ptr().addr().wrapping_neg() % CACHE_LINE;
    let copy = &mut block[start..start + bytes.len()];
    copy.copy_from_slice(bytes);
    copy
}

/// Requires that `decode`, which tells whether it read the expected value, reads `bytes` and
/// refuses them when cut short or when a string in them is not UTF-8.
pub(super) fn decoder(bytes: &'static [u8], decode: &mut dyn FnMut(&'static [u8]) -> Outcome<bool>) -> Outcome<()> {
    if !decode(bytes)? {
        return Err(Failure::fault("the decoded value differs from the original"));
    }
    if bytes.split_last().is_some_and(|(_, cut)| decode(cut).is_ok()) {
        return Err(Failure::fault("the decoder accepts truncated input"));
    }
    if let Some(at) = bytes.windows(PROBE.len()).position(|window| window == PROBE.as_bytes()) {
        let corrupt = leak_aligned(bytes);
        // Not 0xFF, which to rkyv ends a short string.
        corrupt[at] = 0xFE;
        if decode(corrupt).is_ok() {
            return Err(Failure::fault("the decoder accepts invalid UTF-8"));
        }
    }
    // Some codecs keep state, which the refusals must not have spoilt for the timed calls.
    if !decode(bytes)? {
        return Err(Failure::fault("a second decode differs from the first"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const INPUT: &[u8] = b"a harbour.";

    fn fault(mut decode: impl FnMut(&'static [u8]) -> Option<bool>) -> Option<Failure> {
        let mut decode = |bytes| decode(bytes).ok_or_else(|| Failure::fault("refused"));
        decoder(INPUT, &mut decode).err().map(|failure| *failure)
    }

    #[test]
    fn only_a_correct_and_strict_decoder_passes() {
        let because = |reason: &str| Some(Failure::Fault(reason.into()));
        assert_eq!(fault(|bytes| (bytes == INPUT).then_some(true)), None);
        assert_eq!(
            fault(|bytes| (bytes == INPUT).then_some(false)),
            because("the decoded value differs from the original")
        );
        assert_eq!(
            fault(|bytes| std::str::from_utf8(bytes).ok().map(|_| true)),
            because("the decoder accepts truncated input")
        );
        assert_eq!(fault(|bytes| bytes.ends_with(b".").then_some(true)), because("the decoder accepts invalid UTF-8"));
    }

    #[test]
    fn copies_are_aligned() {
        let copy = leak_aligned(INPUT);
        assert_eq!((&*copy, copy.as_ptr().addr() % CACHE_LINE), (INPUT, 0));
    }
}
