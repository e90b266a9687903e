//! The values that the files hold.

use std::{
    cell::RefCell,
    num::NonZeroU32,
    rc::{Rc, Weak},
    sync::Arc,
    time::{Duration, UNIX_EPOCH},
};

use polywire::{Typed, UnknownFields};
use polywire_robustness::model::*;

pub fn message(fill: impl FnOnce(&mut Owned)) -> Owned {
    let mut message = Owned { header: Header { id: 1 << 40 }, ..Owned::default() };
    fill(&mut message);
    message
}

pub fn text() -> Owned {
    message(|message| {
        message.text = Some("naïve 語 🦀".repeat(20));
        message.bytes = Some(vec![0, 0xE0, 0xFF]);
        message.words = ["again", "", "once", "again", "an ASCII text of more than 31 bytes"].map(String::from).into();
    })
}

pub fn scalars() -> Owned {
    let scalars = Scalars {
        flag: true,
        byte: 200,
        short: -300,
        count: NonZeroU32::MAX,
        long: i64::MIN,
        huge: u128::MAX - 1,
        single: -0.0,
        double: 0.1,
        letter: '🦀',
        span: Duration::new(93_784, 5_006_000),
        time: UNIX_EPOCH + Duration::new(1_709_212_455, 100),
        maybe: Some(None),
    };
    message(|message| message.scalars = Some(Box::new(scalars)))
}

pub fn collections() -> Owned {
    let collections = Collections {
        list: vec![Some(-1), None, Some(70_000)],
        array: [1, u16::MAX],
        set: [256, 1].into(),
        map: [("a".into(), Point { x: 1, y: 2 }), ("b".into(), Point { x: 0, y: 0 })].into(),
        hashed: Hashed([(256, true), (1, false), (2, true)].into()),
        dense: vec![1.5, f32::NEG_INFINITY],
        points: vec![Point { x: 3, y: -4 }, Point { x: i32::MAX, y: 5 }],
        units: vec![(); 2],
    };
    message(|message| message.collections = Some(Box::new(collections)))
}

pub fn records(levels: u32, result: Result<u32, String>) -> Owned {
    let records = Records {
        person: Person { name: "Ada".into(), age: 36 },
        frugal: Frugal { count: 0, level: 6 },
        fixed: Fixed { step: Step::Go(3), count: 500 },
        tuple: (1, result),
        tree: (1..levels).fold(Tree { branches: vec![] }, |tree, _| Tree { branches: vec![tree] }),
    };
    message(|message| message.records = Some(Box::new(records)))
}

pub fn enums() -> Owned {
    let shipped = Status::Shipped { carrier: "post".into(), rest: UnknownFields::new() };
    message(|message| message.statuses = Some(vec![Status::Open, shipped, Status::Held(9, true)]))
}

pub fn polymorphic() -> Owned {
    let point = Rc::new(Point { x: 1, y: 2 });
    let open = Open {
        figures: vec![
            Figure::Plain(Plain { sides: 5 }),
            Figure::Point(Point { x: 3, y: 4 }),
            Figure::Boxed(Boxed { inner: 1 }),
            Figure::Boxed(Boxed { inner: 2 }),
            Figure::Text("text".into()),
        ],
        shapes: vec![point.clone(), Rc::new(Group { members: vec![point] })],
        typed: vec![Typed(Point { x: 5, y: 6 })],
        values: vec![],
    };
    message(|message| message.open = Some(Box::new(open)))
}

pub fn shared() -> Owned {
    let mut graph = Graph::default();
    let point = Rc::new(Point { x: 1, y: 2 });
    graph.points = vec![point.clone(), Rc::new(Point { x: 1, y: 2 }), point];
    graph.names = vec![Arc::from("name"); 2];
    for _ in 0..3 {
        graph.links.push(Rc::new(Link { next: graph.links.last().cloned(), back: Weak::new() }));
    }
    let folder = Rc::new(RefCell::new(Folder { label: 7, ..Folder::default() }));
    graph.folders = vec![folder; 2];
    message(|message| message.graph = Some(Box::new(graph)))
}

/// A link whose successor points back at it, and a folder that is its own grandchild.
pub fn cycles() -> Owned {
    let mut graph = Graph::default();
    let second = |first: &Weak<Link>| Rc::new(Link { next: None, back: first.clone() });
    graph.links = vec![Rc::new_cyclic(|first| Link { next: Some(second(first)), back: Weak::new() })];
    let root = Rc::new(RefCell::new(Folder { label: 1, ..Folder::default() }));
    let child = Folder { label: 2, parent: Rc::downgrade(&root), children: vec![root.clone()] };
    root.borrow_mut().children.push(Rc::new(RefCell::new(child)));
    graph.folders = vec![root];
    message(|message| message.graph = Some(Box::new(graph)))
}
