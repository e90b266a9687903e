//! Figures as a reader wants them.

/// Three significant digits, in the first unit that keeps the number under 1,000.
fn scaled(mut value: f64, units: &[&str]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit + 1 < units.len() {
        value /= 1000.0;
        unit += 1;
    }
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$} {}", units[unit])
}

/// A time, such as `45.7 µs`.
pub fn duration(nanoseconds: f64) -> String {
    scaled(nanoseconds, &["ns", "µs", "ms", "s"])
}

/// An amount of memory, such as `6.00 MB`.
pub fn memory(bytes: usize) -> String {
    scaled(bytes as f64, &["B", "kB", "MB", "GB"])
}

pub(super) fn count(value: usize) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits_across_unit_boundaries() {
        let durations = [7.123, 99.96, 999.4, 999.6, 45_678.0, 2.5e9].map(duration);
        assert_eq!(durations, ["7.12 ns", "100 ns", "999 ns", "1.00 µs", "45.7 µs", "2.50 s"]);
        assert_eq!(memory(6_000_008), "6.00 MB");
        assert_eq!([0, 999, 6_000_008].map(count), ["0", "999", "6,000,008"]);
    }
}
