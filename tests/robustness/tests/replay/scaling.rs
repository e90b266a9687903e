//! Many of one thing. Mutations seldom get there, and only then does a table's growth show against
//! the memory limit.

use std::{
    cell::RefCell,
    collections::BTreeSet,
    rc::{Rc, Weak},
    sync::Arc,
};

use polywire::{Format, Typed, UnknownFields, format::*};
use polywire_robustness::{model::*, targets};

use crate::run;

/// Just past the sizes at which vectors and hash tables double.
const COUNTS: [u32; 3] = [113, 129, 225];

type Fill = fn(&mut Owned, u32);

fn collections(message: &mut Owned) -> &mut Collections {
    let (set, map, hashed) = Default::default();
    let (list, dense, points, units) = Default::default();
    let empty = Collections { list, array: [0; 2], set, map, hashed: Hashed(hashed), dense, points, units };
    message.collections.get_or_insert(Box::new(empty))
}

fn graph(message: &mut Owned) -> &mut Graph {
    message.graph.get_or_insert_default()
}

fn open(message: &mut Owned) -> &mut Open {
    message.open.get_or_insert_default()
}

fn point() -> Point {
    Point { x: 0, y: 0 }
}

fn twice<T: Clone>(item: T) -> [T; 2] {
    [item.clone(), item]
}

/// Each adds one thing.
const FILLS: &[Fill] = &[
    |message, index| message.words.extend(twice(format!("{index:04}"))),
    |message, _| collections(message).list.push(None),
    |message, index| _ = collections(message).set.insert(index),
    |message, index| _ = collections(message).map.insert(index.to_string(), point()),
    |message, index| _ = collections(message).hashed.0.insert(index, true),
    |message, _| collections(message).points.push(point()),
    |message, _| {
        let shipped = Status::Shipped { carrier: String::new(), rest: UnknownFields::new() };
        message.statuses.get_or_insert_default().push(shipped);
    },
    |message, _| graph(message).points.push(Rc::new(point())),
    |message, _| graph(message).points.extend(twice(Rc::new(point()))),
    |message, _| graph(message).names.extend(twice(Arc::from(""))),
    |message, _| graph(message).links.push(Rc::new_cyclic(|own: &Weak<_>| Link { next: None, back: own.clone() })),
    |message, _| {
        let folder = Rc::new_cyclic(|own| RefCell::new(Folder { parent: own.clone(), ..Folder::default() }));
        graph(message).folders.push(folder);
    },
    |message, _| open(message).figures.push(Figure::Boxed(Boxed { inner: 0 })),
    |message, _| open(message).shapes.extend(twice(Rc::new(point()) as Rc<dyn Shape>)),
    |message, _| open(message).typed.push(Typed(point())),
];

fn scaling<F: Format>(target: fn(&[u8]) -> bool) {
    let format = F::default().with_registry(registry()).with_sorted_maps(true);
    let mut accepted = 0;
    for count in COUNTS {
        for fill in FILLS {
            let mut message = Owned::default();
            (0..count).for_each(|index| fill(&mut message, index));
            // The formats without references refuse the cycles.
            accepted += format.encode(&message).map_or(0, |bytes| usize::from(run(target, &bytes)));
        }
        let sets = vec![BTreeSet::from([0]); count as usize];
        let index_map = (0..count).map(|index| (index as u8, [0].into())).collect();
        for extras in [Extras { sets, ..Extras::default() }, Extras { index_map, ..Extras::default() }] {
            accepted += usize::from(run(target, &format.encode(&extras).unwrap()));
        }
    }
    assert!(accepted > 2 * FILLS.len(), "{accepted}");
}

macro_rules! scaling {
    ($($target:ident: $format:ty),*) => {$(
        #[test]
        fn $target() {
            scaling::<$format>(targets::$target);
        }
    )*};
}

scaling! {
    orleans: Orleans, packed: Packed, calltable: Calltable, binary_records: BinaryRecords, acbinary: AcBinary,
    hyperion: Hyperion
}

/// They are gathered, moved to their owner section by section, and sorted.
#[test]
fn unknown_fields_in_two_sections() {
    let (types, base) = ([0xA2, 0xC8, 0xC0, 0xFF, 0x86, 0xC0, 0xFF, 0x92], [0xFF, 0xC0, 0xFF, 0xFF, 0xFE, 0x01]);
    let (field, end) = ([0x20, 0], [0]);
    assert!(targets::hyperion(&[&types[..], &base, &field.repeat(257), &end, &field, &end].concat()));
}
