//! Tells raw bytes, hex and base64 apart.

use clap::ValueEnum;
use polywire::schema::__tools::decode_text;

use super::pasted;
use crate::output::eprint;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Encoding {
    /// The bytes themselves
    Raw,
    /// Hex digits, perhaps after 0x or \x
    Hex,
    /// Base64 in either alphabet
    Base64,
}

impl Encoding {
    fn name(self) -> &'static str {
        match self {
            Self::Raw => "raw",
            Self::Hex => "hex",
            Self::Base64 => "base64",
        }
    }
}

/// The message in a file. `is_whole` says whether some bytes are a complete, undamaged message.
pub fn message(file: Vec<u8>, chosen: Option<Encoding>, is_whole: impl Fn(&[u8]) -> bool) -> Result<Vec<u8>, String> {
    let bytes = match (chosen, decode_text(&file)) {
        (Some(Encoding::Hex), Some(text)) => pasted::hex(&text).map_err(|error| error.message)?.bytes,
        (Some(Encoding::Base64), Some(text)) => pasted::base64(&text).map_err(|error| error.message)?,
        (Some(encoding @ (Encoding::Hex | Encoding::Base64)), None) => {
            return Err(format!("it is neither UTF-8 nor UTF-16 text, so it is not {}", encoding.name()));
        }
        (None, Some(text)) if is_text(&file, &text) => guess(&file, &text, is_whole)?,
        _ => file,
    };
    if bytes.is_empty() { Err("it is empty".into()) } else { Ok(bytes) }
}

fn is_text(file: &[u8], text: &str) -> bool {
    // Many binary messages, such as those that begin `20 00`, are valid UTF-16 without a byte-order mark, so
    // such text counts only if it is all ASCII.
    let is_unmarked_utf16 = file.iter().take(2).any(|&byte| byte == 0);
    let fits = |letter: char| if is_unmarked_utf16 { letter.is_ascii_graphic() } else { !letter.is_control() };
    text.chars().all(|letter| fits(letter) || letter.is_whitespace()) && !(is_unmarked_utf16 && text.trim().len() < 2)
}

/// Picks the encoding under which the text is a whole message. If there is none it prefers hex, since
/// base64 is rarely all hex digits.
fn guess(file: &[u8], text: &str, is_whole: impl Fn(&[u8]) -> bool) -> Result<Vec<u8>, String> {
    let (hex, base64) = (pasted::hex(text), pasted::base64(text));
    let is_marked = hex.as_ref().is_ok_and(|hex| hex.is_marked || hex.bytes.is_empty());
    let readings = [
        hex.as_ref().ok().map(|hex| (Encoding::Hex, &*hex.bytes)),
        base64.as_deref().ok().filter(|_| !is_marked).map(|bytes| (Encoding::Base64, bytes)),
    ];
    let readings: Vec<_> = readings.into_iter().flatten().collect();
    let whole: Vec<_> =
        readings.iter().copied().chain([(Encoding::Raw, file)]).filter(|reading| is_whole(reading.1)).collect();

    let (encoding, bytes) = match (&whole[..], &hex, &base64) {
        ([(first, _), (second, _), ..], ..) => {
            let (first, second) = (first.name(), second.name());
            return Err(format!(
                "it is ambiguous: a whole message as {first} and as {second}; say which with --input {first} or --input {second}"
            ));
        }
        ([only], ..) => *only,
        (_, Err(_), Err(_))
            if text.trim_start_matches(|letter: char| letter == '[' || letter.is_whitespace()).starts_with('{') =>
        {
            return Err("it looks like JSON, not a binary message; Orleans stores JSON unless told otherwise".into());
        }
        // Damaged hex is often base64 by accident.
        (_, Err(error), _) if looks_like_hex(text) => {
            return Err(format!("{} (--input overrides the guess of hex)", error.message));
        }
        (_, Err(hex), Err(base64)) => {
            let nearest = if hex.at > base64.at { hex } else { base64 };
            return Err(format!(
                "it is text, but neither hex nor base64: {} (--input raw takes it as it is)",
                nearest.message
            ));
        }
        _ => readings[0],
    };
    if let Some((other, _)) = readings.iter().find(|reading| reading.0 != encoding) {
        let (taken, other) = (encoding.name(), other.name());
        eprint(
            "note",
            &format!(
                "the input is ambiguous: read as {taken}, but it is valid {other} too; --input {taken} or --input {other} decides"
            ),
        );
    }
    Ok(bytes.into())
}

fn looks_like_hex(text: &str) -> bool {
    let text = text.trim_start_matches(|letter: char| letter.is_whitespace() || matches!(letter, '"' | '\''));
    let letters = text.chars().filter(char::is_ascii_alphanumeric);
    text.starts_with("0x")
        || text.starts_with('\\')
        || letters.clone().filter(char::is_ascii_hexdigit).count() * 5 > letters.count() * 4
}
