//! The attributes that the model's message does not use.

use std::collections::VecDeque;

use polywire::{Format, Typed};
use polywire_robustness::model::{Boxed, Point, Shape};

use crate::folder::Folder;

polywire_robustness::polywire_types! {
    pub struct Attributes {
        #[field(3)] declared_first: Level,
        #[field(0)] parameters_only: Parameters,
        #[field(1)] tuple: Pair,
        #[field(skip, default = 9)] skipped: u8,
        #[field(2)] unknown_with_id: Level,
        #[field(4, dense)] dense_queue: VecDeque<i16>,
        #[field(5)] by_id: Typed<Tagged>,
        #[field(6)] by_name: Typed<Boxed<Tagged>>,
        #[field(7)] built_in: Typed<Vec<i32>>,
        #[field(8)] boxed: Option<Box<dyn Shape>>,
        #[field(9)] null: Option<Box<dyn Shape>>,
        #[field(10)] null_record: Option<Point>,
    }

    #[schema(reserved(1, 3..=4))]
    enum Level { Low = 2, #[schema(7, other)] Unknown }

    #[schema(record)]
    struct Parameters { #[field(0)] only: u8 }

    struct Pair(u8, bool);

    #[schema(300, alias = "tagged", alias = "Old.Tagged,App", transparent)]
    struct Tagged(u8);
}

pub fn check(folder: &mut Folder, format: &impl Format) {
    let attributes = Attributes {
        declared_first: Level::Low,
        parameters_only: Parameters { only: 1 },
        tuple: Pair(2, true),
        skipped: 9,
        unknown_with_id: Level::Unknown,
        dense_queue: [3, -4].into(),
        by_id: Typed(Tagged(5)),
        by_name: Typed(Boxed { inner: Tagged(6) }),
        built_in: Typed(vec![7]),
        boxed: Some(Box::new(Point { x: 8, y: 9 })),
        null: None,
        null_record: None,
    };
    assert_eq!(folder.message(format, "attributes", &attributes).skipped, 9);
}
