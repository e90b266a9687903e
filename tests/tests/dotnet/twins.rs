//! The Rust twins of the C# types in `tests/vectors/fixtures/`.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::{Duration, SystemTime},
};

use polywire::{Polywire, Value};
use polywire_tests::dotnet::{Json, Twin};

/// The JSON of the C# member that a Rust field stands for. A base's members lie beside the others.
fn member<'a>(object: &'a Json, field: &str) -> &'a Json {
    if field == "base" {
        return object;
    }
    let members = object.as_object().unwrap_or_else(|| panic!("{object} is no object"));
    let found = members.iter().find(|(name, _)| name.eq_ignore_ascii_case(&field.replace('_', "")));
    found.unwrap_or_else(|| panic!("{object} lacks `{field}`")).1
}

macro_rules! twins {
    ($($(#[$attribute:meta])* struct $name:ident $(<$($param:ident),*>)? { $(#[$id:meta] $field:ident: $type:ty),* $(,)? })*) => {$(
        #[derive(Polywire, Debug)]
        $(#[$attribute])*
        pub struct $name $(<$($param),*>)? { $(#[$id] $field: $type),* }

        impl $(<$($param: Twin),*>)? Twin for $name $(<$($param),*>)? {
            fn from_json(json: &Json) -> Self {
                assert!(json.is_object(), "{json}");
                Self { $($field: Twin::from_json(member(json, stringify!($field)))),* }
            }
        }
    )*};
}

macro_rules! enum_twins {
    ($($(#[$attribute:meta])* enum $name:ident { $($variant:ident = $number:literal),* })*) => {$(
        #[derive(Polywire, Clone, Copy, Debug)]
        $(#[$attribute])*
        pub enum $name { $($variant = $number),* }

        impl Twin for $name {
            fn from_json(json: &Json) -> Self {
                match i32::from_json(json) {
                    $($number => Self::$variant,)*
                    other => panic!("{other} is no {}", stringify!($name)),
                }
            }
        }
    )*};
}

// Objects.cs
twins! {
    struct Empty {}
    struct Point { #[field(0)] x: i32, #[field(1)] y: i32 }
    struct Primitives {
        #[field(0)] bool: bool,
        #[field(1)] u8: u8,
        #[field(2)] i8: i8,
        #[field(3)] u16: u16,
        #[field(4)] i16: i16,
        #[field(5)] u32: u32,
        #[field(6)] i32: i32,
        #[field(7)] u64: u64,
        #[field(8)] i64: i64,
        #[field(9)] u128: u128,
        #[field(10)] i128: i128,
        #[field(11)] f32: f32,
        #[field(12)] f64: f64,
        #[field(13)] char: char,
        #[field(14)] text: Option<String>,
        #[field(15)] bytes: Option<Vec<u8>>,
        #[field(16)] maybe_int: Option<i32>,
        #[field(17)] maybe_point: Option<Point>,
    }
    struct Sparse {
        #[field(4_000_000_000)] last: i32,
        #[field(6)] six: i32,
        #[field(13)] thirteen: String,
        #[field(21)] twenty_one: Point,
        #[field(300)] three_hundred: Option<String>,
    }
    #[schema(omit_defaults)]
    struct Frugal { #[field(0)] count: i32, #[field(1)] note: Option<String>, #[field(4)] flag: bool, #[field(9)] ratio: f64 }
    struct Pair<L, R> { #[field(0)] left: L, #[field(1)] right: R }
    struct Tree { #[field(0)] value: i32, #[field(1)] left: Option<Box<Tree>>, #[field(2)] others: Vec<Tree> }

    struct Vehicle { #[field(0)] maker: String, #[field(1)] wheels: u8 }
    struct RoadVehicle { #[field(base)] base: Vehicle }
    struct Truck { #[field(base)] base: RoadVehicle, #[field(0)] payload: u32, #[field(1)] depot: Point }
    struct Tanker { #[field(base)] base: Truck, #[field(8)] liquid: String }

    #[schema(record)] struct Person { #[field(0)] name: String, #[field(1)] age: i32 }
    #[schema(record)] struct Money { #[field(0)] cents: i64, #[field(1)] currency: String }
    #[schema(record)] struct Settings { #[field(0, sub)] volume: i32, #[field(1)] theme: Option<String> }
    #[schema(record)] struct Entity { #[field(0)] key: i64, #[field(0, sub)] revision: u32 }
    #[schema(record)] struct Document { #[field(base)] base: Entity, #[field(1)] title: String, #[field(0, sub)] pages: i32 }
    #[schema(record)] struct Tagged { #[field(3, sub)] code: i32, #[field(5)] label: String }

    struct Paint { #[field(0)] color: Color, #[field(1)] size: Size, #[field(2)] access: Access, #[field(3)] trim: Option<Color> }
    struct Diary { #[field(0)] mood: Mood, #[field(1)] week: Vec<Mood> }
}

enum_twins! {
    enum Color { Red = 0, Green = 1, Blue = 70 }
    #[schema(via = u8)] enum Size { Small = 0, Large = 200 }
    enum Mood { Calm = 0, Cross = 2 }
    enum CartStatus { Open = 0, Paid = 1, Abandoned = 2 }
}

impl From<&Size> for u8 {
    fn from(size: &Size) -> Self {
        *size as Self
    }
}

impl TryFrom<u8> for Size {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        [Self::Small, Self::Large].into_iter().find(|&size| size as u8 == number).ok_or("no such size")
    }
}

#[derive(Polywire, Debug)]
#[schema(transparent)]
pub struct Access(i32);

impl Twin for Access {
    fn from_json(json: &Json) -> Self {
        Self(i32::from_json(json))
    }
}

#[derive(Polywire, Debug)]
#[schema(via = CelsiusSurrogate)]
pub struct Celsius(f64);

#[derive(Polywire)]
pub struct CelsiusSurrogate {
    #[field(0)]
    tenths: i32,
}

impl From<&Celsius> for CelsiusSurrogate {
    fn from(celsius: &Celsius) -> Self {
        Self { tenths: (celsius.0 * 10.0).round() as i32 }
    }
}

impl From<CelsiusSurrogate> for Celsius {
    fn from(surrogate: CelsiusSurrogate) -> Self {
        Self(f64::from(surrogate.tenths) / 10.0)
    }
}

impl Twin for Celsius {
    fn from_json(json: &Json) -> Self {
        Self(f64::from_json(&json["Degrees"]))
    }
}

// Collections.cs
twins! {
    struct Shelves {
        #[field(0)] names: Vec<String>,
        #[field(1)] totals: Vec<i64>,
        #[field(2)] routes: BTreeMap<String, Vec<Point>>,
        #[field(3)] seen: BTreeSet<u32>,
        #[field(4)] gaps: Vec<Option<i32>>,
        #[field(5)] best: (u8, String),
        #[field(6)] blobs: Option<BTreeMap<i32, Vec<u8>>>,
    }
    struct Interfaces {
        #[field(0)] first: Option<Vec<i32>>,
        #[field(1)] second: Option<Vec<i32>>,
        #[field(2)] words: Option<Vec<String>>,
        #[field(3)] counts: Option<BTreeMap<String, i32>>,
        #[field(4)] set: Option<BTreeSet<i32>>,
    }
    struct Buffers { #[field(0)] memory: Vec<u8>, #[field(1)] list: Vec<u8>, #[field(2)] segment: Vec<u8> }
}

#[derive(Polywire, Debug)]
pub struct KeyValuePair(#[field(0)] String, #[field(1)] i32);

impl Twin for KeyValuePair {
    fn from_json(json: &Json) -> Self {
        let (key, value) = Twin::from_json(json);
        Self(key, value)
    }
}

// Evolution.cs
twins! {
    struct AccountV1 { #[field(0)] number: u32, #[field(1)] owner: Option<String>, #[field(2)] fax: Option<String> }
    struct SavingsV1 { #[field(base)] base: AccountV1, #[field(0)] rate: f32, #[field(2)] deposits: Option<Vec<i32>> }
    struct AccountV2 {
        #[field(0)] number: u64,
        #[field(1)] owner: Option<String>,
        #[field(3)] places: Option<BTreeMap<String, Point>>,
        #[field(4)] collateral: Option<Tanker>,
        #[field(20)] score: f64,
    }
    struct SavingsV2 {
        #[field(base)] base: AccountV2,
        #[field(0)] rate: f64,
        #[field(1)] extra: Object,
        #[field(2)] deposits: Option<Vec<i64>>,
        #[field(3)] bonus: f32,
        #[field(4)] heir: Option<Person>,
    }
    #[schema(record)]
    struct PersonV2 { #[field(0)] name: String, #[field(1)] age: i64, #[field(2)] email: Option<String>, #[field(0, sub)] verified: bool }
}

/// An `object`, which these vectors only ever read as null.
#[derive(Polywire, Debug)]
#[schema(transparent)]
pub struct Object(Value);

impl Twin for Object {
    fn from_json(json: &Json) -> Self {
        assert!(json.is_null(), "{json}");
        Self(Value::NULL)
    }
}

// References.cs
twins! {
    struct Address { #[field(0)] city: String, #[field(1)] codes: Vec<i32> }
    struct Parcel {
        #[field(0)] from: Option<Address>,
        #[field(1)] grams: i32,
        #[field(2)] to: Option<Address>,
        #[field(3)] stamp: Option<String>,
        #[field(4)] route: Option<Vec<i32>>,
    }
    struct Delivery { #[field(2)] to: Option<Address>, #[field(3)] stamp: Option<String>, #[field(4)] route: Option<Vec<i32>> }
}

// Cart.cs
twins! {
    #[schema(record)]
    struct CartLine { #[field(0)] sku: String, #[field(1)] quantity: i32, #[field(2)] price: Money }
    struct Audited { #[field(0)] modified: SystemTime, #[field(1)] modified_by: String }
    #[schema(alias = "cart")]
    struct Cart {
        #[field(base)] base: Audited,
        #[field(0)] number: u64,
        #[field(1)] customer: String,
        #[field(2)] lines: Vec<CartLine>,
        #[field(3)] status: CartStatus,
        #[field(5)] notes: BTreeMap<String, String>,
        #[field(6)] coupon: Option<String>,
        #[field(7)] held_for: Duration,
    }
}

// Capped.cs
twins! {
    struct Lazy { #[field(0)] numbers: Vec<i32>, #[field(1)] counts: BTreeMap<i32, i32> }
}
