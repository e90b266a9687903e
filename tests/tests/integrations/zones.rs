//! Offsets and time zones.

use chrono::{DateTime, FixedOffset, Utc};
use jiff::{
    Timestamp, ZonedDateTime,
    tz::{Offset, TimeZone},
};
use polywire::ErrorKind::*;
use polywire_tests::to_hex;

use crate::{assert_bytes, parse, read, read_as};

/// 2024-02-29T13:14:15.1234567 at -08:00, without the end of the object.
const WEST: &str = "20 80 07c40a542839dc08 81 00c0dcf1bcffffff";

fn west_in(zone: &str) -> String {
    format!("{WEST} 41 {:02x} {} e0", zone.len() * 2 + 1, to_hex(zone.as_bytes()))
}

#[test]
fn a_zone_follows_the_offset() {
    let time: ZonedDateTime = parse("2024-02-29T13:14:15.1234567-08:00[America/Los_Angeles]");
    assert_bytes(&time, &west_in("America/Los_Angeles"));
    // A type without a zone would lose it.
    assert_eq!(read_as::<DateTime<FixedOffset>>(&time), Err(TypeMismatch));
}

#[test]
fn every_kind_of_zone_survives() {
    let zones = [
        TimeZone::UTC,
        TimeZone::unknown(),
        TimeZone::fixed(Offset::from_seconds(-3_601).unwrap()),
        TimeZone::posix("EST5EDT,M3.2.0,M11.1.0").unwrap(),
        TimeZone::get("America/New_York").unwrap(),
        TimeZone::get("Etc/GMT+5").unwrap(),
    ];
    // Both are 01:30 in New York, and the third is in its local mean time.
    let instants = ["2024-11-03T05:30:00Z", "2024-11-03T06:30:00.000000001Z", "1800-01-01T00:00:00Z"].map(parse);
    for zone in zones {
        for timestamp in instants.into_iter().chain([Timestamp::MIN, Timestamp::MAX]) {
            let back: ZonedDateTime = read_as(&ZonedDateTime::new(timestamp, zone.clone())).unwrap();
            assert_eq!((back.timestamp(), back.time_zone()), (timestamp, &zone));
        }
    }
}

#[test]
fn a_zone_that_is_unknown_or_disagrees_is_an_error() {
    for (zone, cause) in [("Nowhere/Land", "cannot be loaded"), ("Europe/Paris", "was written at -08")] {
        let error = polywire::from_slice::<ZonedDateTime>(&polywire_tests::hex(&west_in(zone))).unwrap_err();
        assert_eq!(error.kind(), InvalidValue);
        assert!(error.message().contains(zone) && error.message().contains(cause), "{error}");
    }
}

#[test]
fn an_offset_is_whole_seconds_within_the_readers_range() {
    // One tick, and 26 hours.
    for (offset, kind) in [("0100000000000000", InvalidValue), ("0090f2edd9000000", Overflow)] {
        let bytes = format!("20 80 07c40a542839dc08 81 {offset} e0");
        assert_eq!(read::<DateTime<FixedOffset>>(&bytes), Err(kind));
        assert_eq!(read::<ZonedDateTime>(&bytes), Err(kind));
    }
}

#[test]
fn an_offset_is_neither_dropped_nor_made_up() {
    assert_eq!(read::<DateTime<Utc>>(&format!("{WEST} e0")), Err(TypeMismatch));
    assert_eq!(read_as::<DateTime<FixedOffset>>(&DateTime::UNIX_EPOCH), Err(TypeMismatch));
}
