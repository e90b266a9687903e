//! The stored vectors of the groups `graphs` and `polymorphism`.

use std::{fmt::Debug, rc::Rc};

use polywire::{DecodeOwned, Encode, Format, Typed, from_slice};
use polywire_tests::{
    dotnet::{Vector, orleans_vectors},
    to_hex,
};

use crate::{Shared, twins::*, vector, writes};

/// The vector holds this value, and is written from it if it is exact. Returns what was read.
#[track_caller]
fn holds<T: Encode + DecodeOwned + Debug>(vector: &Vector, value: T) -> T {
    let read: T = from_slice(&vector.bytes).unwrap_or_else(|error| panic!("{}: {error}", vector.name));
    assert_eq!(format!("{read:?}"), format!("{value:?}"), "{}", vector.name);
    if vector.exact {
        // What was read has the same sharing if it gives the same bytes.
        [&value, &read].into_iter().for_each(|value| writes(value, &to_hex(&vector.bytes)));
    }
    read
}

fn holds_ring(vector: &Vector, names: &[&str]) {
    let (built, read) = (ring(names), from_slice::<Shared<Node>>(&vector.bytes).unwrap());
    writes(&built, &to_hex(&vector.bytes));
    let end = names.iter().fold(read.clone(), |node, name| {
        assert_eq!(node.borrow().name, *name);
        next(&node)
    });
    assert!(Rc::ptr_eq(&end, &read));
    [built, read].iter().for_each(|first| first.borrow_mut().next = None);
}

#[test]
fn graphs() {
    let parcel = |from: Rc<Address>, to| Parcel { from: Some(from), to: Some(to), ..Parcel::default() };
    let same = |a: &Option<Rc<Address>>, b: &Option<Rc<Address>>| Rc::ptr_eq(a.as_ref().unwrap(), b.as_ref().unwrap());
    let oslo = Rc::new(oslo());
    for v in &orleans_vectors("graphs") {
        match v.name.as_str() {
            "shared object" => {
                let read = holds(v, parcel(oslo.clone(), oslo.clone()));
                assert!(same(&read.from, &read.to));
            }
            "equal but separate objects" => {
                let address = || Rc::new(Address { city: "x".into(), codes: Vec::new() });
                let read = holds(v, parcel(address(), address()));
                assert!(!same(&read.from, &read.to));
            }
            "shared string" => {
                let text = Rc::<str>::from("same");
                let read = holds(v, vec![text.clone(), "other".into(), text]);
                assert!(Rc::ptr_eq(&read[0], &read[2]));
            }
            "shared list" => {
                let list = Rc::<[i32]>::from([1, 2]);
                let read = holds(v, (list.clone(), 0, list));
                assert!(Rc::ptr_eq(&read.0, &read.2));
            }
            "diamond" => {
                let tail = node("tail", None);
                let read = holds(v, vec![node("left", Some(&tail)), node("right", Some(&tail)), tail]);
                assert!(Rc::ptr_eq(&next(&read[0]), &read[2]) && Rc::ptr_eq(&next(&read[1]), &read[2]));
            }
            "self reference" => holds_ring(v, &["self"]),
            "ring" => holds_ring(v, &["a", "b", "c"]),
            "children point at their parent" => {
                let root = holds(v, folders());
                let src = root.borrow().children[1].clone();
                assert!(src.borrow().parent.ptr_eq(&Rc::downgrade(&root)));
                assert!(src.borrow().children[0].borrow().parent.ptr_eq(&Rc::downgrade(&src)));
            }
            "two references into one skipped member" => {
                let read = holds(v, vec![Delivery { to: Some(oslo.clone()) }; 2]);
                assert!(same(&read[0].to, &read[1].to));
            }
            other => panic!("no twin for {other}"),
        }
    }
}

