//! What Orleans wrote for `Guid`, `decimal`, `Half` and the date and time types.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use half::f16;
use jiff::{SignedDuration, Timestamp, ZonedDateTime, civil};
use polywire::Polywire;
use polywire_tests::dotnet::{Json, Twin, orleans_vectors};
use rust_decimal::Decimal;
use uuid::Uuid;

use crate::parse;

/// A value that its own crate parsed from .NET's text.
#[derive(Polywire, Debug)]
#[schema(transparent)]
struct Parsed<T>(T);

macro_rules! twins {
    ($($($type:ty),+: |$text:ident| $value:expr;)*) => {$($(
        impl Twin for Parsed<$type> {
            fn from_json(json: &Json) -> Self {
                let $text = json.as_str().unwrap();
                Self($value)
            }
        }
    )+)*};
}

twins! {
    Uuid, Decimal, f16: |text| parse(text);
    DateTime<Utc>, DateTime<FixedOffset>, NaiveDateTime, NaiveDate, NaiveTime: |text| parse(text);
    Timestamp, civil::DateTime, civil::Date, civil::Time, SignedDuration: |text| parse(text);
    ZonedDateTime: |text| parse(&format!("{text}[{}]", &text[text.len() - "+00:00".len()..]));
    TimeDelta: |text| TimeDelta::nanoseconds(parse::<SignedDuration>(text).as_nanos().try_into().unwrap());
}

#[test]
fn every_vector_decodes_and_exact_ones_encode() {
    let vectors = orleans_vectors("values");
    assert_eq!(vectors.len(), 30);
    for vector in vectors {
        macro_rules! check {
            ($($type:ty),+) => {{ $(vector.check::<Parsed<$type>>();)+ }};
        }
        match vector.type_name.as_str() {
            "Guid" => check!(Uuid),
            "decimal" => check!(Decimal),
            "Half" => check!(f16),
            "DateTime" if vector.value().as_str().unwrap().contains(['Z', '+']) => check!(DateTime<Utc>, Timestamp),
            "DateTime" => check!(NaiveDateTime, civil::DateTime),
            "DateTimeOffset" => check!(DateTime<FixedOffset>, ZonedDateTime),
            "DateOnly" => check!(NaiveDate, civil::Date),
            "TimeOnly" => check!(NaiveTime, civil::Time),
            "TimeSpan" => check!(TimeDelta, SignedDuration),
            other => panic!("no twin for {other}"),
        }
    }
}
