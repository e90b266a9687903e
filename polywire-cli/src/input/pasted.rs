//! Hex and base64, as databases, logs and debuggers print them.

use base64::{
    DecodeError, Engine, alphabet,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
};

/// `\\x` is how PostgreSQL's dumps escape `\x`.
const PREFIXES: [&str; 5] = ["0x", "0X", "\\x", "\\X", "\\\\x"];

/// Why a text does not decode.
pub struct SyntaxError {
    /// The offset in the text.
    pub at: usize,
    pub message: String,
}

/// Decoded hex. `is_marked` says that prefixes or separators rule out base64.
pub struct Hex {
    pub bytes: Vec<u8>,
    pub is_marked: bool,
}

/// `text` is `whole` without surrounding space, quotes or SQL literal syntax, and begins at `start`.
struct Body<'a> {
    whole: &'a str,
    start: usize,
    text: &'a str,
}

impl<'a> Body<'a> {
    fn of(whole: &'a str, openers: &[&str]) -> Self {
        let outer = whole.trim();
        let inside = |opener: &&str| {
            outer.strip_prefix(*opener)?.strip_suffix(opener.chars().last()?).map(|text| (opener.len(), text))
        };
        let (skipped, text) = ["\"", "'"].iter().chain(openers).find_map(inside).unwrap_or((0, outer));
        Self { whole, start: whole.len() - whole.trim_start().len() + skipped, text }
    }

    fn error(&self, offset: usize, message: impl std::fmt::Display) -> SyntaxError {
        let (at, before) = (self.start + offset, &self.whole[..self.start + offset]);
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        SyntaxError { at, message: format!("line {}, column {}: {message}", before.split('\n').count(), column + 1) }
    }
}

/// Each group of digits must be whole bytes, or `5 20` would be misread as `52 0`. A group before
/// punctuation must be one byte, or the offsets of a hex dump (`0010:`) would be taken for data.
pub fn hex(text: &str) -> Result<Hex, SyntaxError> {
    let body = Body::of(text, &["X'", "x'", "E'"]);
    let (mut digits, mut rest, mut is_marked) = (Vec::<u8>::new(), body.text, false);
    let offset = |rest: &str| body.text.len() - rest.len();
    loop {
        let unprefixed = PREFIXES.iter().find_map(|prefix| rest.strip_prefix(prefix));
        let group = unprefixed.unwrap_or(rest);
        let (group, after) = group.split_at(group.bytes().take_while(u8::is_ascii_hexdigit).count());
        let next = after.trim_start_matches(|letter: char| letter.is_whitespace() || matches!(letter, ',' | ':' | '-'));
        let gap = &after[..after.len() - next.len()];
        if let (Some(letter), true) =
            (after.chars().next(), group.is_empty() && gap.is_empty() || group.is_empty() && gap.trim() != "")
        {
            return Err(body.error(offset(after), format_args!("{letter:?} is no hex digit")));
        }
        let next_is_prefixed = PREFIXES.iter().any(|prefix| next.starts_with(prefix));
        if unprefixed.is_some() && group.len() == 1 && (next_is_prefixed || is_marked && next.is_empty()) {
            digits.push(0);
        }
        digits.extend(group.chars().filter_map(|digit| digit.to_digit(16)).map(|digit| digit as u8));
        is_marked |= unprefixed.is_some() || group.len() == 2 && gap.contains([' ', ',', ':']);

        // A line may be wrapped in the middle of a byte.
        let goes_on = !next.is_empty() && !next_is_prefixed && (gap.is_empty() || gap.contains(['\n', '\r']));
        if digits.len() % 2 == 1 && !goes_on {
            return Err(body.error(offset(after), "the hex digits before this are odd in number; is one missing?"));
        }
        if group.len() > 2 && gap.trim() != "" {
            return Err(
                body.error(offset(after), "punctuation may only part single bytes; remove any offsets or columns")
            );
        }
        if next.is_empty() {
            return Ok(Hex { bytes: digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect(), is_marked });
        }
        rest = next;
    }
}

/// Either alphabet, with or without padding.
pub fn base64(text: &str) -> Result<Vec<u8>, SyntaxError> {
    const ENGINE: GeneralPurpose = GeneralPurpose::new(
        &alphabet::STANDARD,
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
    );
    let body = Body::of(text, &[]);
    let letters = || body.text.char_indices().filter(|(_, letter)| !letter.is_whitespace());
    let standard = letters().map(|(_, letter)| match letter {
        '-' => b'+',
        '_' => b'/',
        _ => u8::try_from(letter).unwrap_or(0),
    });
    ENGINE.decode(standard.collect::<Vec<u8>>()).map_err(|error| {
        let culprit = if let DecodeError::InvalidByte(index, _) = error { letters().nth(index) } else { None };
        match culprit {
            Some((offset, letter)) => body.error(offset, format_args!("{letter:?} does not belong in base64 here")),
            None => body.error(body.text.len(), "the base64 ends in the middle of a byte; is it cut short?"),
        }
    })
}
