//! .NET's clock: ticks of 100 ns, with dates counted from 0001-01-01.

use super::Kind;
use crate::error::{Result, error};

const EPOCH_TICKS: i64 = 621_355_968_000_000_000;
const LAST_TICK: i64 = 3_155_378_975_999_999_999;
const EPOCH_DAYS: i64 = 719_162;
const LAST_DAY: i64 = 3_652_058;
const DAY_TICKS: i64 = 864_000_000_000;
const UTC_FLAG: u64 = 1 << 62;

fn whole_ticks(nanos: i128) -> Option<i64> {
    // 128-bit division is a library call, and most times do not need it.
    match i64::try_from(nanos) {
        Ok(nanos) => (nanos % 100 == 0).then_some(nanos / 100),
        Err(_) if nanos % 100 == 0 => i64::try_from(nanos / 100).ok(),
        Err(_) => None,
    }
}

/// What .NET stores for the value, if it can hold it exactly: ticks for a `Span` or `Time`, days for
/// a `Date`, and for an `Instant` or `Civil` ticks with the `DateTimeKind` in the top two bits.
#[inline]
pub(crate) fn to_dotnet(kind: Kind, bits: u128) -> Option<u64> {
    let value = bits as i128;
    match kind {
        Kind::Date => {
            Some(value as i64 + EPOCH_DAYS).filter(|days| (0..=LAST_DAY).contains(days)).map(|days| days as u64)
        }
        Kind::Instant | Kind::Civil => {
            let ticks = whole_ticks(value)?.checked_add(EPOCH_TICKS).filter(|ticks| (0..=LAST_TICK).contains(ticks))?;
            Some(ticks as u64 | if kind == Kind::Instant { UTC_FLAG } else { 0 })
        }
        _ => whole_ticks(value).map(|ticks| ticks as u64),
    }
}

/// The reverse of [`to_dotnet`]. A local `DateTime` stores UTC, and is read as that.
#[inline]
pub(crate) fn from_dotnet(kind: Kind, stored: u64) -> Result<u128> {
    let (value, valid) = match kind {
        Kind::Date => (i128::from(stored) - i128::from(EPOCH_DAYS), stored <= LAST_DAY as u64),
        Kind::Instant | Kind::Civil => {
            let mut ticks = (stored & (UTC_FLAG - 1)) as i64;
            let local = stored >> 63 == 1;
            // A local time within a day of either end may lie outside the range in UTC.
            let slack = if local { DAY_TICKS } else { 0 };
            if ticks > UTC_FLAG as i64 - slack {
                ticks -= UTC_FLAG as i64;
            }
            (i128::from(ticks - EPOCH_TICKS) * 100, ticks <= LAST_TICK + slack)
        }
        Kind::Time => (i128::from(stored) * 100, stored < DAY_TICKS as u64),
        _ => (i128::from(stored as i64) * 100, true),
    };
    if valid {
        Ok(value as u128)
    } else {
        Err(error!(InvalidValue, "{stored:#x} is out of range for a .NET {}", kind.name()))
    }
}

/// Packs a `Zoned`: the bits of its wall clock in the low 96, and its offset above them.
pub(crate) fn join_zoned(wall_clock: u128, offset_seconds: i32) -> u128 {
    wall_clock & (u128::MAX >> 32) | u128::from(offset_seconds as u32) << 96
}

/// The reverse of [`join_zoned`].
pub(crate) fn split_zoned(bits: u128) -> (u128, i32) {
    (Kind::Civil.extend(bits), (bits >> 96) as i32)
}
