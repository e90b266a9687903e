//! Scalars that neither original has, which are exact.

use std::time::{Duration, UNIX_EPOCH};

use polywire::{ErrorKind::*, Value};

use super::{assert_bytes, refusal, unsupported};

#[test]
fn scalars_are_fixed_width_and_little_endian() {
    assert_bytes((true, -2_i8, 258_u16, 1.5_f32), "01 FE 0201 0000C03F");
    assert_bytes(-1_i128, "FFFFFFFFFFFFFFFF FFFFFFFFFFFFFFFF");
    assert_bytes((1_usize, '語'), "0100000000000000 9E8A0000");
    assert_bytes(UNIX_EPOCH - Duration::from_secs(1), "003665C4 FFFFFFFF FFFFFFFF");
    assert_bytes((Ok::<u8, u16>(7), Err::<u8, u16>(2), Some(None::<u8>)), "01 07  00 0200  01 00");
}

#[test]
fn bytes_that_are_no_value_are_refused() {
    assert_eq!(refusal::<bool>(&[2]).kind(), InvalidValue);
    assert_eq!(refusal::<Option<u8>>(&[2, 0]).kind(), InvalidValue);
    assert_eq!(refusal::<Result<u8, u8>>(&[2, 0]).kind(), UnknownVariant);
}

#[test]
fn there_are_no_untyped_values() {
    assert!(unsupported(&Value::NULL).ends_with("cannot hold a Value"));
    assert_eq!(refusal::<Value>(&[0; 8]).kind(), Unsupported);
}
