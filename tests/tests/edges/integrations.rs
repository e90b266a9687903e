//! The types of other crates.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveTime, TimeDelta, Utc};
use half::{bf16, f16};
use jiff::{
    SignedDuration, Span, Timestamp, ZonedDateTime, civil,
    tz::{self, Offset, TimeZone},
};
use polywire::{ErrorKind, Format};
use polywire_tests::each_format;
use rust_decimal::Decimal;

use crate::{number, refused, survive, with_random};

#[test]
fn decimals() {
    let mut negative_zero = Decimal::new(0, 28);
    negative_zero.set_sign_negative(true);
    survive(with_random([Decimal::MIN, Decimal::MAX, negative_zero, Decimal::new(1500, 3)], |rng| {
        Decimal::try_from_i128_with_scale(number(rng), rng.u32(..=28)).ok()
    }));
}

#[test]
fn a_decimal_beyond_scale_28_is_written_as_an_equal_one() {
    fn equal(format: &impl Format, decimal: Decimal, expected: (i128, u32)) {
        let back: Decimal = format.decode(&format.encode(&decimal).unwrap()).unwrap();
        assert_eq!((back.mantissa(), back.scale()), expected);
    }
    let mut rescaled = Decimal::new(-7, 28);
    rescaled.rescale(50);
    assert_eq!((rescaled.scale(), Decimal::new(1, 3).trunc_with_scale(30).scale()), (50, 30));
    each_format!(equal, rescaled, (-7, 28));
    each_format!(equal, Decimal::new(1, 3).trunc_with_scale(30), (10_i128.pow(25), 28));
    each_format!(equal, Decimal::new(5, 28).round_sf(4).unwrap(), (5, 28));
}

#[test]
fn short_floats_ids_and_collections() {
    let patterns = with_random([0x8000, 0x7C00, 0x7C01, 0x7F80, 0x7F81, 0xFFFF, 1], |rng| Some(rng.u16(..)));
    survive(patterns.into_iter().map(|bits| (f16::from_bits(bits), bf16::from_bits(bits))));
    survive(with_random([0, u128::MAX], |rng| Some(rng.u128(..))).into_iter().map(uuid::Uuid::from_u128));
    survive([0_u8, 1, 2, 3, 200].map(|len| {
        let items = || (0..len).rev();
        let spilling = smallvec::SmallVec::<[u8; 2]>::from_iter(items());
        (bytes::Bytes::from_iter(items()), spilling, indexmap::IndexSet::<u8>::from_iter(items()))
    }));
}

#[test]
fn chrono_values() {
    let instants = with_random([DateTime::<Utc>::MIN_UTC, DateTime::<Utc>::MAX_UTC, DateTime::UNIX_EPOCH], |rng| {
        DateTime::from_timestamp(number(rng).try_into().ok()?, rng.choice([0, 1, 100, 999_999_999])?)
    });
    let offsets =
        [0, 1, -1, 86_399, -86_399, 14 * 3600, 14 * 3600 + 60].map(|east| FixedOffset::east_opt(east).unwrap());
    survive(instants.iter().flat_map(|time| offsets.map(|offset| time.with_timezone(&offset))));
    survive(instants.iter().map(|time| (*time, time.naive_utc(), time.time())));
    survive(instants.iter().map(DateTime::date_naive).chain([NaiveDate::MIN, NaiveDate::MAX]));
    survive(with_random([TimeDelta::MIN, TimeDelta::MAX, TimeDelta::nanoseconds(-1)], |rng| {
        TimeDelta::new(number(rng).try_into().ok()?, rng.choice([0, 1, 100, 999_999_999])?)
    }));
}

