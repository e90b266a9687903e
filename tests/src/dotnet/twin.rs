//! Builds Rust values from the JSON in vectors, without Polywire's help.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, VecDeque},
    fmt::Debug,
    net::{IpAddr, SocketAddr},
    str::FromStr,
    time::{Duration, SystemTime, UNIX_EPOCH},
};

use super::Json;
use crate::hex;

/// The Rust counterpart of a C# type.
pub trait Twin: Sized {
    /// Builds the value that [`expand`]ed JSON states; panics if it states another kind.
    fn from_json(json: &Json) -> Self;

    /// Builds the items of a collection.
    fn items(json: &Json) -> Vec<Self> {
        array(json).iter().map(Self::from_json).collect()
    }
}

/// Replaces each `$ref` with a copy of its object, and drops `$id` and `$type`. Not for cycles.
pub fn expand(json: &Json) -> Json {
    fn walk(json: &Json, objects: &HashMap<Json, Json>) -> Json {
        match json {
            Json::Array(items) => items.iter().map(|item| walk(item, objects)).collect(),
            Json::Object(members) if members.contains_key("$ref") => walk(&objects[&json["$ref"]], objects),
            Json::Object(members) if members.contains_key("$value") => walk(&json["$value"], objects),
            Json::Object(members) => members.iter().map(|(key, item)| (key.clone(), walk(item, objects))).collect(),
            scalar => scalar.clone(),
        }
    }
    fn gather(json: &Json, objects: &mut HashMap<Json, Json>) {
        if let Some(id) = json.get("$id") {
            objects.insert(id.clone(), json["$value"].clone());
        }
        match json {
            Json::Array(items) => items.iter().for_each(|item| gather(item, objects)),
            Json::Object(members) => members.values().for_each(|item| gather(item, objects)),
            _ => {}
        }
    }
    // Members come back in name order, so a `$ref` may be met before its `$id`.
    let mut objects = HashMap::new();
    gather(json, &mut objects);
    walk(json, &objects)
}

fn array(json: &Json) -> &[Json] {
    json.as_array().unwrap_or_else(|| panic!("{json} is no array"))
}

fn text(json: &Json) -> &str {
    json.as_str().unwrap_or_else(|| panic!("{json} is no string"))
}

/// Wide integers and the floats that JSON lacks come as strings.
fn parse<T: FromStr<Err: Debug>>(json: &Json) -> T {
    let text = json.as_str().map_or_else(|| json.to_string(), str::to_owned);
    text.parse().unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

macro_rules! parsed {
    ($($type:ty),*) => {$(
        impl Twin for $type {
            fn from_json(json: &Json) -> Self {
                parse(json)
            }
        }
    )*};
}
parsed!(bool, i8, i16, i32, i64, i128, u16, u32, u64, u128, f32, f64, IpAddr, SocketAddr);

impl Twin for u8 {
    fn from_json(json: &Json) -> Self {
        parse(json)
    }

    fn items(json: &Json) -> Vec<Self> {
        json.as_str().map_or_else(|| array(json).iter().map(parse).collect(), hex)
    }
}

impl Twin for char {
    fn from_json(json: &Json) -> Self {
        Self::from_u32(parse(json)).expect("a scalar value")
    }
}

impl Twin for String {
    fn from_json(json: &Json) -> Self {
        text(json).to_owned()
    }
}

impl<T: Twin> Twin for Option<T> {
    fn from_json(json: &Json) -> Self {
        (!json.is_null()).then(|| T::from_json(json))
    }
}

impl<T: Twin> Twin for Box<T> {
    fn from_json(json: &Json) -> Self {
        Self::new(T::from_json(json))
    }
}

macro_rules! collections {
    ($([$($generics:tt)*] $type:ty, $item:ty;)*) => {$(
        impl<$($generics)*> Twin for $type {
            fn from_json(json: &Json) -> Self {
                <$item>::items(json).into_iter().collect()
            }
        }
    )*};
}
collections! {
    [T: Twin] Vec<T>, T;
    [T: Twin] VecDeque<T>, T;
    [T: Twin + Ord] BTreeSet<T>, T;
    [K: Twin + Ord, V: Twin] BTreeMap<K, V>, (K, V);
}

macro_rules! tuples {
    ($($len:literal: $($item:ident $index:literal)*;)*) => {$(
        impl<$($item: Twin),*> Twin for ($($item,)*) {
            #[allow(clippy::unused_unit)]
            fn from_json(json: &Json) -> Self {
                assert_eq!(array(json).len(), $len, "{json}");
                ($($item::from_json(&json[$index]),)*)
            }
        }
    )*};
}
tuples! {
    0: ;
    2: A 0 B 1;
    3: A 0 B 1 C 2;
    4: A 0 B 1 C 2 D 3;
    5: A 0 B 1 C 2 D 3 E 4;
    7: A 0 B 1 C 2 D 3 E 4 F 5 G 6;
    9: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8;
}

fn number(digits: &str) -> u64 {
    digits.parse().unwrap_or_else(|error| panic!("{digits}: {error}"))
}

/// `[days.]hh:mm:ss[.fffffff]`
fn span(text: &str) -> Duration {
    let [hours, minutes, seconds] = text.split(':').collect::<Vec<_>>()[..] else { panic!("{text} is no time") };
    let (days, hours) = hours.split_once('.').unwrap_or(("0", hours));
    let (seconds, ticks) = seconds.split_once('.').unwrap_or((seconds, "0"));
    let seconds = ((number(days) * 24 + number(hours)) * 60 + number(minutes)) * 60 + number(seconds);
    Duration::from_secs(seconds) + Duration::from_nanos(number(ticks) * 100)
}

impl Twin for Duration {
    fn from_json(json: &Json) -> Self {
        span(text(json))
    }
}

impl Twin for SystemTime {
    /// `yyyy-mm-ddThh:mm:ss.fffffffZ`
    fn from_json(json: &Json) -> Self {
        const DAYS_BEFORE_MONTH: [u64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
        const DAYS_BEFORE_1970: u64 = 719_162;
        let text = text(json).strip_suffix('Z').unwrap_or_else(|| panic!("{json} is not in UTC"));
        let (year, month, day) = (number(&text[..4]), number(&text[5..7]), number(&text[8..10]));
        let with_february = if month > 2 { year } else { year - 1 };
        let leap_days = with_february / 4 - with_february / 100 + with_february / 400;
        let days = (year - 1) * 365 + leap_days + DAYS_BEFORE_MONTH[month as usize - 1] + day - 1;
        let in_days = |days: u64| Duration::from_secs(days * 86_400);
        UNIX_EPOCH + in_days(days) + span(&text[11..]) - in_days(DAYS_BEFORE_1970)
    }
}
