//! The types of other crates.

use std::{
    ops::Bound,
    sync::{Arc, Mutex},
};

use chrono::{DateTime, TimeDelta};
use half::{bf16, f16};
use jiff::{SignedDuration, Span, Timestamp, tz::TimeZone};
use polywire::Format;
use polywire_robustness::model::{ChronoTimes, Extras, JiffTimes};

use crate::folder::Folder;

pub fn check(folder: &mut Folder, format: &impl Format) {
    let time = DateTime::parse_from_rfc3339("2024-02-29T13:14:15.5+05:30").unwrap();
    let value = (
        uuid::Uuid::from_u128(0x0011_2233_4455_6677_8899_AABB_CCDD_EEFF),
        rust_decimal::Decimal::new(-12_340, 3),
        half::f16::from_bits(0x3E00),
        time,
        time.naive_local(),
        time.date_naive(),
        time.time(),
        TimeDelta::seconds(-90),
    );
    folder.message(format, "integrations", &value);

    folder.message(format, "extras", &extras());
    folder.message(format, "chrono", &chrono("2024-02-29T13:14:15.5+05:30"));
    folder.message(format, "chrono_exact", &chrono("1969-12-31T23:59:59.999999999-01:00"));
    folder.message(format, "chrono_year_0", &chrono("0000-12-31T00:00:00+00:00"));
    folder.message(format, "jiff", &jiff("2024-02-29T07:44:15.5Z", TimeZone::get("Asia/Kolkata").unwrap()));
    folder.message(
        format,
        "jiff_rule",
        &jiff("2024-07-01T00:00:00Z", TimeZone::posix("EST5EDT,M3.2.0,M11.1.0").unwrap()),
    );
    folder.message(
        format,
        "jiff_exact",
        &jiff("1970-01-01T00:59:59.999999999Z", TimeZone::fixed(jiff::tz::offset(-1))),
    );
}

fn extras() -> Extras {
    Extras {
        uuid: uuid::Uuid::from_u128(0x0011_2233_4455_6677_8899_AABB_CCDD_EEFF),
        decimal: Some(rust_decimal::Decimal::from_i128_with_scale(1 << 64 | 2 << 32 | 3, 28)),
        half: f16::from_bits(0x3E00),
        brain_float: bf16::from_bits(0x3FC0),
        halves: [f16::ONE, f16::NEG_INFINITY].into(),
        bytes: vec![1, 2].into(),
        buffer: [3_u8][..].into(),
        index_map: [(9, [5, 4].into()), (8, [].into())].into(),
        address: Some("[::1%3]:80".parse().unwrap()),
        bound: Some(Box::new(Bound::Included(6))),
        locks: vec![Arc::new(Mutex::new(7))],
        sets: vec![[1].into(), [2].into()],
        ..Extras::default()
    }
}

fn chrono(time: &str) -> Extras {
    let zoned = DateTime::parse_from_rfc3339(time).unwrap();
    let (instant, civil, delta) = (zoned.to_utc(), zoned.naive_local(), TimeDelta::seconds(-90));
    let times = ChronoTimes { instant, civil, zoned, date: civil.date(), time: civil.time(), delta };
    Extras { chrono: Some(Box::new(times)), ..Extras::default() }
}

fn jiff(time: &str, zone: TimeZone) -> Extras {
    let instant: Timestamp = time.parse().unwrap();
    let zoned = jiff::ZonedDateTime::new(instant, zone);
    let calendar = Span::new().years(1).months(2).weeks(3).days(4);
    let span = calendar.hours(5).minutes(6).seconds(7).milliseconds(8).microseconds(9).nanoseconds(10);
    let (civil, delta) = (zoned.datetime(), SignedDuration::from_secs(-90));
    let times = JiffTimes { instant, civil, zoned, date: civil.date(), time: civil.time(), delta, span };
    Extras { jiff: Some(Box::new(times)), ..Extras::default() }
}
