//! Decoding over an old value.

use std::{collections::HashMap, rc::Rc};

use polywire::{Format, Result, UnknownFields};

use super::{text, written};
use crate::model::*;

/// `decode_into` gives what `decode` did: over a full message, and then over what that has left.
pub(super) fn check(format: &impl Format, input: &[u8], expected: &Result<Owned>) {
    let shown = |result: Result<&Owned, &polywire::Error>| match result {
        Ok(value) => text(value),
        Err(error) => format!("{:?}: {error}", error.kind()),
    };
    let mut value = full_message();
    for _ in 0..2 {
        let result = format.decode_into(input, &mut value);
        assert_eq!(shown(result.as_ref().map(|()| &value)), shown(expected.as_ref()), "decode_into and decode");
        if result.is_err() {
            // What an error leaves is a value like any other.
            written(format.encode(&value));
        }
        // Only its `Drop` takes a graph's cycles apart.
        value.graph = None;
    }
}

fn full_message() -> Owned {
    let (old, point) = (|| "old".to_owned(), || Point { x: 1, y: 2 });
    let leaf = || Tree { branches: Vec::new() };
    let collections = Collections {
        list: vec![Some(1), None],
        array: [1, 2],
        set: [1].into(),
        map: [(old(), point())].into(),
        hashed: Hashed(HashMap::from([(1, true)])),
        dense: vec![1.0],
        points: vec![point()],
        units: vec![()],
    };
    let records = Records {
        person: Person { name: old(), age: 1 },
        frugal: Frugal { count: 1, level: 1 },
        fixed: Fixed { step: Step::Go(1), count: 1 },
        tuple: (1, Err(old())),
        tree: Tree { branches: vec![Tree { branches: vec![leaf()] }, leaf()] },
    };
    let shipped = || Status::Shipped { carrier: old(), rest: UnknownFields::new() };
    let open = Open {
        figures: vec![Figure::Text(old()), Figure::Point(point()), Figure::Text(old())],
        shapes: vec![Rc::new(point())],
        ..Open::default()
    };
    Owned {
        text: Some(old()),
        bytes: Some(vec![1]),
        words: vec![old(), old()],
        collections: Some(collections.into()),
        records: Some(records.into()),
        statuses: Some(vec![shipped(), shipped(), Status::Held(1, true)]),
        open: Some(open.into()),
        ..Owned::default()
    }
}
