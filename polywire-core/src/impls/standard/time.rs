//! `Duration` and `SystemTime`, and the counts that other crates' times convert to.

use core::time::Duration;

use super::scalar::scalar_codec;
use crate::{
    Sealed,
    error::{Result, error},
    scalar::{
        Kind, Scalar,
        clock::{Civil, Date, Instant, SECOND, Span, Time, Zoned},
    },
};

const NANOS_PER_SECOND: u128 = SECOND as u128;

scalar_codec!(Span; Instant; Civil; Zoned; Date; Time);

fn duration(nanos: u128) -> Option<Duration> {
    match u64::try_from(nanos) {
        Ok(nanos) => Some(Duration::from_nanos(nanos)),
        Err(_) => Some(Duration::new((nanos / NANOS_PER_SECOND).try_into().ok()?, (nanos % NANOS_PER_SECOND) as u32)),
    }
}

impl Sealed for Duration {}

impl Scalar for Duration {
    const KIND: Kind = Kind::Span;

    #[inline]
    fn to_bits(self) -> u128 {
        self.as_nanos()
    }

    #[inline]
    fn from_bits(bits: u128) -> Result<Self> {
        duration(bits).ok_or_else(|| error!(Overflow, "a span of {} ns does not fit a Duration", bits as i128))
    }
}

scalar_codec!(Duration, flavor = Duration);

#[cfg(feature = "std")]
mod system {
    use std::time::{SystemTime, UNIX_EPOCH};

    use super::{Kind, Result, Scalar, Sealed, duration, error, scalar_codec};

    impl Sealed for SystemTime {}

    impl Scalar for SystemTime {
        const KIND: Kind = Kind::Instant;

        #[inline]
        fn to_bits(self) -> u128 {
            self.duration_since(UNIX_EPOCH)
                .map_or_else(|before| before.duration().as_nanos().wrapping_neg(), |since| since.as_nanos())
        }

        #[inline]
        fn from_bits(bits: u128) -> Result<Self> {
            let nanos = bits as i128;
            duration(nanos.unsigned_abs())
                .and_then(|span| if nanos < 0 { UNIX_EPOCH.checked_sub(span) } else { UNIX_EPOCH.checked_add(span) })
                // Windows counts in steps of 100 ns, and would silently round.
                .filter(|time| time.to_bits() == bits)
                .ok_or_else(|| error!(Overflow, "{nanos} ns from 1970 does not fit a SystemTime"))
        }
    }

    scalar_codec!(SystemTime);
}
