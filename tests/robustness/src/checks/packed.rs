//! Gets a changed Packed schema past its fingerprint.

use xxhash_rust::xxh64::xxh64;

/// Gives a message that carries a schema the fingerprint of that schema.
pub fn mend_fingerprint(message: &mut [u8]) {
    if let Some(schema) = embedded_schema(message) {
        let fingerprint = xxh64(schema, 0);
        message[1..9].copy_from_slice(&fingerprint.to_le_bytes());
    }
}

fn embedded_schema(message: &[u8]) -> Option<&[u8]> {
    let rest = message.get(9..).filter(|_| message[0] & 0xF1 == 0x11)?;
    let (varint, rest) = rest.split_at(rest.iter().take(3).position(|&byte| byte < 0x80)? + 1);
    rest.get(..varint.iter().rfold(0, |len, &byte| len << 7 | usize::from(byte & 0x7F)))
}
