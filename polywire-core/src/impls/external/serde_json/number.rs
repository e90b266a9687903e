//! JSON numbers, exactly.
//!
//! Any crate in a program can turn on serde_json's `arbitrary_precision`, which makes a `Number` hold
//! its text. We cannot see that feature, so this code works both with and without it.

use alloc::string::{String, ToString};

use serde_json::Number;

use crate::error::{Result, error};

/// A number in the first of these forms that gives it back unchanged.
pub(super) enum Exact {
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    /// Written only under `arbitrary_precision`.
    Digits(String),
}

impl Exact {
    pub fn of(number: &Number) -> Self {
        let unsigned = || number.as_u64().filter(|&value| Number::from(value) == *number).map(Self::Unsigned);
        let negative = || number.as_i64().filter(|&value| Number::from(value) == *number).map(Self::Negative);
        let float =
            || number.as_f64().filter(|&value| Number::from_f64(value).as_ref() == Some(number)).map(Self::Float);
        unsigned().or_else(negative).or_else(float).unwrap_or_else(|| Self::Digits(number.to_string()))
    }

    pub fn into_number(self) -> Result<Number> {
        match self {
            Self::Unsigned(value) => Ok(value.into()),
            Self::Negative(value) => Ok(value.into()),
            Self::Float(value) => Number::from_f64(value).ok_or_else(|| error!(InvalidValue, "JSON has no {value}")),
            Self::Digits(text) => parse(&text),
        }
    }
}

/// Without `arbitrary_precision` serde_json rounds, so the result is compared with the text.
fn parse(text: &str) -> Result<Number> {
    let Some(written) = Decimal::of(text) else { return Err(error!(InvalidValue, "`{text:.40}` is no JSON number")) };
    let is_exact = |number: &Number| Decimal::of(&number.to_string()).is_some_and(|read| read == written);
    text.parse().ok().filter(is_exact).ok_or_else(|| {
        error!(Overflow, "the JSON number {text:.40} does not fit 64 bits; it needs serde_json's `arbitrary_precision`")
    })
}

/// A number's value apart from its spelling: its significant digits, and the power of ten of the last.
#[derive(PartialEq)]
struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i64,
}

impl Decimal {
    fn of(text: &str) -> Option<Self> {
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
        let has_leading_zero = whole.len() > 1 && whole.starts_with('0');
        if has_leading_zero
            || ![whole, fraction, exponent.strip_prefix(['+', '-']).unwrap_or(exponent)].into_iter().all(is_digits)
        {
            return None;
        }
        let all = [whole, fraction].concat();
        let significant = all.trim_end_matches('0');
        // Saturating is enough, since no float's exponent comes near that.
        let exponent: i64 = exponent.parse().unwrap_or(i64::MAX);
        let exponent = exponent.saturating_add((all.len() - significant.len()) as i64 - fraction.len() as i64);
        let digits = significant.trim_start_matches('0').to_string();
        Some(Self {
            is_negative: unsigned.len() < text.len(),
            exponent: if digits.is_empty() { 0 } else { exponent },
            digits,
        })
    }
}
