//! The scalars that only other crates have types for.

use chrono::{DateTime, NaiveDate, NaiveTime, TimeDelta};
use rust_decimal::Decimal;

use crate::assert_field;

#[test]
fn a_decimal_is_a_float128_and_a_guid_a_uint128() {
    assert_field(Decimal::from_parts(1, 2, 3, true, 4), "74 80 04 00 00 00 00 00 03 00 00 00 02 00 00 00 01");
    assert_field(
        uuid::uuid!("00112233-4455-6677-8899-aabbccddeeff"),
        "32 00 11 22 33 44 55 66 77 88 99 AA BB CC DD EE FF",
    );
}

#[test]
fn dates_and_times_are_counted_as_in_dotnet() {
    assert_field(NaiveDate::from_ymd_opt(1, 1, 3).unwrap(), "02");
    assert_field(NaiveTime::from_hms_nano_opt(0, 0, 0, 500).unwrap(), "05");
    assert_field(TimeDelta::nanoseconds(-100), "41");
}

#[test]
fn kinds_without_a_marker_are_exact() {
    assert_field(half::f16::ONE, "81 03 0B 00 3C");
    let time = DateTime::parse_from_rfc3339("1970-01-01T00:00:00+01:00").unwrap();
    assert_field(time, &format!("81 11 14 {} 10 0E 00 00", "00".repeat(12)));
}
