//! Every type under the conformance kit.

use bytes::{Bytes, BytesMut};
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use half::{bf16, f16};
use indexmap::{IndexMap, IndexSet};
use jiff::{SignedDuration, Span, Timestamp, ToSpan, ZonedDateTime, civil};
use polywire::{ErrorKind::Unsupported, Format, format::*};
use polywire_tests::kit::assert_conforms;
use rust_decimal::Decimal;
use smallvec::{SmallVec, smallvec};
use uuid::Uuid;

use crate::parse;

const IN_TICKS: &str = "2024-02-29T13:14:15.1234567";

/// Each kind of scalar, with values that .NET can hold.
fn kinds<F: Format>() {
    assert_conforms(F::default(), [Uuid::nil(), Uuid::max(), parse("00112233-4455-6677-8899-aabbccddeeff")]);
    assert_conforms(F::default(), [Decimal::ZERO, Decimal::MIN, Decimal::new(1, 28), parse("-1.500")]);
    assert_conforms(F::default(), [f16::ZERO, f16::NEG_ZERO, f16::MIN, f16::from_bits(1), f16::INFINITY, f16::NAN]);
    assert_conforms(F::default(), [DateTime::<Utc>::UNIX_EPOCH, parse(&format!("{IN_TICKS}Z"))]);
    assert_conforms(F::default(), [parse::<NaiveDateTime>("0001-01-01T00:00:00"), parse(IN_TICKS)]);
    assert_conforms(F::default(), ["+00:00", "+05:30", "-08:00"].map(offset_time));
    assert_conforms(F::default(), ["0001-01-01", "1970-01-01", "9999-12-31"].map(parse::<NaiveDate>));
    assert_conforms(F::default(), [NaiveTime::MIN, parse("23:59:59.9999999")]);
    assert_conforms(F::default(), [TimeDelta::zero(), TimeDelta::milliseconds(-1_500), TimeDelta::days(36_500)]);
}

/// Each kind of time, with values that .NET cannot hold. The format must refuse all values of the
/// `refused` kinds, and hold the others exactly.
fn exact_times<F: Format>(refused: &[&str]) {
    macro_rules! check {
        ($($kind:literal: $values:expr;)*) => {$(
            if refused.contains(&$kind) {
                for value in $values {
                    assert_eq!(F::default().encode(&value).map_err(|error| error.kind()), Err(Unsupported), "{value:?}");
                }
            } else {
                assert_conforms(F::default(), $values);
            }
        )*};
    }
    // The wall clock of the last instant is beyond chrono's range.
    let east = |time: DateTime<Utc>| time.with_timezone(&FixedOffset::east_opt(86_399).unwrap());
    check! {
        "instant": [DateTime::<Utc>::MIN_UTC, DateTime::<Utc>::MAX_UTC, DateTime::from_timestamp_nanos(1)];
        "civil": [NaiveDateTime::MIN, NaiveDateTime::MAX];
        "offset": [DateTime::<Utc>::MAX_UTC, DateTime::from_timestamp_nanos(1)].map(east);
        "date": [NaiveDate::MIN, NaiveDate::MAX];
        "time": [parse::<NaiveTime>("23:59:59.999999999")];
        "span": [TimeDelta::MIN, TimeDelta::MAX, TimeDelta::nanoseconds(-1)];
    }
}

/// A record of scalars, and a map that must not be sorted.
fn layouts_of_their_own<F: Format>() {
    assert_conforms(F::default(), ["UTC", "-08:00", "Asia/Kolkata"].map(zoned_time));
    assert_conforms(F::default(), [IndexMap::new(), IndexMap::from([("b", 1_i32), ("a", 2)])]);
}

/// The types that are written as one of those above, or as one of the standard library's.
fn others<F: Format>() {
    assert_conforms(F::default(), [bf16::ZERO, bf16::MAX, bf16::NEG_INFINITY]);
    assert_conforms(F::default(), [Timestamp::MIN, Timestamp::UNIX_EPOCH, Timestamp::MAX]);
    assert_conforms(F::default(), [civil::DateTime::MIN, parse(IN_TICKS), civil::DateTime::MAX]);
    assert_conforms(F::default(), [civil::Date::MIN, civil::date(1970, 1, 1), civil::Date::MAX]);
    assert_conforms(F::default(), [civil::Time::MIN, civil::Time::MAX]);
    assert_conforms(F::default(), [SignedDuration::MIN, SignedDuration::ZERO, SignedDuration::MAX]);
    assert_conforms(F::default(), [Span::new(), 19_998.years().nanoseconds(i64::MAX), -1.week().hours(25)]);
    assert_conforms(F::default(), [Bytes::new(), Bytes::from_static(&[0, 255])]);
    assert_conforms(F::default(), [BytesMut::new(), BytesMut::zeroed(200)]);
    assert_conforms(F::default(), [SmallVec::<[u32; 2]>::new(), smallvec![1, 2], smallvec![1, 2, 3]]);
    assert_conforms(F::default(), [vec![], vec![f16::ONE, f16::MIN]]);
    assert_conforms(F::default(), [IndexSet::new(), IndexSet::from([3_u8, 1, 2])]);
}

fn offset_time(offset: &str) -> DateTime<FixedOffset> {
    parse(&format!("{IN_TICKS}{offset}"))
}

fn zoned_time(zone: &str) -> ZonedDateTime {
    parse(&format!("{IN_TICKS}[{zone}]"))
}

#[test]
fn orleans() {
    kinds::<Orleans>();
    exact_times::<Orleans>(&[]);
    layouts_of_their_own::<Orleans>();
    others::<Orleans>();
}

#[test]
fn packed() {
    kinds::<Packed>();
    exact_times::<Packed>(&[]);
    layouts_of_their_own::<Packed>();
    others::<Packed>();
}

#[cfg(feature = "calltable")]
#[test]
fn calltable() {
    kinds::<Calltable>();
    exact_times::<Calltable>(&[]);
    layouts_of_their_own::<Calltable>();
}

#[cfg(feature = "binary-records")]
#[test]
fn binary_records() {
    kinds::<BinaryRecords>();
    exact_times::<BinaryRecords>(&["span"]);
    layouts_of_their_own::<BinaryRecords>();
}

#[cfg(feature = "acbinary")]
#[test]
fn acbinary() {
    kinds::<AcBinary>();
    exact_times::<AcBinary>(&[]);
    layouts_of_their_own::<AcBinary>();
}

#[cfg(feature = "hyperion")]
#[test]
fn hyperion() {
    kinds::<Hyperion>();
    exact_times::<Hyperion>(&[]);
    layouts_of_their_own::<Hyperion>();
}
