//! The worked bytes of `docs/formats/packed.md`, read from that page.

use std::{collections::BTreeMap, rc::Rc, time::Duration};

use polywire::{Decode, Encode, Polywire, Schema, Typed, UnknownFields};
use polywire_tests::{hex, to_hex};

use crate::wire::{body, decode, encode, message};

const PAGE: &str = include_str!("../../../docs/formats/packed.md");

/// Checks the row of the table of examples that begins with `name`.
fn example<T: Encode + for<'de> Decode<'de> + PartialEq + std::fmt::Debug>(name: &str, value: T) {
    let row = PAGE.lines().find(|line| line.starts_with(&format!("| `{name}` |"))).expect(name);
    let cells: Vec<Vec<u8>> = row.split('|').skip(2).take(2).map(|cell| hex(&cell.replace('`', ""))).collect();
    assert_eq!(to_hex(&Schema::of::<T>().to_packed()), to_hex(&cells[0]), "the schema of {name}");
    assert_eq!(body(&value), to_hex(&cells[1]), "the body of {name}");
    assert_eq!(encode(&value), message(&cells[0], &cells[1]));
    assert_eq!(decode::<T>(&message(&cells[0], &cells[1])).unwrap(), value);
}

#[derive(Polywire, Debug, PartialEq)]
struct Point {
    #[field(0)]
    x: i16,
    #[field(3)]
    y: i16,
}

#[derive(Polywire, Debug, PartialEq)]
struct Chain(Option<Box<Chain>>);

#[derive(Polywire, Debug, PartialEq)]
enum Status {
    #[schema(0)]
    Open,
    #[schema(5)]
    Held(u8),
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(polymorphic)]
enum Mark {
    Text(String),
    Number(i32),
}

#[derive(Polywire, Debug, PartialEq)]
struct Words(#[field(intern)] Vec<String>);

#[derive(Polywire, Debug, PartialEq)]
#[schema(compact)]
struct Steps(u32, Vec<i64>);

#[derive(Polywire, Debug, PartialEq)]
struct OnlyX {
    #[field(0)]
    x: i16,
    #[field(unknown)]
    rest: UnknownFields,
}

#[test]
fn every_worked_example_holds() {
    let shared = Rc::new(7_u8);
    example("300u16", 300_u16);
    example("\"hi\"", String::from("hi"));
    example("Some(true)", Some(true));
    example("Some(None::<u8>)", Some(None::<u8>));
    example("vec![1u8, 2]", vec![1_u8, 2]);
    example("[1.0f32; 2]", [1.0_f32; 2]);
    example("{\"a\": 1u8}", BTreeMap::from([(String::from("a"), 1_u8)]));
    example("Duration::from_secs(1)", Duration::from_secs(1));
    example("Point { x: 1, y: -1 }", Point { x: 1, y: -1 });
    example("Chain(Some(Chain(None)))", Chain(Some(Box::new(Chain(None)))));
    example("Status::Held(9)", Status::Held(9));
    example("Mark::Text(\"a\")", Mark::Text("a".into()));
    example("Words([\"ab\", \"ab\"])", Words(vec!["ab".into(); 2]));
    example("Steps(300, [-1, 64])", Steps(300, vec![-1, 64]));
    example("(shared, shared)", (shared.clone(), shared));
    example("(Typed(1i32), Typed(2i32))", (Typed(1), Typed(2)));
    example("OnlyX", decode::<OnlyX>(&encode(&Point { x: 1, y: -1 })).unwrap());
    assert_eq!(PAGE.split("## Examples").nth(1).unwrap().lines().filter(|line| line.starts_with("| `")).count(), 17);
}

#[test]
fn the_whole_message_on_the_page_is_right() {
    let bytes = to_hex(&encode(&Point { x: 1, y: -1 }));
    assert!(PAGE.contains(&format!("`{bytes}`")), "{bytes}");
}
