//! Decimals and short floats, and what they make of the other floats.

use half::{bf16, f16};
use polywire::{ErrorKind::*, Polywire};
use rust_decimal::Decimal;
use uuid::Uuid;

use crate::{assert_bytes, parse, read, read_as};

#[test]
fn a_decimal_with_scale_29_or_stray_flags_is_an_error() {
    assert_eq!(read::<Decimal>("40 21 00001c00 00000000 0100000000000000"), Ok(Decimal::new(1, 28)));
    for flags in ["00001d00", "0000ff00", "01000000", "00000001"] {
        let bytes = format!("40 21 {flags} 00000000 0100000000000000");
        assert_eq!(read::<Decimal>(&bytes), Err(InvalidValue), "{flags}");
        assert_eq!(read::<f16>(&bytes), Err(InvalidValue), "{flags}");
    }
}

#[test]
fn a_decimal_keeps_the_scale_and_sign_of_zero() {
    let mut zero = Decimal::new(0, 2);
    zero.set_sign_negative(true);
    assert_bytes(&zero, "40 21 00000280 00000000 0000000000000000");
    assert_eq!(read_as::<Decimal>(&zero).unwrap().serialize(), zero.serialize());
}

/// The expected values in this test and the next two are those that Orleans reads.
#[test]
fn a_double_gives_a_decimal_of_15_digits() {
    for (double, expected) in [
        (0.1, "0.1"),
        (1.0 / 3.0, "0.333333333333333"),
        (100.0, "100"),
        (-0.0, "0"),
        (-1e-40, "0"),
        (4e-29, "0"),
        (6e-29, "0.0000000000000000000000000001"),
        (1.234_567_890_123_456_7e-20, "0.0000000000000000000123456789"),
        (1_000_000_000_000_005.0, "1000000000000000"),
        (1_000_000_000_000_015.0, "1000000000000020"),
        (7.922_816_251_426_433e28, "79228162514264300000000000000"),
    ] {
        assert_eq!(read_as::<Decimal>(&double).unwrap().to_string(), expected);
    }
    for double in [2_f64.powi(96), -f64::MAX, f64::NAN, f64::NEG_INFINITY] {
        assert_eq!(read_as::<Decimal>(&double), Err(Overflow), "{double}");
    }
}

#[test]
fn a_float_or_a_half_gives_a_decimal_of_7_digits() {
    for (float, expected) in [(0.1_f32, "0.1"), (1.0 / 3.0, "0.3333333"), (16_777_216.0, "16777220")] {
        assert_eq!(read_as::<Decimal>(&float).unwrap().to_string(), expected);
    }
    assert_eq!(read_as::<Decimal>(&f16::from_bits(1)).unwrap().to_string(), "0.00000005960464");
    assert_eq!(read_as::<Decimal>(&f16::MIN).unwrap().to_string(), "-65504");
}

#[test]
fn a_half_is_the_nearest_value_and_overflows_beyond_its_largest() {
    let tie = 1.0 + 2_f64.powi(-11);
    for (double, bits) in [(65_504.0, 0x7BFF), (tie, 0x3C00), (tie + 2_f64.powi(-40), 0x3C01), (1e-10, 0)] {
        assert_eq!(read_as::<f16>(&double).map(f16::to_bits), Ok(bits), "{double}");
    }
    assert_eq!(read_as(&f64::INFINITY), Ok(f16::INFINITY));
    assert!(read_as::<f16>(&f64::NAN).unwrap().is_nan());
    assert_eq!(read_as(&parse::<Decimal>("1.5")), Ok(f16::from_f32(1.5)));
    assert_eq!(read_as::<f16>(&65_505.0_f64), Err(Overflow));
    assert_eq!(read_as::<f16>(&Decimal::from(-65_505)), Err(Overflow));
}

#[test]
fn every_short_float_keeps_its_bits_and_widens_exactly() {
    for bits in 0..=u16::MAX {
        let (half, brain) = (f16::from_bits(bits), bf16::from_bits(bits));
        assert_eq!(read_as(&half).map(f16::to_bits), Ok(bits));
        assert_eq!(read_as(&brain).map(bf16::to_bits), Ok(bits));
        if !half.is_nan() {
            assert_eq!(read_as(&half).map(f32::to_bits), Ok(half.to_f32().to_bits()));
            assert_eq!(read_as(&half.to_f64()).map(f16::to_bits), Ok(bits));
        }
    }
}

#[test]
fn a_bf16_is_a_float_on_the_wire() {
    assert_bytes(&bf16::from_f32(1.5), "60 0000c03f");
    assert_eq!(read_as(&f32::from_bits(0x3F80_8001)).map(bf16::to_bits), Ok(0x3F81));
    assert_eq!(read_as::<bf16>(&f32::MAX), Err(Overflow));
}

#[test]
fn dense_halves_are_one_block_that_widens() {
    #[derive(Polywire, Debug)]
    struct Weights(#[field(0, dense)] Vec<f16>);
    #[derive(Polywire, Debug, PartialEq)]
    struct Widened(#[field(0)] Vec<f32>);

    let weights = Weights(vec![f16::ONE, f16::from_f32(-2.0)]);
    assert_bytes(&weights, "20 48 4f 09 003c 00c0 e0");
    assert_eq!(read_as(&weights), Ok(Widened(vec![1.0, -2.0])));
}

#[test]
fn a_guid_has_sixteen_bytes() {
    assert_eq!(read_as::<Uuid>(&[0_u8; 15]), Err(TypeMismatch));
    assert_eq!(read_as::<Uuid>(&7_u64), Err(TypeMismatch));
}