#[test]
fn polymorphism() {
    let plain = |width| Some(Shape::Rectangle(rect(width)));
    let blank = || Some(Shape::Rounded(Rounded::default()));
    let cluster = |members| Cluster { base: Base::default(), members };
    let (one_rect, one_circle) = (Rc::new(rect(1)), Rc::new(circle()));
    for v in &orleans_vectors("polymorphism") {
        match v.name.as_str() {
            "by id" => drop(holds(v, Shape::Circle(circle()))),
            "by alias" => drop(holds(v, Shape::Rectangle(rect(1)))),
            "by full name" => drop(holds(v, Shape::Rounded(Rounded { base: rect(1), corner: 3 }))),
            "generic, by alias" => drop(holds(v, Shape::MarkedNumber(marked(7)))),
            "generic, by full name" => {
                holds(v, Shape::Stamped(Stamped { base: Base::default(), stamp: "s".into() }));
            }
            "generic over a list of an aliased type" => drop(holds(v, Shape::MarkedList(marked(vec![rect(1)])))),
            "generic over a type that has an id" => drop(holds(v, Shape::MarkedCircle(marked(circle())))),
            "a name is written once" => {
                holds(v, vec![plain(1), blank(), None, plain(2), blank(), Some(Shape::Circle(circle()))]);
            }
            "nested" => {
                let inner = |members| Some(Shape::Cluster(cluster(members)));
                holds(v, cluster(vec![inner(vec![plain(1)]), inner(Vec::new())]));
            }
            "a concrete base needs no type" => {
                holds(v, vec![AnyRectangle::Plain(rect(1)), AnyRectangle::Rounded(Rounded::default())]);
            }
            "type after a long id" => drop(holds(v, Drawing { draft: None, done: None, spare: plain(1) })),
            "a reference carries its type" => {
                let pair = [SharedShape::Rectangle(one_rect.clone()), SharedShape::Circle(one_circle.clone())];
                holds(v, [pair.clone(), pair].concat());
                // The pointer may as well be outside the enum.
                let pair = [Rc::new(Shape::Rectangle(rect(1))), Rc::new(Shape::Circle(circle()))];
                holds(v, [pair.clone(), pair].concat());
            }
            "a type first named on a reference" => {
                holds(v, (one_rect.clone(), SharedShape::Rectangle(one_rect.clone())));
            }
            "interface" => {
                let deposit = |cents| Event::Deposited(Deposited { cents });
                let opened = Event::Opened(Opened { owner: "Ada".into() });
                holds(v, vec![opened, deposit(500), deposit(1 << 30), Event::Closed(Closed {})]);
            }
            "a type named in a skipped member" => drop(holds(v, FinalDrawing { done: plain(2), spare: None })),
            "a reference to a skipped subclass" => drop(holds(v, FinalDrawing { done: plain(1), spare: None })),
            "root as object, by id" => drop(holds(v, Typed(circle()))),
            "root as object, by alias" => drop(holds(v, Typed(rect(1)))),
            "root as object, a list" => drop(holds(v, Typed(vec![1, 2]))),
            "root as object, read as its type" => drop(holds(v, rect(1))),
            "root as object, read as its sealed type" => drop(holds(v, Person { name: "Ada".into(), age: 36 })),
            // These need a feature, and are in `payloads`.
            "JSON payload" | "JSON payloads among references" => {}
            other => panic!("no twin for {other}"),
        }
    }
}

#[test]
fn polymorphism_through_trait_objects() {
    fn holds<T: Encode + DecodeOwned + Debug>(name: &str, value: T) -> T {
        let (format, bytes) = (with_figures(), vector(name).bytes);
        let read: T = format.decode(&bytes).unwrap();
        assert_eq!(format!("{read:?}"), format!("{value:?}"), "{name}");
        assert_eq!(to_hex(&format.encode(&value).unwrap()), to_hex(&bytes), "{name}");
        read
    }
    holds::<Box<dyn Figure>>("by id", Box::new(circle()));
    holds::<Box<dyn Figure>>("by alias", Box::new(rect(1)));
    holds::<Box<dyn Figure>>("by full name", Box::new(Rounded { base: rect(1), corner: 3 }));
    holds::<Box<dyn Figure>>("generic, by alias", Box::new(marked(7)));
    holds::<Box<dyn Figure>>("generic over a type that has an id", Box::new(marked(circle())));

    let pair: [Rc<dyn Figure>; 2] = [Rc::new(rect(1)), Rc::new(circle())];
    let read = holds("a reference carries its type", [pair.clone(), pair].concat());
    assert!(Rc::ptr_eq(&read[0], &read[2]) && Rc::ptr_eq(&read[1], &read[3]));

    let concrete = Rc::new(rect(1));
    let read = holds("a type first named on a reference", (concrete.clone(), concrete as Rc<dyn Figure>));
    assert!(std::ptr::addr_eq(Rc::as_ptr(&read.0), Rc::as_ptr(&read.1)));
}
