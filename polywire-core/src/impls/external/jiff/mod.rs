//! jiff's types, as .NET's `DateTime`, `DateTimeOffset`, `DateOnly`, `TimeOnly` and `TimeSpan`.

mod span;
mod zoned;

use jiff::{SignedDuration, Timestamp, civil};

use super::temporal::temporal;
use crate::scalar::clock::{Civil, Date, Instant, Span, Time};

const EPOCH: civil::DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
const MIDNIGHT: civil::Time = civil::Time::midnight();

temporal! {
    SignedDuration as "SignedDuration", Span, |span| Span(span.as_nanos()), |span| SignedDuration::try_from_nanos_i128(span.0);
    Timestamp as "Timestamp", Instant, |time| Instant(time.as_nanosecond()), |instant| Timestamp::from_nanosecond(instant.0).ok();
    civil::DateTime as "DateTime", Civil,
        |time| Civil(time.duration_since(EPOCH).as_nanos()),
        |civil| SignedDuration::try_from_nanos_i128(civil.0).and_then(|since| EPOCH.checked_add(since).ok());
    civil::Date as "Date", Date,
        |date| Date((date.duration_since(EPOCH.date()).as_hours() / 24) as i32),
        |date| jiff::Span::new().try_days(date.0).and_then(|days| EPOCH.date().checked_add(days)).ok();
    civil::Time as "Time", Time,
        |time| Time(time.duration_since(MIDNIGHT).as_nanos() as u64),
        |time| MIDNIGHT.checked_add(core::time::Duration::from_nanos(time.0)).ok();
}
