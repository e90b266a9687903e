//! `dyn Trait` with a registry.

use std::{fmt::Debug, rc::Rc};

use polywire::{Dynamic, ErrorKind::UnknownType, Format, Registry, register};

use super::shared::{SHARED, sharing};
use crate::kit::{
    Run,
    run::{reread, text},
    sample::{Sample, erase},
    samples::types::{Circle, Figure, Square},
};

trait Shape: Dynamic + Debug {}
polywire::dynamic!(dyn Shape);

crate::polywire_types! {
    #[schema(201)]
    struct Group { #[field(0)] members: Vec<Box<dyn Shape>> }
}

impl Shape for Circle {}
impl Shape for Square {}
impl Shape for Group {}
impl Shape for Vec<u8> {}

fn circles_only() -> Registry {
    let mut registry = Registry::new();
    register!(registry, dyn Shape: Circle).expect("an id");
    registry
}

fn every_shape() -> Registry {
    let mut registry = circles_only();
    register!(registry, dyn Shape: Square, Group, Vec<u8>).expect("distinct names");
    registry
}

fn circle() -> Box<dyn Shape> {
    Box::new(Circle { radius: 2 })
}

fn square() -> Box<dyn Shape> {
    Box::new(Square { side: 3 })
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    run.format = run.format.clone().with_registry(every_shape());
    let group: Box<dyn Shape> = Box::new(Group { members: vec![square(), circle(), square()] });
    let sample = Sample { name: "box", values: vec![erase(circle()), erase(square()), erase(group)] };
    run.holds(sample.name, &|format| sample.check(format));
    run.holds("skipped", &|format| sample.check_skipped(format));
    run.reads("optional", vec![None, Some(circle())], vec![None, Some(circle())]);
    let bytes = || -> Box<dyn Shape> { Box::new(vec![1_u8, 2]) };
    run.reads("bytes", bytes(), bytes());
    run.reads("as_polymorphic_enum/forward", Figure::Square(Square { side: 3 }), square());
    run.reads("as_polymorphic_enum/back", square(), Figure::Square(Square { side: 3 }));
    run.gives("identity", SHARED, &|format| {
        let back: Vec<Rc<dyn Shape>> = reread(format, &vec![Rc::<dyn Shape>::from(square()); 2])?;
        assert_eq!(text(&back), text(&[square(), square()]));
        Ok(sharing(Rc::ptr_eq(&back[0], &back[1])))
    });
    run.fails_saying("unregistered_reader", UnknownType, "square", &|format| {
        Ok(text(&format.clone().with_registry(circles_only()).decode::<Box<dyn Shape>>(&format.encode(&square())?)?))
    });
    run.fails_saying("unregistered_writer", UnknownType, "Square", &|format| {
        format.encode(&circle())?;
        Ok(text(&format.clone().with_registry(circles_only()).encode(&square())?))
    });
}
