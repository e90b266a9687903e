//! chrono's types, as .NET's `DateTime`, `DateTimeOffset`, `DateOnly`, `TimeOnly` and `TimeSpan`.

use core::fmt::Debug;

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike, Utc};

use super::temporal::temporal;
use crate::{
    error::{Result, error},
    scalar::clock::{Civil, Date, Instant, SECOND, Span, Time, Zoned},
};

/// The number that chrono gives to 1970-01-01, counting from 0001-01-01 as day 1.
const EPOCH_DAY: i32 = 719_163;

temporal! {
    DateTime<Utc> as "DateTime<Utc>", Instant, |time| Instant(since_epoch(time)?), |instant| utc_at(instant.0);
    NaiveDateTime as "NaiveDateTime", Civil,
        |time| Civil(since_epoch(&time.and_utc())?),
        |civil| utc_at(civil.0).map(|time| time.naive_utc());
    DateTime<FixedOffset> as "DateTime<FixedOffset>", Zoned,
        |time| Zoned::new(Instant(since_epoch(&time.to_utc())?), time.offset().local_minus_utc()),
        |zoned| utc_at(zoned.instant().0).zip(FixedOffset::east_opt(zoned.offset())).map(|(time, offset)| time.with_timezone(&offset));
    NaiveDate as "NaiveDate", Date,
        |date| Date(date.num_days_from_ce() - EPOCH_DAY),
        |date| date.0.checked_add(EPOCH_DAY).and_then(NaiveDate::from_num_days_from_ce_opt);
    NaiveTime as "NaiveTime", Time,
        |time| Time(join(time.num_seconds_from_midnight().into(), time)? as u64),
        |time| split(time.0.into()).and_then(|(seconds, nanos)| NaiveTime::from_num_seconds_from_midnight_opt(seconds.try_into().ok()?, nanos));
    TimeDelta as "TimeDelta", Span,
        |span| Span(nanos_of(span)?),
        |span| split(span.0).and_then(|(seconds, nanos)| TimeDelta::new(seconds, nanos));
}

/// Multiplying a `TimeDelta` can leave the range that its constructors accept.
#[inline]
fn nanos_of(span: &TimeDelta) -> Result<i128> {
    if !(TimeDelta::MIN..=TimeDelta::MAX).contains(span) {
        return Err(error!(Overflow, "{span:?} is outside chrono's own range, and could not be read back"));
    }
    Ok(i128::from(span.num_seconds()) * SECOND + i128::from(span.subsec_nanos()))
}

#[inline]
fn since_epoch(time: &DateTime<Utc>) -> Result<i128> {
    join(time.timestamp(), time)
}

#[inline]
fn utc_at(nanos: i128) -> Option<DateTime<Utc>> {
    split(nanos).and_then(|(seconds, nanos)| DateTime::from_timestamp(seconds, nanos))
}

/// Adds a time's fraction to its whole seconds. chrono marks a leap second by a fraction of one
/// second or more, which would read back as the second after it.
#[inline]
fn join(seconds: i64, time: &(impl Timelike + Debug)) -> Result<i128> {
    match i128::from(time.nanosecond()) {
        fraction @ ..SECOND => Ok(i128::from(seconds) * SECOND + fraction),
        _ => Err(error!(Unsupported, "{time:?} is in a leap second, which no format can hold")),
    }
}

/// Whole seconds, rounded down, and the nanoseconds after them.
#[inline]
fn split(nanos: i128) -> Option<(i64, u32)> {
    // 128-bit division is a library call, and the years 1678 to 2261 do not need it.
    match i64::try_from(nanos) {
        Ok(nanos) => Some((nanos.div_euclid(SECOND as i64), nanos.rem_euclid(SECOND as i64) as u32)),
        Err(_) => Some((nanos.div_euclid(SECOND).try_into().ok()?, nanos.rem_euclid(SECOND) as u32)),
    }
}
