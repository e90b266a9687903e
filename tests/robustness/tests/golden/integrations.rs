//! The scalars that only other crates have.

use chrono::{DateTime, TimeDelta};
use polywire::Format;

use crate::folder::Folder;

pub fn check(folder: &mut Folder, format: &impl Format) {
    let time = DateTime::parse_from_rfc3339("2024-02-29T13:14:15.5+05:30").unwrap();
    let value = (
        uuid::Uuid::from_u128(0x0011_2233_4455_6677_8899_AABB_CCDD_EEFF),
        rust_decimal::Decimal::new(-12_340, 3),
        half::f16::from_bits(0x3E00),
        time,
        time.naive_local(),
        time.date_naive(),
        time.time(),
        TimeDelta::seconds(-90),
    );
    folder.message(format, "integrations", &value);
}
