//! Decodes text files, and escapes text for display in a terminal.

use alloc::{borrow::Cow, string::String, vec::Vec};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark; `None` if it is neither.
pub fn decode_text(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Option<Vec<_>> = bytes.chunks(2).map(|pair| pair.try_into().ok().map(unit)).collect();
        String::from_utf16(&units?).ok().map(Cow::Owned)
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // With no byte-order mark: the text begins with ASCII, whose zero byte shows the order.
        [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        _ => core::str::from_utf8(bytes).ok().map(|text| text.trim_start_matches('\u{FEFF}').into()),
    }
}

/// Whether a character can steer a terminal, reorder text or hide in it.
pub fn is_unsafe_to_show(letter: char) -> bool {
    letter.is_control()
        || matches!(letter,
            '\u{AD}' | '\u{61C}' | '\u{180E}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{FFF9}'..='\u{FFFB}' | '\u{E0000}'..='\u{E007F}')
}

/// Spells each character that is unsafe to show as Rust would in a string.
pub fn escape(text: &str) -> String {
    escape_also(text, &[])
}

/// A string literal, as a lock holds it.
pub fn quote(text: &str) -> String {
    ["\"", &escape_also(text, &['"', '\\']), "\""].concat()
}

fn escape_also(text: &str, special: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_unsafe_to_show(letter) || special.contains(&letter) {
            escaped.extend(letter.escape_default());
        } else {
            escaped.push(letter);
        }
    }
    escaped
}
