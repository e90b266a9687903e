//! One value in all six formats.

use std::{collections::BTreeMap, rc::Rc, time::Duration};

use polywire::{Format, Polywire, format, schema::__tools::Lock};
use serde_json::Value;

use crate::{file, inspect};

#[derive(Polywire)]
struct Order {
    #[field(base)]
    base: Entity,
    #[field(0)]
    balance: i32,
    #[field(1)]
    paid: bool,
    #[field(2)]
    weight: f32,
    #[field(3)]
    note: Option<String>,
    #[field(4)]
    history: Vec<Status>,
    #[field(5)]
    stock: BTreeMap<char, (i16, Duration)>,
    #[field(6)]
    payment: Payment,
    #[field(7)]
    outcome: Result<Vec<u8>, String>,
    #[field(8)]
    corner: Option<Point>,
    #[field(9)]
    status: Status,
}

#[derive(Polywire)]
struct Entity {
    #[field(0)]
    id: u64,
}

#[derive(Polywire)]
enum Status {
    #[schema(0)]
    Open,
    #[schema(3)]
    Shipped {
        #[field(1)]
        carrier: String,
    },
}

#[derive(Polywire)]
#[schema(polymorphic)]
enum Payment {
    Card(Card),
}

#[derive(Polywire)]
#[schema(alias = "card")]
struct Card {
    #[field(1)]
    digits: u16,
}

#[derive(Polywire)]
#[schema(positional)]
struct Point {
    label: String,
    x: i8,
}

fn order() -> Order {
    Order {
        base: Entity { id: 1 << 40 },
        balance: -5,
        paid: true,
        weight: 0.1,
        note: Some("fragile".into()),
        history: vec![Status::Open, Status::Shipped { carrier: "post".into() }],
        stock: [('k', (-300, Duration::from_millis(1500)))].into(),
        payment: Payment::Card(Card { digits: 4242 }),
        outcome: Ok(b"ok".into()),
        corner: Some(Point { label: "top".into(), x: -1 }),
        status: Status::Shipped { carrier: "air".into() },
    }
}

