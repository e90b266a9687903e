//! Integers, floats, binaries, strings and enumerables.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    time::{Duration, UNIX_EPOCH},
};

use polywire::{ErrorKind::*, Format, Value, format::Hyperion};
use polywire_tests::hex;

use crate::{
    ANONYMOUS, INT, Message, STRING, assert_field, field_refusal,
    marked::{decode, encode},
    read_field,
};

#[test]
fn integers_take_the_fewest_bytes_big_endian() {
    let cases: [(i128, &str); 23] = [
        (0, "00"),
        (15, "0F"),
        (16, "10 10"),
        (255, "10 FF"),
        (256, "20 01 00"),
        (65_535, "20 FF FF"),
        (65_536, "30 00 01 00 00"),
        (u32::MAX.into(), "30 FF FF FF FF"),
        (1 << 32, "31 00 00 00 01 00 00 00 00"),
        (u64::MAX.into(), "31 FF FF FF FF FF FF FF FF"),
        (1 << 64, "32 00 00 00 00 00 00 00 01 00 00 00 00 00 00 00 00"),
        (-1, "41"),
        (-15, "4F"),
        (-16, "50 F0"),
        (-128, "50 80"),
        (-129, "60 FF 7F"),
        (-32_768, "60 80 00"),
        (-32_769, "70 FF FF 7F FF"),
        (i32::MIN.into(), "70 80 00 00 00"),
        (-(1 << 31) - 1, "71 FF FF FF FF 7F FF FF FF"),
        (i64::MIN.into(), "71 80 00 00 00 00 00 00 00"),
        (-(1 << 63) - 1, "81 11 0A FF FF FF FF FF FF FF 7F FF FF FF FF FF FF FF FF"),
        (i128::MAX, "32 7F FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF"),
    ];
    for (value, bytes) in cases {
        assert_field(value, bytes);
    }
    assert_field(u128::MAX, &format!("32 {}", "FF".repeat(16)));
    assert_field(-2_i8, "42");
    assert_field(true, "01");
    assert_field(false, "00");
    assert_field('é', "10 E9");
}

#[test]
fn integers_convert_when_nothing_is_lost() {
    let wide = format!("32 {} 07", "00".repeat(15));
    for seven in [
        "07",
        "10 07",
        "20 00 07",
        "30 00 00 00 07",
        "31 00 00 00 00 00 00 00 07",
        &wide,
        "50 07",
        "60 00 07",
        "70 00 00 00 07",
        "71 00 00 00 00 00 00 00 07",
    ] {
        assert_eq!((read_field::<u8>(seven), read_field::<i8>(seven), read_field::<u128>(seven)), (7, 7, 7), "{seven}");
    }
    assert_eq!(read_field::<u8>("40"), 0);
    assert_eq!(field_refusal::<u64>("41"), Overflow);
    assert_eq!(field_refusal::<i8>("10 80"), Overflow);
    assert_eq!(field_refusal::<i128>(&format!("32 {}", "FF".repeat(16))), Overflow);
    assert_eq!(field_refusal::<bool>("02"), InvalidValue);
    assert_eq!(field_refusal::<char>("20 D8 00"), InvalidValue);
}

#[test]
fn floats_convert_among_themselves() {
    assert_field(1.5_f32, "72 3F C0 00 00");
    assert_field(-2.0_f64, "73 C0 00 00 00 00 00 00 00");
    assert_eq!(read_field::<f64>("72 3F C0 00 00"), 1.5);
    assert_eq!(read_field::<f32>("73 C0 00 00 00 00 00 00 00"), -2.0);
    assert_eq!(read_field::<f32>("73 3F B9 99 99 99 99 99 9A"), 0.1);
    assert_eq!(read_field::<f64>("74 80 02 00 00 00 00 00 00 00 00 00 00 00 00 00 96"), -1.5);
    assert_eq!(field_refusal::<f32>("73 7F EF FF FF FF FF FF FF"), Overflow);
    assert_eq!(field_refusal::<f32>("01"), TypeMismatch);
}

#[test]
fn null_is_not_zero() {
    assert_field(None::<i32>, "1F");
    assert_field(Some(0), "00");
    assert_field(Some(None::<i32>), "91 01 1F");
    assert_eq!(read_field::<i32>("1F"), 0);
}

