//! The bytes of one varint, on every path that writes or reads one.

use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, ErrorKind, Format, Schema, Value, format::Packed};
use polywire_tests::{hex, to_hex};

use crate::{Small, decode, encode, has_body, message};

/// LEB128 as the specification has it.
fn leb128(mut value: u128) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    [bytes, vec![value as u8]].concat()
}

/// A box keeps a number off the fast path, and the array puts it away from the input's end.
type EveryPath<N> = Small<(N, Box<N>, [u8; 16], N)>;

fn on_every_path<N: Encode + DecodeOwned + Debug + Copy>(number: N, varint: &[u8]) {
    let varint = to_hex(varint);
    let body = format!("{varint} {varint} {} {varint}", "FF".repeat(16));
    has_body::<EveryPath<N>>(Small((number, Box::new(number), [0xFF; 16], number)), &body);
}

#[test]
fn the_limits_of_each_type() {
    on_every_path(0_u16, &[0]);
    on_every_path(300_u16, &hex("AC 02"));
    on_every_path(u16::MAX, &hex("FF FF 03"));
    on_every_path(u32::MAX, &hex("FF FF FF FF 0F"));
    on_every_path(u64::MAX, &hex("FF FF FF FF FF FF FF FF FF 01"));
    on_every_path(-1_i16, &[1]);
    on_every_path(1_i32, &[2]);
    on_every_path(i16::MIN, &hex("FF FF 03"));
    on_every_path(i32::MAX, &hex("FE FF FF FF 0F"));
    on_every_path(i64::MIN, &hex("FF FF FF FF FF FF FF FF FF 01"));
    on_every_path(i128::MIN, &[&[0xFF; 18][..], &[3]].concat());
    has_body(Small((128_usize, -65_isize, 200_u8, -2_i8, 'a', true)), "80 01  81 01  C8  FE  61 00 00 00  01");
}

#[test]
fn numbers_of_every_length() {
    let mut rng = fastrand::Rng::with_seed(19);
    let edges = (0..128).flat_map(|bit| [(1 << bit) - 1, 1 << bit]);
    for bits in edges.chain((0..512).map(|round| rng.u128(..) >> (round % 128))) {
        let (varint, signed) = (leb128(bits), (bits >> 1) as i128 ^ -((bits & 1) as i128));
        macro_rules! if_it_fits {
            ($($type:ty = $value:expr),*) => {$(
                if let Ok(number) = <$type>::try_from($value) {
                    on_every_path(number, &varint);
                }
            )*};
        }
        if_it_fits!(u16 = bits, u32 = bits, u64 = bits, i16 = signed, i32 = signed, i64 = signed);
        on_every_path(bits, &varint);
        on_every_path(signed, &varint);
    }
}

#[test]
fn long_lists_with_runs_of_single_bytes() {
    let mut rng = fastrand::Rng::with_seed(20);
    for len in 0..100 {
        let zigzags: Vec<u32> =
            (0..len).map(|_| rng.u32(..) >> if rng.u8(..16) == 0 { rng.u32(..32) } else { 25 }).collect();
        let numbers: Vec<i32> = zigzags.iter().map(|&bits| (bits >> 1) as i32 ^ -((bits & 1) as i32)).collect();
        let body: Vec<u8> = [len].iter().chain(&zigzags).flat_map(|&bits| leb128(bits.into())).collect();
        has_body(Small(numbers), &to_hex(&body));
    }
    let body = [&[40][..], &[1; 17], &[0x80, 0], &[1; 22]].concat();
    let error = decode::<Small<Vec<i32>>>(&message::<Small<Vec<i32>>>(&body)).unwrap_err();
    assert!(error.kind() == ErrorKind::Malformed && error.to_string().contains("Small.0[17]"), "{error}");
}

#[test]
fn what_follows_a_none_is_not_its_number() {
    has_body(Small((None::<u16>, None::<u64>, [0xFF_u8; 12], None::<i32>)), &format!("00 00 {} 00", "FF".repeat(12)));
    has_body(Small((None::<u32>, [0x80_u8, 0], Some(u32::MAX), Some(-1_i64))), "00  80 00  01 FF FF FF FF 0F  01 01");
    let bytes = message::<Small<Option<u32>>>(&[2, 0]);
    assert!(decode::<Small<Option<u32>>>(&bytes).unwrap_err().message().contains("begins with 0 or 1"));
}

/// Every reader refuses the varint at its first byte, whether or not a whole word follows.
#[track_caller]
fn is_refused<N: Encode + DecodeOwned + Debug>(varint: &str, cause: &str) {
    let padding = [&[16][..], &[0; 16]].concat();
    for rest in [&[0][..], &padding] {
        let body = [&hex(varint), rest].concat();
        let bytes = message::<Small<(N, Vec<u8>)>>(&body);
        let errors = [
            decode::<Small<(N, Vec<u8>)>>(&bytes).unwrap_err(),
            decode::<((N, Vec<u8>),)>(&bytes).unwrap_err(),
            decode::<Value>(&bytes).unwrap_err(),
            Packed::default().inspect(&bytes).error.unwrap(),
        ];
        assert!(errors[0].to_string().contains("Small.0.0"), "{}", errors[0]);
        for error in errors {
            assert_eq!((error.kind(), error.offset()), (ErrorKind::Malformed, Some(bytes.len() - body.len())));
            assert!(error.message().contains(cause), "{error}");
        }
    }
}

#[test]
fn a_varint_has_one_spelling_and_fits_its_type() {
    for overlong in ["80 00", "FF 80 00"] {
        is_refused::<u16>(overlong, "longer than its value needs");
    }
    for len in 1..10 {
        is_refused::<u64>(&format!("{} 00", "81".repeat(len)), "longer than its value needs");
    }
    is_refused::<u16>("FF FF 04", "passes the 16 bits of u16");
    is_refused::<u16>("80 80 80 01", "passes the 16 bits of u16");
    is_refused::<i32>("80 80 80 80 10", "passes the 32 bits of i32");
    is_refused::<u64>("FF FF FF FF FF FF FF FF FF 02", "passes the 64 bits of u64");
    is_refused::<u64>("80 80 80 80 80 80 80 80 80 81 00", "passes the 64 bits of u64");
    is_refused::<u128>(&format!("{} 04", "FF".repeat(18)), "passes the 128 bits of u128");
}

#[test]
fn a_cut_varint_is_an_early_end() {
    let bytes = encode(&Small(u64::MAX));
    for len in bytes.len() - 10..bytes.len() {
        assert_eq!(decode::<Small<u64>>(&bytes[..len]).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    }
}

#[test]
fn each_integer_has_a_node_of_its_own() {
    let schema = Schema::of::<Small<((u16, u32, u64, u128), (i16, i32, i64, i128))>>().to_packed();
    assert!(schema.ends_with(&hex("32 33 34 35 37 38 39 3A")), "{schema:02X?}");
    for code in [0x30, 0x31, 0x36, 0x3B] {
        let bytes = [&[0x11][..], &xxhash_rust::xxh64::xxh64(&[code], 0).to_le_bytes(), &[1, code, 0]].concat();
        assert!(decode::<Value>(&bytes).unwrap_err().message().contains("is no type"));
    }
}
