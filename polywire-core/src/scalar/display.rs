//! Scalars as text, for inspection and error messages.

use core::fmt;

use super::{
    Kind, Number,
    clock::{DAY, SECOND},
    float::decimal_parts,
    guid,
    ticks::split_zoned,
};

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bits, signed) = (self.bits, self.bits as i128);
        match self.kind {
            Kind::Char => match char::from_u32(bits as u32) {
                Some(letter) => write!(f, "{letter:?}"),
                None => write!(f, "{bits:#x}"),
            },
            Kind::Decimal => match decimal_parts(bits) {
                Ok((negative, magnitude, scale)) => fixed_point(f, negative, magnitude, scale),
                Err(_) => write!(f, "{bits:#x}"),
            },
            Kind::Guid => {
                let digits = alloc::format!("{:032x}", guid::as_printed(bits));
                f.write_str(&[0..8, 8..12, 12..16, 16..20, 20..32].map(|group| &digits[group]).join("-"))
            }
            Kind::Span => fixed_point(f, signed < 0, signed.unsigned_abs(), 9).and_then(|()| f.write_str("s")),
            Kind::Instant => date_time(f, signed).and_then(|()| f.write_str("Z")),
            Kind::Civil => date_time(f, signed),
            Kind::Zoned => {
                let (wall_clock, offset) = split_zoned(bits);
                let (sign, seconds) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
                date_time(f, wall_clock as i128)?;
                write!(f, "{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60)?;
                if seconds % 60 == 0 { Ok(()) } else { write!(f, ":{:02}", seconds % 60) }
            }
            Kind::Date => date(f, signed),
            Kind::Time => time(f, signed),
            kind if kind.is_signed() => write!(f, "{signed}"),
            _ => write!(f, "{bits}"),
        }
    }
}

fn fixed_point(f: &mut fmt::Formatter<'_>, negative: bool, magnitude: u128, scale: u32) -> fmt::Result {
    let unit = 10_u128.pow(scale);
    write!(f, "{}{}", if negative { "-" } else { "" }, magnitude / unit)?;
    if scale == 0 { Ok(()) } else { write!(f, ".{:01$}", magnitude % unit, scale as usize) }
}

fn date_time(f: &mut fmt::Formatter<'_>, nanos: i128) -> fmt::Result {
    date(f, nanos.div_euclid(DAY))?;
    f.write_str("T")?;
    time(f, nanos.rem_euclid(DAY))
}

fn date(f: &mut fmt::Formatter<'_>, days: i128) -> fmt::Result {
    // Counted from 0000-03-01, a leap day ends its year, and the calendar repeats in 400 years.
    let days = days + 719_468;
    let (era, day_of_era) = (days.div_euclid(146_097), days.rem_euclid(146_097));
    let year = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year + year / 4 - year / 100);
    let month = (5 * day_of_year + 2) / 153;
    let day = day_of_year - (153 * month + 2) / 5 + 1;
    write!(f, "{:04}-{:02}-{day:02}", era * 400 + year + i128::from(month >= 10), (month + 2) % 12 + 1)
}

fn time(f: &mut fmt::Formatter<'_>, nanos: i128) -> fmt::Result {
    let seconds = nanos / SECOND;
    write!(f, "{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)?;
    if nanos % SECOND == 0 { Ok(()) } else { write!(f, ".{:09}", nanos % SECOND) }
}