#[test]
fn times_are_ticks_where_that_is_exact() {
    assert_field(Duration::from_micros(10), "10 64");
    assert_field(UNIX_EPOCH, "31 08 9F 7F F5 F7 B5 80 00");
    assert_field(Duration::from_nanos(1), &format!("81 0D 11 01 {}", "00".repeat(11)));
    assert_eq!(field_refusal::<Duration>("41"), Overflow);
    assert_eq!(field_refusal::<Duration>("31 80 00 00 00 00 00 00 00"), Overflow);
}

#[test]
fn binaries_and_strings_have_three_widths_of_length() {
    for (len, bin, utf8) in [
        (0, "81 00", "85 00"),
        (255, "81 FF", "85 FF"),
        (256, "82 01 00", "86 01 00"),
        (65_536, "83 00 01 00 00", "87 00 01 00 00"),
    ] {
        assert_field(vec![0x61_u8; len], &format!("{bin} {}", "61".repeat(len)));
        assert_field("a".repeat(len), &format!("{utf8} {}", "61".repeat(len)));
    }
    assert_eq!(read_field::<Vec<u8>>("83 00 00 00 01 07"), [7]);
    assert_eq!(read_field::<Vec<u8>>("91 02 07 10 FF"), [7, 255]);
}

#[test]
fn strings_are_read_in_three_encodings() {
    let (utf8, utf16, utf32) = ("C3 A9 F0 9F A6 80", "00 E9 D8 3E DD 80", "00 00 00 E9 00 01 F9 80");
    let heads = [
        "85 06",
        "86 00 06",
        "87 00 00 00 06",
        "89 06",
        "8A 00 06",
        "8B 00 00 00 06",
        "8D 08",
        "8E 00 08",
        "8F 00 00 00 08",
    ];
    for (index, head) in heads.iter().enumerate() {
        let bytes = hex(&format!("A0 0F 01 {head} {} 00", [utf8, utf16, utf32][index / 3]));
        let text = decode::<Message<Cow<str>>>(&bytes).x;
        assert_eq!((&*text, matches!(text, Cow::Borrowed(_))), ("é🦀", index < 3), "{head}");
        assert_eq!(Hyperion::default().decode::<Message<&str>>(&bytes).is_ok(), index < 3);
        assert!(index % 3 != 0 || encode(&decode::<Value>(&bytes)) == bytes);
    }
    for bytes in ["85 01 FF", "89 01 00", "89 02 D8 3E", "8D 03 00 00 61", "8D 04 00 11 00 00"] {
        assert_eq!(field_refusal::<String>(bytes), InvalidValue, "{bytes}");
    }
}

#[test]
fn lists_and_maps_name_the_types_of_their_items() {
    assert_field(Vec::<i32>::new(), &format!("94 {INT}"));
    assert_field(vec![1, -1], &format!("95 02 {INT} 01 41"));
    assert_field(vec![0; 256], &format!("96 01 00 {INT} {}", "00".repeat(256)));
    assert_field(vec![0; 65_536], &format!("97 00 01 00 00 {INT} {}", "00".repeat(65_536)));
    assert_field(BTreeMap::<i32, String>::new(), &format!("98 {INT} {STRING}"));
    assert_field(BTreeMap::from([(1, "a".to_owned())]), &format!("99 01 {INT} {STRING} 01 85 01 61"));
    let entries: String = (256..512).map(|key| format!("20 {key:04X} 00")).collect();
    assert_field(
        (256..512).map(|key| (key, 0)).collect::<BTreeMap<_, _>>(),
        &format!("9A 01 00 {INT} {INT} {entries}"),
    );
    assert_eq!(read_field::<BTreeMap<u8, u8>>(&format!("9B 00 00 00 01 {ANONYMOUS} A0 01 01 02")), [(1, 2)].into());
}

#[test]
fn untyped_enumerables_are_lists_and_tuples() {
    for bytes in ["91 02 01 02", "92 00 02 01 02", "93 00 00 00 02 01 02"] {
        assert_eq!((read_field::<Vec<i32>>(bytes), read_field::<(u8, i8)>(bytes)), (vec![1, 2], (1, 2)));
    }
    assert_field((1, "a".to_owned()), "91 02 01 85 01 61");
    assert_field((), "90");
    assert!(read_field::<Vec<i32>>("90").is_empty() && read_field::<BTreeMap<u8, u8>>("90").is_empty());
    assert_eq!(field_refusal::<BTreeMap<u8, u8>>("91 02 01 02"), TypeMismatch);
}
