//! The adapter that fits times and spans to .NET's clock.

use core::time::Duration;

use crate::{
    Adapter, Decode, Encode,
    error::Result,
    scalar::{
        Scalar,
        clock::{Civil, Date, Instant, Span, Temporal, Time, Zoned, out_of_range},
        ticks::to_dotnet,
    },
};

/// Rounds a time or a span to .NET's ticks of 100 ns, so that .NET can read it.
///
/// Without it a value between two ticks is written in an exact form that only Polywire reads.
/// Times are rounded down and spans towards zero. A value that .NET cannot hold at all, such as a
/// date after 9999, is `Overflow` when it is written. Reading rounds nothing.
///
/// It adapts `Duration` and `SystemTime`, and with the features `chrono` and `jiff` the time types
/// of those crates. A `jiff::Span` becomes a `TimeSpan`, and is refused if it has calendar units.
///
/// ```
/// use polywire::{Polywire, with::Ticks};
/// use std::time::Duration;
///
/// #[derive(Polywire)]
/// struct Race {
///     #[field(0, with = Vec<Ticks>)] laps: Vec<Duration>,
/// }
///
/// let bytes = polywire::to_vec(&Race { laps: vec![Duration::from_nanos(1_299)] })?;
/// assert_eq!(polywire::from_slice::<Race>(&bytes)?.laps, [Duration::from_nanos(1_200)]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Ticks;

impl<'a, T: Temporal<Count: InTicks + Encode + Decode<'a>>> Adapter<'a, T> for Ticks {
    #[doc(hidden)]
    type Wire = T::Count;

    fn to_wire(value: &'a T) -> Result<Self::Wire> {
        value.to_count()?.in_ticks()
    }

    fn from_wire(count: Self::Wire) -> Result<T> {
        T::from_count(count)
    }
}

/// A count that can be rounded to what .NET holds.
pub trait InTicks: Sized {
    /// Rounds it, or refuses it if it is outside .NET's range.
    fn in_ticks(self) -> Result<Self>;
}

const TICK: i128 = 100;
/// `DateTimeOffset` takes whole minutes up to 14 hours.
const WIDEST_OFFSET: u32 = 14 * 3600;

macro_rules! in_ticks {
    ($($count:ident as $twin:literal, |$value:ident| $rounded:expr;)*) => {$(
        impl InTicks for $count {
            fn in_ticks(self) -> Result<Self> {
                let $value = self.0;
                let rounded = Self($rounded);
                to_dotnet(Self::KIND, rounded.to_bits()).map(|_| rounded).ok_or_else(|| out_of_range(self, $twin))
            }
        }
    )*};
}

in_ticks! {
    Span as ".NET's TimeSpan", |nanos| nanos - nanos % TICK;
    Instant as ".NET's DateTime", |nanos| nanos - nanos.rem_euclid(TICK);
    Civil as ".NET's DateTime", |nanos| nanos - nanos.rem_euclid(TICK);
    Time as ".NET's TimeOnly", |nanos| nanos - nanos % TICK as u64;
    Date as ".NET's DateOnly", |days| days;
}

impl InTicks for Zoned {
    fn in_ticks(self) -> Result<Self> {
        let offset = self.offset();
        let fits = offset % 60 == 0 && offset.unsigned_abs() <= WIDEST_OFFSET && self.wall_clock().in_ticks().is_ok();
        match self.instant().in_ticks() {
            Ok(instant) if fits => Ok(Self::new(instant, offset)),
            _ => Err(out_of_range(self, ".NET's DateTimeOffset")),
        }
    }
}

macro_rules! counted_as_bits {
    ($type:ty, $count:ident) => {
        impl Temporal for $type {
            type Count = $count;

            fn to_count(&self) -> Result<$count> {
                $count::from_bits(self.to_bits())
            }

            fn from_count(count: $count) -> Result<Self> {
                Self::from_bits(count.to_bits())
            }
        }
    };
}

counted_as_bits!(Duration, Span);
#[cfg(feature = "std")]
counted_as_bits!(std::time::SystemTime, Instant);
