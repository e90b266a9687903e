//! Literal bytes in tests.

/// The bytes that hex digits spell; white space is ignored.
///
/// # Panics
///
/// If the text is not an even number of hex digits.
pub fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<u32> = text
        .chars()
        .filter(|letter| !letter.is_whitespace())
        .map(|digit| digit.to_digit(16).expect("a hex digit"))
        .collect();
    assert!(digits.len() % 2 == 0, "an odd number of hex digits");
    digits.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8).collect()
}

/// Bytes as `20 00 E0`, which reads better than a slice in a failed assertion.
pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}