fn messages() -> [(&'static str, Vec<u8>); 6] {
    [
        ("orleans", format::Orleans::default().encode(&order())),
        ("packed", format::Packed::default().encode(&order())),
        ("calltable", format::Calltable::default().encode(&order())),
        ("binary-records", format::BinaryRecords::default().encode(&order())),
        ("acbinary", format::AcBinary::default().encode(&order())),
        ("hyperion", format::Hyperion::default().encode(&order())),
    ]
    .map(|(format, bytes)| (format, bytes.unwrap()))
}

fn order_lock(name: &str) -> String {
    file(name, Lock::of::<Order>().render())
}

/// Each value that has a type in the lock, as `name:variant=value`.
fn named_values(node: &Value, values: &mut Vec<String>) {
    let [name, variant] = ["name", "variant"].map(|key| node[key].as_str().unwrap_or(""));
    if node["type"].is_string() && !(variant.is_empty() && node["value"].is_null()) {
        values.push(format!("{name}:{variant}={}", node["value"]));
    }
    node["children"].as_array().into_iter().flatten().for_each(|child| named_values(child, values));
}

#[test]
fn a_lock_gives_the_same_values_in_every_format() {
    let mut expected = [
        "id:=1099511627776",
        "balance:=-5",
        "paid:=true",
        "weight:=0.1",
        "note:=\"fragile\"",
        ":Open=0",
        ":Shipped=3",
        "carrier:=\"post\"",
        "key:=\"'k'\"",
        "0:=-300",
        "1:=\"1.500000000s\"",
        "payment:Card=null",
        "digits:=4242",
        "outcome:Ok=1",
        "0:=\"6F6B\"",
        "label:=\"top\"",
        "x:=-1",
        "status:Shipped=3",
        "carrier:=\"air\"",
    ];
    expected.sort_unstable();
    let lock = order_lock("order");
    for (format, bytes) in messages() {
        let (ran, mut values) = (inspect(&["--format", format, "--schema", &lock, "--json"], &bytes), Vec::new());
        named_values(&serde_json::from_str::<Value>(&ran.out).unwrap()["root"], &mut values);
        values.sort_unstable();
        assert_eq!(values, expected, "{format}:\n{}", inspect(&["--format", format, "--schema", &lock], &bytes).out);
        assert_eq!(ran.code, 0);
    }
}

#[test]
fn every_format_is_read_without_a_lock_and_suggested_if_forgotten() {
    for (format, bytes) in messages() {
        let ran = inspect(&["--format", format], &bytes);
        assert!(ran.code == 0 && ran.out.contains("= record [type \"card\"]"), "{format}: {ran:?}");
        let forgotten = inspect(&[], &bytes);
        assert!(format == "orleans" || forgotten.err.contains(&format!("try --format {format}")), "{forgotten:?}");
    }
}

#[test]
fn a_stream_is_told_from_a_damaged_message() {
    let mut writer = polywire::stream::Writer::new(Vec::new(), format::Packed::default());
    writer.write(&order()).unwrap();
    let stream = writer.into_inner();
    for options in [&[][..], &["--format", "packed"]] {
        let ran = inspect(options, &stream);
        assert!(ran.code == 1 && ran.err.contains("begins with a stream's frame"), "{ran:?}");
    }
    assert!(!inspect(&[], &stream[1..]).err.contains("frame"));
}

#[test]
fn a_lock_opens_a_packed_message_without_its_schema() {
    let bytes = format::Packed::default().with_store(format::MemoryStore::new()).encode(&order()).unwrap();
    let with = |options: &[&str]| inspect(&[&["--format", "packed"], options].concat(), &bytes);
    let opened = with(&["--schema", &order_lock("detached")]);
    assert!(opened.code == 0 && opened.out.contains("\n 9    0 id: u64 = 1099511627776\n"), "{opened:?}");
    for ran in [with(&[]), with(&["--schema", &crate::lock("unrelated", "root u8")])] {
        assert!(ran.code == 1 && ran.err.contains("the lock of the version that wrote the message"), "{ran:?}");
    }
}

#[test]
fn damaged_messages_still_give_json() {
    let (mut rng, lock) = (fastrand::Rng::with_seed(8), order_lock("damaged-order"));
    for (format, whole) in messages() {
        for round in 0..30 {
            let (mut bytes, at) = (whole.clone(), rng.usize(1..whole.len()));
            if round % 3 == 0 {
                bytes.truncate(at)
            } else {
                bytes[at] = rng.u8(..)
            }
            let ran = inspect(&["--format", format, "--schema", &lock, "--json", "--input", "raw"], &bytes);
            let json: Value =
                serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{format} {bytes:02X?}: {ran:?}"));
            assert_eq!(ran.code, i32::from(json["error"].is_object()));
            assert!(round % 3 != 0 || ran.code == 1, "{format} cut at {at}");
        }
    }
}

/// BinaryRecords looks through pointers to tell a number, or a record with its own presence byte.
#[test]
#[allow(clippy::redundant_allocation)]
fn pointers_are_seen_through_as_the_format_does() {
    #[derive(Polywire)]
    #[schema(positional)]
    struct Pointers {
        maybe: Rc<Option<u8>>,
        twice: Rc<Rc<u8>>,
        plain: u8,
        record: Option<Rc<Rc<Card>>>,
    }
    let record = Some(Rc::new(Rc::new(Card { digits: 10 })));
    let value = Pointers { maybe: Rc::new(Some(7)), twice: Rc::new(Rc::new(8)), plain: 9, record };
    let bytes = format::BinaryRecords::default().encode(&value).unwrap();
    assert_eq!(bytes[..5], [1, 8, 9, 1, 7]);

    let lock = file("pointers", Lock::of::<Pointers>().render());
    let (ran, mut values) = (inspect(&["--format", "binary-records", "--schema", &lock, "--json"], &bytes), Vec::new());
    named_values(&serde_json::from_str::<Value>(&ran.out).unwrap()["root"], &mut values);
    assert_eq!(values, ["0:=8", "plain:=9", "maybe:=7", "digits:=10"]);
}
