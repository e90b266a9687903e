//! Values that name their type.

use std::{fmt::Debug, rc::Rc};

use polywire::{Dynamic, Polywire, Registry, Typed, UnknownFields, Value};

use super::Point;

#[derive(Polywire, Debug, Default)]
#[schema(omit_defaults)]
pub struct Open {
    #[field(0)]
    pub figures: Vec<Figure>,
    #[field(1)]
    pub shapes: Vec<Rc<dyn Shape>>,
    #[field(2)]
    pub typed: Vec<Typed<Point>>,
    #[field(3)]
    pub values: Vec<Value>,
}

crate::polywire_types! {
    #[schema(polymorphic)]
    pub enum Figure {
        #[schema(default)] Plain(Plain),
        Point(Point),
        Boxed(Boxed<i32>),
        Text(String),
        #[schema(other)] Other(UnknownFields),
    }

    pub struct Plain { #[field(0)] pub sides: u8 }

    #[schema(alias = "box`1")]
    pub struct Boxed<T> { #[field(0)] pub inner: T }

    #[schema(alias = "Shop.Group,App")]
    pub struct Group { #[field(0)] pub members: Vec<Rc<dyn Shape>> }
}

pub trait Shape: Dynamic + Debug {}
polywire::dynamic!(dyn Shape);

impl Shape for Point {}
impl Shape for Group {}

/// Every `Shape`.
pub fn registry() -> Registry {
    let mut registry = Registry::new();
    polywire::register!(registry, dyn Shape: Point, Group).expect("distinct names");
    registry
}
