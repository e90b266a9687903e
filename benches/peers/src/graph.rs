//! A shallow graph of shared nodes: a list of them, and as many links, either to each in turn or
//! to random ones. The second kind measures the machine's caches as much as the codec.

use std::rc::Rc;

use fastrand::Rng;
use polywire::Polywire;
use polywire::format::Orleans;
use polywire_benches::Suite;
use polywire_benches::names::{self, GRAPH, ORLEANS, SCATTERED};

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
    fn generate(size: u32, scattered: bool) -> Self {
        let mut rng = Rng::with_seed(6);
        let nodes: Vec<_> = (0..size).map(|index| Rc::new(Node { index, weight: rng.f32() })).collect();
        let links =
            (0..size).map(|turn| nodes[if scattered { rng.u32(..size) } else { turn } as usize].clone()).collect();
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
    for workload in [GRAPH, SCATTERED] {
        for (name, size) in [(workload.into(), 100_000), (names::tenfold(workload), 1_000_000)] {
            if let Some(graph) = suite.generate(&name, || Graph::generate(size, workload == SCATTERED)) {
                suite.compare(&name, ORLEANS, Codec::new(Orleans::default()), graph);
            }
        }
    }
}
