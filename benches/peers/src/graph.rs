//! A shallow graph of shared nodes: a list of them, and as many links to random ones.

use std::rc::Rc;

use fastrand::Rng;
use polywire::Polywire;
use polywire::format::Orleans;
use polywire_benches::Suite;
use polywire_benches::names::{self, GRAPH, ORLEANS};

use crate::codec::Codec;

#[derive(PartialEq, Polywire)]
struct Node {
    #[field(0)]
    index: u32,
    #[field(1)]
    weight: f32,
}

#[derive(Polywire)]
struct Graph {
    #[field(0)]
    nodes: Vec<Rc<Node>>,
    #[field(1)]
    links: Vec<Rc<Node>>,
}

impl Graph {
    fn generate(size: u32) -> Self {
        let mut rng = Rng::with_seed(6);
        let nodes: Vec<_> = (0..size).map(|index| Rc::new(Node { index, weight: rng.f32() })).collect();
        let links = (0..size).map(|_| nodes[rng.usize(..nodes.len())].clone()).collect();
        Self { nodes, links }
    }

    fn links_are_shared(&self) -> bool {
        self.links.iter().all(|link| Rc::ptr_eq(link, &self.nodes[link.index as usize]))
    }
}

/// A graph whose links came back as copies is not the original.
impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        self.nodes == other.nodes && self.links == other.links && self.links_are_shared() == other.links_are_shared()
    }
}

pub fn register(suite: &mut Suite) {
    for (name, size) in [(GRAPH.into(), 100_000), (names::tenfold(GRAPH), 1_000_000)] {
        if let Some(graph) = suite.generate(&name, || Graph::generate(size)) {
            suite.compare(&name, ORLEANS, Codec::new(Orleans::default()), graph);
        }
    }
}
