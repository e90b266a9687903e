//! `jiff::Span`. A month has no length in nanoseconds, so each unit is kept apart.

use jiff::{SignedDuration, Span};

use crate::{
    error::{Result, error},
    impls::standard::surrogate_codec,
    scalar::clock::{self, Temporal},
};

/// Years, months, weeks and days; then hours down to nanoseconds.
type Units = ((i64, i64, i64, i64), (i64, i64, i64, i64, i64, i64));

surrogate_codec! {
    [] Span as "Span", Units, |span| to_units(span), |units| from_units(units);
}

fn to_units(span: &Span) -> Units {
    (
        (span.get_years().into(), span.get_months().into(), span.get_weeks().into(), span.get_days().into()),
        (
            span.get_hours().into(),
            span.get_minutes(),
            span.get_seconds(),
            span.get_milliseconds(),
            span.get_microseconds(),
            span.get_nanoseconds(),
        ),
    )
}

fn from_units(units: Units) -> Result<Span> {
    let ((years, months, weeks, days), (hours, minutes, seconds, millis, micros, nanos)) = units;
    let build = || {
        let calendar = Span::new().try_years(years)?.try_months(months)?.try_weeks(weeks)?.try_days(days)?;
        let clock = calendar.try_hours(hours)?.try_minutes(minutes)?.try_seconds(seconds)?;
        clock.try_milliseconds(millis)?.try_microseconds(micros)?.try_nanoseconds(nanos)
    };
    let span = build().map_err(|cause| error!(Overflow, "{cause}"))?;
    // A span has one sign, which jiff would give to every unit.
    if to_units(&span) == units { Ok(span) } else { Err(error!(InvalidValue, "the units {units:?} differ in sign")) }
}

/// For the [`Ticks`](crate::with::Ticks) adapter alone.
impl Temporal for Span {
    type Count = clock::Span;

    fn to_count(&self) -> Result<clock::Span> {
        let count = SignedDuration::try_from(*self)
            .map_err(|_| error!(Unsupported, "the span {self} has calendar units, which a TimeSpan cannot hold"))?
            .to_count()?;
        // Its units together can be more than the seconds that it is read back as.
        Self::from_count(count).map(|_| count)
    }

    fn from_count(count: clock::Span) -> Result<Self> {
        Self::try_from(SignedDuration::from_count(count)?).map_err(|_| clock::out_of_range(count, "Span"))
    }
}