#[test]
fn chrono_values_that_could_not_be_read() {
    let leap = NaiveTime::from_hms_milli_opt(23, 59, 59, 1500).unwrap();
    let utc = NaiveDate::from_ymd_opt(2016, 12, 31).unwrap().and_time(leap).and_utc();
    refused(ErrorKind::Unsupported, [(utc, utc.naive_utc(), leap), (DateTime::UNIX_EPOCH, Default::default(), leap)]);
    refused(ErrorKind::Unsupported, [utc.with_timezone(&FixedOffset::east_opt(1).unwrap())]);
    refused(ErrorKind::Overflow, [TimeDelta::MAX.checked_mul(2).unwrap(), TimeDelta::MIN.checked_mul(2).unwrap()]);
}

#[test]
fn jiff_values() {
    let instants = with_random([Timestamp::MIN, Timestamp::MAX], |rng| {
        Some(number(rng)).filter(|nanos| nanos.abs() < 1 << 70).and_then(|nanos| Timestamp::from_nanosecond(nanos).ok())
    });
    let clocks = instants.iter().map(|&time| (time, Offset::UTC.to_datetime(time)));
    let extremes = [(Timestamp::MIN, civil::DateTime::MIN), (Timestamp::MAX, civil::DateTime::MAX)];
    survive(clocks.chain(extremes).map(|(time, clock)| (time, clock, clock.date(), clock.time())));
    survive(with_random([SignedDuration::MIN, SignedDuration::MAX], |rng| {
        SignedDuration::try_from_nanos_i128(number(rng))
    }));
    let longest = Span::new().years(19_998).months(239_976).weeks(1).days(7_304_484).nanoseconds(i64::MAX);
    survive([Span::new(), longest, -longest, Span::new().nanoseconds(-1), Span::new().minutes(90)]);

    let offsets = [Offset::MIN, Offset::MAX, Offset::from_seconds(-1).unwrap()].map(TimeZone::fixed);
    let rules = ["EST5EDT,M3.2.0,M11.1.0", "<+03>-3"].map(|rule| TimeZone::posix(rule).unwrap());
    let zones =
        offsets.into_iter().chain(rules).chain([TimeZone::unknown(), TimeZone::get("Europe/Amsterdam").unwrap()]);
    survive(zones.flat_map(|zone| instants[..30].iter().map(move |time| ZonedDateTime::new(*time, zone.clone()))));
}

fn zone_survives(format: &impl Format, zone: &TimeZone) {
    let time = ZonedDateTime::new(Timestamp::from_second(1_720_000_000).unwrap(), zone.clone());
    let back: ZonedDateTime = format.decode(&format.encode(&time).unwrap()).unwrap();
    assert_eq!(
        (back.timestamp(), back.time_zone(), back.time_zone().iana_name()),
        (time.timestamp(), zone, zone.iana_name())
    );
}

#[test]
fn every_zone_of_the_database_keeps_its_name() {
    let names: Vec<String> = tz::db().available().map(|name| name.to_string()).collect();
    assert!(names.len() > 500 && ["GMT0", "GMT+0", "GMT-0"].iter().all(|name| names.iter().any(|other| other == name)));
    names.iter().for_each(|name| each_format!(zone_survives, &TimeZone::get(name).unwrap()));
    // These rules are spelled as those names are.
    ["GMT0", "gmt0", "GMT+0", "UTC0"]
        .iter()
        .for_each(|rule| each_format!(zone_survives, &TimeZone::posix(rule).unwrap()));
}

#[test]
fn a_zone_that_the_database_would_not_give_back_is_refused() {
    // The smallest TZif file: version 1, no transitions, and one offset of an hour.
    let tzif = [&b"TZif"[..], &[0; 32], &[0, 0, 0, 1, 0, 0, 0, 4], &[0, 0, 0x0E, 0x10, 0, 0], b"ONE\0"].concat();
    let times = ["Mars/Olympus", "Asia/Tokyo", "", "+01:00"]
        .map(|name| ZonedDateTime::new(Timestamp::UNIX_EPOCH, TimeZone::tzif(name, &tzif).unwrap()));
    refused(ErrorKind::Unsupported, times);
}
