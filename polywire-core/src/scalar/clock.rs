//! The wire forms of times and spans: integer counts of nanoseconds or days. Every supported time type
//! converts to one of these, so the formats need no calendar and are compiled once for each count.

use super::{Kind, Scalar, ticks};
use crate::{
    Sealed,
    error::{Error, Result, error},
};

pub(crate) const SECOND: i128 = 1_000_000_000;
pub(crate) const DAY: i128 = 86_400 * SECOND;

/// A Rust type that is a time or a span.
pub trait Temporal: Sized {
    /// Its wire form.
    type Count;

    /// Converts to the wire form, or fails if that cannot hold the value.
    fn to_count(&self) -> Result<Self::Count>;

    /// Converts back, or fails if the count is outside the type's range.
    fn from_count(count: Self::Count) -> Result<Self>;
}

macro_rules! counts {
    ($($(#[$doc:meta])* $kind:ident($int:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $kind(pub(crate) $int);

        impl Sealed for $kind {}

        impl Scalar for $kind {
            const KIND: Kind = Kind::$kind;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn to_bits(self) -> u128 {
                self.0 as u128
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_bits(bits: u128) -> Result<Self> {
                Ok(Self(bits as $int))
            }
        }
    )*};
}

counts! {
    /// Nanoseconds.
    Span(i128);
    /// Nanoseconds since the Unix epoch.
    Instant(i128);
    /// Nanoseconds since 1970-01-01 on a clock with no zone.
    Civil(i128);
    /// A wall clock and its offset, as [`ticks::join_zoned`] packs them.
    Zoned(u128);
    /// Days since 1970-01-01.
    Date(i32);
    /// Nanoseconds since midnight.
    Time(u64);
}

impl Zoned {
    pub(crate) fn new(instant: Instant, offset_seconds: i32) -> Self {
        let wall_clock = instant.0 + i128::from(offset_seconds) * SECOND;
        Self(ticks::join_zoned(wall_clock as u128, offset_seconds))
    }

    pub(crate) fn wall_clock(self) -> Civil {
        Civil(ticks::split_zoned(self.0).0 as i128)
    }

    /// Seconds east of UTC.
    pub(crate) fn offset(self) -> i32 {
        ticks::split_zoned(self.0).1
    }

    pub(crate) fn instant(self) -> Instant {
        Instant(self.wall_clock().0 - i128::from(self.offset()) * SECOND)
    }
}

impl Span {
    /// The span as an offset from UTC, in seconds.
    pub(crate) fn to_offset(self) -> Result<i32> {
        let seconds = i32::try_from(self.0 / SECOND).ok().filter(|_| self.0 % SECOND == 0);
        seconds.ok_or_else(|| error!(InvalidValue, "{} ns is no offset from UTC", self.0))
    }
}

/// The error for a count that the type called `name` cannot hold.
#[cold]
pub(crate) fn out_of_range<N: Scalar>(count: N, name: &str) -> Error {
    error!(Overflow, "{} is out of range for {name}", super::Number::new(N::KIND, count.to_bits()))
}
