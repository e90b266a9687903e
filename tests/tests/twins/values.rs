//! Scalars, and the classes of .NET's own library.

use std::{
    collections::BTreeMap,
    net::{IpAddr, Ipv6Addr, SocketAddr},
    time::{Duration, SystemTime, UNIX_EPOCH},
};

use chrono::{DateTime, NaiveDateTime, TimeDelta};
use half::f16;
use polywire::{ErrorKind::*, Value};
use polywire_tests::dotnet::json;
use rust_decimal::Decimal;

use crate::{
    case::{Flat, Of, rows},
    type_values::ItemsOnly,
};

polywire_tests::polywire_types! {
    struct Bytes(#[field(0)] Vec<u8>, #[field(1)] Vec<u8>);
    struct Version(#[field(0)] i32, #[field(1)] i32, #[field(2)] i32, #[field(3)] i32);
    struct NameValues(#[field(0)] BTreeMap<String, String>, #[field(1)] bool, #[field(2)] Option<String>);
}

rows! {
    simple: "`bool`, `char`, `string`" => |cases| {
        cases.twin("simple", (true, 'é', String::from("text")));
        cases.twin("half a surrogate pair", 0xD83E_u16);
        cases.refused::<char>("half a surrogate pair", InvalidValue);
    };
    integers: "Integers, to `Int128` and `UInt128`" => |cases| {
        cases.twin("signed", (i8::MIN, i16::MIN, i32::MIN, i64::MIN, i128::MIN));
        cases.twin("unsigned", (u8::MAX, u16::MAX, u32::MAX, u64::MAX, u128::MAX));
    };
    floats: "`Half`, `float`, `double`, `decimal`" => |cases| {
        cases.twin("floats", (f16::from_f32(1.5), f32::MAX, -0.1, Decimal::new(-19_990, 3)));
        cases.twin("largest float", f32::MAX);
        for name in ["beyond the largest float", "beyond the smallest float"] {
            assert_eq!(cases.refused::<f32>(name, Overflow).vector.error_kind(), Some(Overflow));
        }
    };
    nulls: "`T?`; a reference that may be null" => |cases| {
        cases.twin("nullable", (None::<i32>, Some(1), None::<&str>));
        cases.twin("null", Of("")).becomes(json!({ "It": "" }));
    };
    bytes: "`byte[]`; a member declared `Memory<byte>` or `ReadOnlyMemory<byte>`" => |cases| {
        cases.twin("bytes", vec![1_u8, 200]);
        cases.twin("memory members", Bytes(vec![1], vec![2]));
    };
    guids: "`Guid`" => |cases| {
        cases.twin("Guid", uuid::Uuid::from_u128(0x0011_2233_4455_6677_8899_aabb_ccdd_eeff));
    };
    standard_times: "`TimeSpan`, UTC `DateTime`" => |cases| {
        cases.twin("span and UTC time", (Duration::from_secs(90), UNIX_EPOCH + Duration::from_secs(5)));
    };
    other_times: "Other times; negative spans" => |cases| {
        let zoned = DateTime::parse_from_rfc3339("2024-02-29T13:14:15+02:00").unwrap();
        let time: NaiveDateTime = zoned.naive_local();
        cases.twin("other times", (time, zoned, time.date(), time.time(), TimeDelta::seconds(-1)));
        cases.twin("time with no zone", jiff::civil::date(1970, 1, 1).at(0, 0, 0, 0));
        cases.twin("time with no zone", UNIX_EPOCH).becomes(json!("1970-01-01T00:00:00.0000000Z"));
        cases.through::<Value>("local time");
        cases.through::<SystemTime>("local time").becomes(json!("2024-02-29T12:14:15.0000000Z"));
    };
    addresses: "`IPAddress`, `IPEndPoint`" => |cases| {
        cases.twin("addresses", (IpAddr::from(Ipv6Addr::LOCALHOST), SocketAddr::from(([127, 0, 0, 1], 80))));
    };
    tuples: "`ValueTuple`, `Tuple`" => |cases| {
        cases.twin("tuples", ((1, 2), ()));
    };
    pairs: "`KeyValuePair`" => |cases| {
        cases.twin("KeyValuePair", Flat("n".into(), 1));
        cases.refused::<(String, i32)>("KeyValuePair", TypeMismatch);
    };
    names: "`Uri`, `CultureInfo`, `CompareInfo`" => |cases| {
        cases.twin("Uri", Of("a/b?c"));
        cases.refused::<String>("Uri", TypeMismatch);
        cases.twin("CultureInfo", (Of(""), Of("")));
    };
    versions: "`Version`" => |cases| {
        cases.twin("Version", Version(1, 2, -1, -1));
    };
    big_integers: "`BigInteger`" => |cases| {
        cases.twin("BigInteger", (-129_i16).to_le_bytes().to_vec());
    };
    bit_arrays: "`BitArray`" => |cases| {
        cases.twin("BitArray", vec![0b101_u8]);
    };
    name_value_collections: "`NameValueCollection`" => |cases| {
        cases.twin("NameValueCollection", NameValues([("a".into(), "1,2".into())].into(), true, Some("n".into())));
    };
    exceptions: "Exceptions" => |cases| {
        cases.through::<Vec<Value>>("exceptions");
        cases.through::<ItemsOnly>("exceptions before references");
    };
    opaque_structs: "`BitVector32`, `GrainId`" => |cases| {
        cases.through::<Value>("BitVector32");
        cases.twin("BitVector32", 5).throws();
        cases.through::<Value>("GrainId");
    };
}
