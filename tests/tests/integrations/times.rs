//! Dates, times and spans beyond .NET's range and precision.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use jiff::{SignedDuration, Span, Timestamp, ToSpan, ZonedDateTime, civil};
use polywire::{ErrorKind::*, Polywire};

use crate::{assert_bytes, parse, read, read_as};

#[test]
fn a_value_between_ticks_is_written_exactly() {
    let (one, minus_one) = ("40 19 01000000 00000000 00000000", "40 19 ffffffff ffffffff ffffffff");
    assert_bytes(&DateTime::from_timestamp_nanos(-1), minus_one);
    assert_bytes(&Timestamp::from_nanosecond(-1).unwrap(), minus_one);
    assert_bytes(&parse::<NaiveDateTime>("1970-01-01T00:00:00.000000001"), one);
    assert_bytes(&civil::datetime(1969, 12, 31, 23, 59, 59, 999_999_999), minus_one);
    assert_bytes(&TimeDelta::nanoseconds(-1), minus_one);
    assert_bytes(&SignedDuration::from_nanos(-1), minus_one);
    assert_bytes(&parse::<NaiveTime>("00:00:00.000000001"), "40 11 01000000 00000000");
    assert_bytes(&civil::time(0, 0, 0, 1), "40 11 01000000 00000000");
}

#[test]
fn a_date_before_year_1_is_written_exactly() {
    // Day -719,163.
    assert_bytes(&NaiveDate::from_ymd_opt(0, 12, 31).unwrap(), "40 09 c506f5ff");
    assert_bytes(&civil::date(0, 12, 31), "40 09 c506f5ff");
}

#[test]
fn chrono_jiff_and_std_read_each_other() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..2_000 {
        let (seconds, nanos) = (random.i64(-62_000_000_000..253_000_000_000), random.u32(..1_000_000_000));
        let nanos = if random.bool() { nanos / 100 * 100 } else { nanos };
        let time = DateTime::from_timestamp(seconds, nanos).unwrap();
        let text = format!("{:?}", time.naive_utc());
        assert_eq!(read_as::<Timestamp>(&time), Ok(parse(&format!("{text}Z"))));
        assert_eq!(read_as::<SystemTime>(&time), Ok(time.into()));
        let civil: civil::DateTime = parse(&text);
        assert_eq!((read_as(&time.naive_utc()), read_as(&civil)), (Ok(civil), Ok(time.naive_utc())));
        assert_eq!((read_as(&time.date_naive()), read_as(&civil.date())), (Ok(civil.date()), Ok(time.date_naive())));
        assert_eq!((read_as(&time.time()), read_as(&civil.time())), (Ok(civil.time()), Ok(time.time())));
        let (delta, span) = (TimeDelta::new(seconds, nanos).unwrap(), SignedDuration::new(seconds, nanos as i32));
        assert_eq!((read_as(&delta), read_as(&span)), (Ok(span), Ok(delta)));
    }
}

#[test]
fn a_time_outside_the_readers_range_is_overflow() {
    assert_eq!(read_as::<Timestamp>(&DateTime::<Utc>::MAX_UTC), Err(Overflow));
    assert_eq!(read_as::<civil::DateTime>(&NaiveDateTime::MIN), Err(Overflow));
    assert_eq!(read_as::<civil::Date>(&NaiveDate::MAX), Err(Overflow));
    assert_eq!(read_as::<civil::Date>(&NaiveDate::from_ymd_opt(10_000, 1, 1)), Err(Overflow));
    assert_eq!(read_as::<TimeDelta>(&SignedDuration::MAX), Err(Overflow));
    assert_eq!(read_as::<SignedDuration>(&Duration::MAX), Err(Overflow));
    assert_eq!(read_as::<Duration>(&TimeDelta::seconds(-1)), Err(Overflow));

    let error = polywire::from_slice::<Timestamp>(&polywire::to_vec(&civil::DateTime::MAX).unwrap()).unwrap_err();
    assert_eq!(error.message(), "9999-12-31T23:59:59.999999999Z is out of range for Timestamp");
}

