//! Every stored vector of plain data.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    net::{IpAddr, SocketAddr},
    time::{Duration, SystemTime},
};

use polywire_tests::dotnet::{Json, Vector, orleans_vectors};

use crate::twins::*;

/// Checks a vector with the twin of its type. A type with no twin is a failure.
pub fn check(vector: &Vector) {
    macro_rules! by_type {
        ($($name:pat $(if $condition:expr)? => $twin:ty,)*) => {
            match vector.type_name.as_str() {
                $($name $(if $condition)? => vector.check::<$twin>(),)*
                other => panic!("no twin for {other}, in `{}`", vector.name),
            }
        };
    }
    let is_null = vector.outcome == Ok(Json::Null);
    by_type! {
        "bool" => bool,
        "byte" => u8,
        "sbyte" => i8,
        "ushort" => u16,
        "short" => i16,
        "uint" => u32,
        "int" => i32,
        "ulong" => u64,
        "long" => i64,
        "UInt128" => u128,
        "Int128" => i128,
        "float" => f32,
        "double" => f64,
        "char" => char,
        "string" if is_null => Option<String>,
        "string" => String,
        "byte[]" => Vec<u8>,
        "int?" => Option<i32>,
        "TimeSpan" => Duration,
        "DateTime" => SystemTime,
        "IPAddress" => IpAddr,
        "IPEndPoint" => SocketAddr,

        "Empty" if is_null => Option<Empty>,
        "Empty" => Empty,
        "Point" => Point,
        "Primitives" => Primitives,
        "Sparse" => Sparse,
        "Frugal" => Frugal,
        "Pair<int, string>" => Pair<i32, String>,
        "Pair<string, string>" => Pair<String, String>,
        "Pair<Point, Pair<bool, List<long>>>" => Pair<Point, Pair<bool, Vec<i64>>>,
        "Tree" => Tree,
        "Vehicle" => Vehicle,
        "RoadVehicle" => RoadVehicle,
        "Truck" => Truck,
        "Tanker" => Tanker,
        "Person" => Person,
        "Money" => Money,
        "Settings" => Settings,
        "Entity" => Entity,
        "Document" => Document,
        "Tagged" => Tagged,
        "Color" => Color,
        "Paint" => Paint,
        "Diary" => Diary,
        "Celsius" => Celsius,
        "Shelves" => Shelves,
        "Interfaces" => Interfaces,
        "Buffers" => Buffers,
        "SavingsV1" => SavingsV1,
        "SavingsV2" => SavingsV2,
        "PersonV2" => PersonV2,
        "Parcel" => Parcel,
        "Delivery" => Delivery,
        "Cart" => Cart,

        "bool[]" => Vec<bool>,
        "sbyte[]" => Vec<i8>,
        "double[]" => Vec<f64>,
        "List<short>" => Vec<i16>,
        "List<int>" | "int[]" => Vec<i32>,
        "List<long>" | "long[]" => Vec<i64>,
        "List<string>" if vector.name == "list with a null" => Vec<Option<String>>,
        "List<string>" => Vec<String>,
        "List<List<int>>" | "List<int[]>" => Vec<Vec<i32>>,
        "List<byte[]>" => Vec<Vec<u8>>,
        "List<Point>" => Vec<Point>,
        "List<Celsius>" => Vec<Celsius>,
        "List<SavingsV1>" => Vec<SavingsV1>,
        "List<Parcel>" => Vec<Parcel>,
        "List<Delivery>" => Vec<Delivery>,
        "Queue<int>" => VecDeque<i32>,
        "HashSet<int>" => BTreeSet<i32>,
        "HashSet<string>" => BTreeSet<String>,
        "Dictionary<string, int>" => BTreeMap<String, i32>,
        "Dictionary<string, string>" => BTreeMap<String, String>,
        "Dictionary<int, Person>" => BTreeMap<i32, Option<Person>>,

        "KeyValuePair<string, int>" => KeyValuePair,
        "ValueTuple" => (),
        "ValueTuple<int, string>" => (i32, String),
        "Tuple<int, string, bool>" => (i32, String, bool),
        "ValueTuple<int, int, int, int, int, int, int>" => (i32, i32, i32, i32, i32, i32, i32),
        "ValueTuple<int, int, int, int, int, int, int, ValueTuple<int, int>>" => (i32, i32, i32, i32, i32, i32, i32, i32, i32),
        "ValueTuple<byte[], byte[]>" => (Vec<u8>, Vec<u8>),
        "ValueTuple<string, List<Point>, int?, string, string>" => (Option<String>, Vec<Point>, Option<i32>, String, String),
        "ValueTuple<Tanker, Document, string>" => (Tanker, Document, String),
        "ValueTuple<HashSet<string>, HashSet<string>, string, string>" => (BTreeSet<String>, BTreeSet<String>, String, String),
    }
}

macro_rules! groups {
    ($($group:ident: $count:literal),*) => {$(
        #[test]
        fn $group() {
            let vectors = orleans_vectors(stringify!($group));
            assert_eq!(vectors.len(), $count);
            vectors.iter().for_each(check);
        }
    )*};
}
groups!(scalars: 506, widening: 135, objects: 28, collections: 31, evolution: 10, references: 14, cart: 1);
