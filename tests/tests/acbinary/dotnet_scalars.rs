//! The scalars that only other crates have types for.

use chrono::{DateTime, NaiveDate, NaiveTime};
use rust_decimal::Decimal;

use crate::marked::assert_bytes;

#[test]
fn decimals_and_guids_are_sixteen_bytes() {
    assert_bytes(&Decimal::from_parts(1, 2, 3, true, 4), "59 01 00 00 00 02 00 00 00 03 00 00 00 00 00 04 80");
    assert_bytes(
        &uuid::uuid!("00112233-4455-6677-8899-aabbccddeeff"),
        "62 33 22 11 00 55 44 77 66 88 99 AA BB CC DD EE FF",
    );
}

#[test]
fn an_offset_is_minutes_after_the_wall_clock() {
    let time = DateTime::parse_from_rfc3339("1970-01-01T00:00:00-01:00").unwrap();
    assert_bytes(&time, "60 00 80 B5 F7 F5 7F 9F 08 77");
    assert_bytes(&time.naive_local(), "5F 00 80 B5 F7 F5 7F 9F 08");
    let odd = time.naive_local().and_local_timezone(chrono::FixedOffset::east_opt(1).unwrap()).unwrap();
    assert_bytes(&odd, &format!("44 11 14 {} 01 00 00 00", "00".repeat(12)));
}

#[test]
fn kinds_without_a_marker_are_exact() {
    assert_bytes(&half::f16::ONE, "44 03 0B 00 3C");
    assert_bytes(&NaiveDate::from_ymd_opt(1970, 1, 2).unwrap(), "44 05 15 01 00 00 00");
    assert_bytes(&NaiveTime::from_hms_nano_opt(0, 0, 0, 5).unwrap(), "44 09 16 05 00 00 00 00 00 00 00");
}