#[test]
fn the_widest_counts_are_errors_and_no_panic() {
    for count in ["40 19 ffffffff ffffffff ffffff7f", "40 19 00000000 00000000 00000080"] {
        assert_eq!(read::<DateTime<Utc>>(count), Err(Overflow));
        assert_eq!(read::<NaiveDateTime>(count), Err(Overflow));
        assert_eq!(read::<TimeDelta>(count), Err(Overflow));
        assert_eq!(read::<Timestamp>(count), Err(Overflow));
        assert_eq!(read::<civil::DateTime>(count), Err(Overflow));
        assert_eq!(read::<SignedDuration>(count), Err(Overflow));
        let zoned = format!("20 {count} 81 0000000000000000 e0");
        assert_eq!(read::<DateTime<FixedOffset>>(&zoned), Err(Overflow));
        assert_eq!(read::<ZonedDateTime>(&zoned), Err(Overflow));
    }
    for days in ["40 09 ffffff7f", "40 09 00000080"] {
        assert_eq!((read::<NaiveDate>(days), read::<civil::Date>(days)), (Err(Overflow), Err(Overflow)));
    }
    // The second is 24:00.
    for time in ["40 11 ffffffff ffffffff", "40 11 00004f91 944e0000"] {
        assert_eq!((read::<NaiveTime>(time), read::<civil::Time>(time)), (Err(Overflow), Err(Overflow)));
    }
}

#[test]
fn ticks_outside_dotnets_range_are_invalid() {
    // Each is one step past the last value of its type.
    assert_eq!(read::<NaiveDateTime>("80 004037f47528ca2b"), Err(InvalidValue));
    assert_eq!(read::<NaiveDate>("60 dbb93700"), Err(InvalidValue));
    assert_eq!(read::<civil::Time>("80 00c0692ac9000000"), Err(InvalidValue));
}

#[test]
fn a_leap_second_is_refused() {
    let time = parse::<DateTime<FixedOffset>>("2016-12-31T23:59:60.5+00:00");
    let encoded = [
        polywire::to_vec(&time),
        polywire::to_vec(&time.to_utc()),
        polywire::to_vec(&time.naive_utc()),
        polywire::to_vec(&time.time()),
    ];
    for error in encoded.map(Result::unwrap_err) {
        assert_eq!(error.kind(), Unsupported);
        assert!(error.message().contains("23:59:60.500") && error.message().contains("leap second"), "{error}");
    }
}

#[test]
fn a_calendar_span_keeps_each_unit() {
    let span = -1.year().months(2).days(3).minutes(90).microseconds(1_500);
    assert_bytes(&span, "20 21 0103 0107 0101 010b e0 21 0101 01ce02 0101 0101 01de2e 0101 e0 e0");
    assert_eq!(read_as::<Span>(&span).unwrap().fieldwise(), span);
    assert_eq!(read_as::<SignedDuration>(&span), Err(TypeMismatch));

    let clock = (0, 0, 0, 0, 0, 0);
    assert_eq!(read_as::<Span>(&((1, -1, 0, 0), clock)).err(), Some(InvalidValue));
    assert_eq!(read_as::<Span>(&((i64::MIN, 0, 0, 0), clock)).err(), Some(Overflow));
}

#[test]
fn an_absent_time_is_the_unix_epoch() {
    #[derive(Polywire)]
    struct Times(SystemTime, DateTime<FixedOffset>, NaiveDate, Timestamp, ZonedDateTime, civil::Time, Span);

    let Times(system, offset, date, timestamp, zoned, time, span) = read("20 e0").unwrap();
    assert_eq!(system, UNIX_EPOCH);
    assert_eq!(
        format!("{offset:?} {date} {timestamp} {zoned} {time} {span}"),
        "1970-01-01T00:00:00+00:00 1970-01-01 1970-01-01T00:00:00Z 1970-01-01T00:00:00+00:00[UTC] 00:00:00 PT0S"
    );
}
