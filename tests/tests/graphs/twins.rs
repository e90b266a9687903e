//! The Rust twins of the C# types in `fixtures/References.cs` and `fixtures/Polymorphism.cs`.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
};

use polywire::Polywire;

use crate::{Shared, shared};

macro_rules! comparable {
    ($($item:item)*) => {$(#[derive(Polywire, Clone, Debug, PartialEq)] $item)*};
}

comparable! {
    pub struct Address { #[field(0)] pub city: String, #[field(1)] pub codes: Vec<i32> }

    #[derive(Default)]
    pub struct Parcel {
        #[field(0)] pub from: Option<Rc<Address>>,
        #[field(1)] pub grams: i32,
        #[field(2)] pub to: Option<Rc<Address>>,
        #[field(3)] pub stamp: Option<String>,
        #[field(4)] pub route: Option<Vec<i32>>,
    }

    pub struct Delivery { #[field(2)] pub to: Option<Rc<Address>> }

    #[derive(Default)]
    pub struct Base { #[field(0)] pub label: Option<String> }

    #[schema(1001, alias = "Fixtures.Circle,Fixtures")]
    pub struct Circle { #[field(base)] pub base: Base, #[field(0)] pub radius: f64 }

    #[derive(Default)]
    #[schema(alias = "rect")]
    pub struct Rectangle { #[field(base)] pub base: Base, #[field(0)] pub width: i32, #[field(1)] pub height: i32 }

    #[derive(Default)]
    #[schema(alias = "Fixtures.Rounded,Fixtures")]
    pub struct Rounded { #[field(base)] pub base: Rectangle, #[field(0)] pub corner: i32 }

    #[schema(alias = "group")]
    pub struct Cluster { #[field(base)] pub base: Base, #[field(0)] pub members: Vec<Option<Shape>> }

    #[schema(alias = "marked`1")]
    pub struct Marked<T> { #[field(base)] pub base: Base, #[field(0)] pub mark: T }

    #[schema(alias = "Fixtures.Stamped`1,Fixtures")]
    pub struct Stamped<T> { #[field(base)] pub base: Base, #[field(0)] pub stamp: T }

    #[schema(polymorphic)]
    pub enum Shape {
        Circle(Circle),
        Rectangle(Rectangle),
        Rounded(Rounded),
        Cluster(Cluster),
        MarkedNumber(Marked<i32>),
        MarkedList(Marked<Vec<Rectangle>>),
        MarkedCircle(Marked<Circle>),
        Stamped(Stamped<String>),
    }

    #[schema(polymorphic)]
    pub enum AnyRectangle { #[schema(default)] Plain(Rectangle), Rounded(Rounded) }

    #[schema(polymorphic)]
    pub enum SharedShape { Circle(Rc<Circle>), Rectangle(Rc<Rectangle>) }

    #[schema(record, alias = "opened")]
    pub struct Opened { #[field(0)] pub owner: String }

    #[schema(record, alias = "deposited")]
    pub struct Deposited { #[field(0)] pub cents: i64 }

    #[schema(alias = "closed")]
    pub struct Closed {}

    #[schema(polymorphic)]
    pub enum Event { Opened(Opened), Deposited(Deposited), Closed(Closed) }

    pub struct Drawing { #[field(0)] pub draft: Option<Shape>, #[field(1)] pub done: Option<Shape>, #[field(9)] pub spare: Option<Shape> }

    pub struct FinalDrawing { #[field(1)] pub done: Option<Shape>, #[field(9)] pub spare: Option<Shape> }

    #[schema(record)]
    pub struct Person { #[field(0)] pub name: String, #[field(1)] pub age: i32 }
}

polywire_tests::polywire_types! {
    pub struct Node { #[field(0)] pub name: String, #[field(1)] pub next: Option<Shared<Node>> }

    pub struct Folder {
        #[field(0)] pub name: String,
        #[field(1)] pub parent: Weak<RefCell<Folder>>,
        #[field(2)] pub children: Vec<Shared<Folder>>,
    }
}

/// The open counterpart of [`Shape`].
pub trait Figure: polywire::Dynamic + std::fmt::Debug {}
polywire::dynamic!(dyn Figure);

impl Figure for Circle {}
impl Figure for Rectangle {}
impl Figure for Rounded {}
impl<T: std::fmt::Debug + 'static> Figure for Marked<T> {}

pub fn with_figures() -> polywire::format::Orleans {
    let mut registry = polywire::Registry::new();
    polywire::register!(registry, dyn Figure: Circle, Rectangle, Rounded, Marked<i32>, Marked<Circle>).unwrap();
    polywire::Format::with_registry(polywire::format::Orleans::default(), registry)
}

pub fn oslo() -> Address {
    Address { city: "Oslo".into(), codes: vec![1, 2] }
}

pub fn circle() -> Circle {
    Circle { base: Base { label: Some("c".into()) }, radius: 1.5 }
}

pub fn rect(width: i32) -> Rectangle {
    Rectangle { base: Base::default(), width, height: 2 }
}

pub fn marked<T>(mark: T) -> Marked<T> {
    Marked { base: Base::default(), mark }
}

pub fn node(name: &str, next: Option<&Shared<Node>>) -> Shared<Node> {
    shared(Node { name: name.into(), next: next.cloned() })
}

pub fn next(node: &Shared<Node>) -> Shared<Node> {
    node.borrow().next.clone().expect("a next node")
}

/// Nodes with these names, the last leading back to the first.
pub fn ring(names: &[&str]) -> Shared<Node> {
    let first = node(names[0], None);
    let second = names[1..].iter().rev().fold(first.clone(), |next, name| node(name, Some(&next)));
    first.borrow_mut().next = Some(second);
    first
}

/// `root`, with `docs`, `src` and `src/bin`.
pub fn folders() -> Shared<Folder> {
    let add = |parent: &Shared<Folder>, name: &str| {
        let child = shared(Folder { name: name.into(), parent: Rc::downgrade(parent), children: Vec::new() });
        parent.borrow_mut().children.push(child.clone());
        child
    };
    let root = shared(Folder { name: "root".into(), parent: Weak::new(), children: Vec::new() });
    add(&root, "docs");
    add(&add(&root, "src"), "bin");
    root
}
