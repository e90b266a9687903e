//! The resolving reader against a simple model. The reader is a real type; the writer's schema is that
//! type's, changed at random in legal ways and written out by the model.

mod random;
mod rules;
mod types;

use std::collections::BTreeMap;

use polywire::{Polywire, Schema};
use polywire_tests::to_hex;

use self::types::Type::{self, *};
use crate::wire::{decode, encode, message};

#[derive(Polywire)]
struct Base {
    #[field(0)]
    id: u32,
    #[field(2)]
    label: Option<String>,
}

#[derive(Polywire)]
struct Point {
    #[field(0)]
    x: f32,
    #[field(1)]
    y: f32,
}

#[derive(Polywire)]
enum Event {
    #[schema(1, default)]
    Idle,
    #[schema(2)]
    Moved(Point, i16),
    #[schema(4)]
    Said(Vec<String>),
    #[schema(9, other)]
    Other,
}

#[derive(Polywire)]
struct Document {
    #[field(base)]
    base: Base,
    #[field(0)]
    level: i8,
    #[field(1)]
    path: Vec<Point>,
    #[field(3)]
    events: Vec<Event>,
    #[field(4)]
    scores: BTreeMap<u16, Option<f64>>,
    #[field(6)]
    last: Box<Event>,
    #[field(7)]
    origin: Option<Point>,
    #[field(8)]
    flags: (bool, Vec<u8>),
}

fn document() -> Type {
    let list = |item| List(Box::new(item));
    let maybe = |inner| Maybe(Box::new(inner));
    let point = || Record(vec![vec![(0, Float(4)), (1, Float(4))]]);
    let event = || {
        Enum(vec![
            (1, vec![]),
            (2, vec![vec![(1, point()), (2, Signed(2))]]),
            (4, vec![vec![(1, list(Text))]]),
            (9, vec![]),
        ])
    };
    Record(vec![
        vec![(0, Unsigned(4)), (2, maybe(Text))],
        vec![
            (0, Signed(1)),
            (1, list(point())),
            (3, list(event())),
            (4, Map(Box::new(Unsigned(2)), Box::new(maybe(Float(8))))),
            (6, event()),
            (7, maybe(point())),
            (8, Record(vec![vec![(1, Bool), (2, list(Unsigned(1)))]])),
        ],
    ])
}

#[test]
fn the_resolving_reader_agrees_with_the_model() {
    let reader = document();
    assert_eq!(to_hex(&reader.schema()), to_hex(&Schema::of::<Document>().to_packed()));
    let (mut read, mut overflowed) = (0, 0);
    for seed in 0..1_500 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let writer = random::change(&reader, rng);
        let value = random::value(&writer, rng);
        let decoded = decode::<Document>(&message(&writer.schema(), &writer.body(&value)));
        match rules::read_as(&value, &reader) {
            Ok(expected) => {
                let decoded = decoded.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
                assert_eq!(
                    to_hex(&encode(&decoded)),
                    to_hex(&message(&reader.schema(), &reader.body(&expected))),
                    "seed {seed}"
                );
                read += 1;
            }
            Err(kind) => {
                assert_eq!(decoded.map(drop).map_err(|error| error.kind()), Err(kind), "seed {seed}");
                overflowed += 1;
            }
        }
    }
    assert!(read > 1_000 && overflowed > 10, "{read} read, {overflowed} overflowed");
}
