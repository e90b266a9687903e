//! Random graphs go through an older type, which edits them. The same edits, made directly, must
//! give the same graph.

use std::{
    cell::RefCell,
    collections::HashMap,
    fmt::Write,
    rc::{Rc, Weak},
};

use fastrand::Rng;
use polywire::{
    Format, Polywire, UnknownFields, Value,
    format::{Orleans, Packed},
};

use polywire_tests::count_allocations;

use crate::{Shared, shared};

#[derive(Polywire, Default)]
struct Graph {
    #[field(0)]
    before: Vec<Shared<Node>>,
    #[field(1)]
    nodes: Vec<Shared<Node>>,
    #[field(2)]
    after: Vec<Shared<Node>>,
}

#[derive(Polywire, Default)]
struct Node {
    #[field(0)]
    number: u32,
    #[field(1)]
    first: Option<Shared<Node>>,
    #[field(2)]
    peers: Vec<Shared<Node>>,
    #[field(3)]
    note: Option<Rc<str>>,
    #[field(4)]
    label: Option<Rc<str>>,
    #[field(5)]
    watched: Weak<RefCell<Node>>,
    #[field(6, sub)]
    edges: Vec<Edge>,
    #[field(20)]
    parent: Weak<RefCell<Node>>,
}

#[derive(Polywire)]
#[schema(polymorphic)]
enum Edge {
    Road(Road),
    Rail(Rail),
}

#[derive(Polywire)]
#[schema(alias = "road")]
struct Road(Shared<Node>);

#[derive(Polywire)]
#[schema(alias = "rail")]
struct Rail(Shared<Node>);

#[derive(Polywire)]
struct OldGraph {
    #[field(1)]
    nodes: Vec<Shared<OldNode>>,
    #[field(unknown)]
    rest: UnknownFields,
}

#[derive(Polywire, Default)]
struct OldNode {
    #[field(0)]
    number: u32,
    #[field(2)]
    peers: Vec<Shared<OldNode>>,
    #[field(4)]
    label: Option<Rc<str>>,
    #[field(5)]
    watched: Weak<RefCell<OldNode>>,
    #[field(6, sub)]
    edges: Vec<OldEdge>,
    #[field(unknown)]
    rest: UnknownFields,
}

#[derive(Polywire)]
#[schema(polymorphic)]
enum OldEdge {
    Road(OldRoad),
    #[schema(other)]
    Other(UnknownFields),
}

#[derive(Polywire)]
#[schema(alias = "road")]
struct OldRoad(Shared<OldNode>);

fn generate(rng: &mut Rng) -> (Graph, Sweeper<Node>) {
    let nodes: Vec<_> = (0..rng.u32(1..12)).map(|number| shared(Node { number, ..Node::default() })).collect();
    let texts = ["a", "b", "a"].map(Rc::<str>::from);
    let some = |rng: &mut Rng, most| {
        (0..rng.usize(..=most)).map(|_| nodes[rng.usize(..nodes.len())].clone()).collect::<Vec<_>>()
    };
    let weak = |rng: &mut Rng| some(rng, 1).first().map_or_else(Weak::new, Rc::downgrade);
    for node in &nodes {
        let node = &mut *node.borrow_mut();
        (node.first, node.peers) = (some(rng, 1).pop(), some(rng, 2));
        (node.note, node.label) = (texts.get(rng.usize(..4)).cloned(), texts.get(rng.usize(..4)).cloned());
        (node.watched, node.parent) = (weak(rng), weak(rng));
        let edges = some(rng, 2).into_iter();
        node.edges = edges.map(|to| if rng.bool() { Edge::Road(Road(to)) } else { Edge::Rail(Rail(to)) }).collect();
    }
    (
        Graph { before: some(rng, 2), nodes: some(rng, 6), after: some(rng, 2) },
        Sweeper(nodes.iter().map(Rc::downgrade).collect()),
    )
}

/// Removes, adds and reorders nodes, then edits those that stay. Both versions have these fields.
macro_rules! edit {
    ($graph:expr, $node:ident, $seed:expr) => {{
        let (rng, nodes) = (&mut Rng::with_seed($seed), &mut $graph.nodes);
        nodes.retain(|_| rng.u8(..4) > 0);
        nodes.extend((0..rng.u32(..3)).map(|index| shared($node { number: 100 + index, ..$node::default() })));
        rng.shuffle(nodes);
        for node in nodes.iter() {
            let other = nodes[rng.usize(..nodes.len())].clone();
            let label = other.borrow().label.clone();
            let node = &mut *node.borrow_mut();
            match rng.u8(..8) {
                0 => node.number += 1000,
                1 => node.peers.insert(0, other),
                2 => drop(node.peers.pop()),
                3 => node.label = label,
                4 => node.watched = Rc::downgrade(&other),
                5 => node.edges.reverse(),
                6 => drop(node.edges.pop()),
                _ => {}
            }
        }
    }};
}

impl Node {
    fn owned(&self) -> impl Iterator<Item = &Shared<Self>> {
        let edges = self.edges.iter().map(|(Edge::Road(Road(to)) | Edge::Rail(Rail(to)))| to);
        self.first.iter().chain(&self.peers).chain(edges)
    }
}

/// The nodes that the graph owns, in the order that a walk meets them.
fn walk(graph: &Graph) -> Vec<Shared<Node>> {
    let mut pending = [&graph.before[..], &graph.nodes, &graph.after].concat();
    let mut nodes = Vec::new();
    while let Some(node) = pending.pop() {
        if !nodes.iter().any(|seen| Rc::ptr_eq(seen, &node)) {
            pending.extend(node.borrow().owned().cloned());
            nodes.push(node);
        }
    }
    nodes
}

/// A text that two graphs share only if they have the same values and the same identities.
fn describe(graph: &Graph) -> String {
    let nodes = walk(graph);
    let index = |target: *const RefCell<Node>| nodes.iter().position(|node| Rc::as_ptr(node) == target);
    let indexes = |list: &[Shared<Node>]| list.iter().map(|node| index(Rc::as_ptr(node))).collect::<Vec<_>>();
    let mut texts = HashMap::new();
    let mut text = |text: &Option<Rc<str>>| {
        let next = texts.len();
        text.as_ref().map(|text| format!("{text}{}", texts.entry(text.as_ptr()).or_insert(next)))
    };
    let mut lines = format!("{:?}\n", [&graph.before, &graph.nodes, &graph.after].map(|list| indexes(list)));
    for node in &nodes {
        let node = node.borrow();
        let owned = indexes(&node.owned().cloned().collect::<Vec<_>>());
        let kinds: Vec<_> = node.edges.iter().map(|edge| matches!(edge, Edge::Road(_))).collect();
        let weak = [&node.watched, &node.parent].map(|weak| index(weak.as_ptr()));
        let summary = (node.number, node.first.is_some(), owned, kinds, weak, text(&node.note), text(&node.label));
        writeln!(lines, "{summary:?}").unwrap();
    }
    lines
}

/// Empties nodes when it is dropped, since their cycles would leak.
struct Sweeper<N: Default>(Vec<Weak<RefCell<N>>>);

impl<N: Default> Sweeper<N> {
    /// Takes on every node that `edges` leads to from `roots`.
    fn new(mut roots: Vec<Shared<N>>, edges: fn(&N) -> Vec<Shared<N>>) -> Self {
        let mut nodes = Vec::<Weak<_>>::new();
        while let Some(node) = roots.pop() {
            if !nodes.iter().any(|seen| seen.as_ptr() == Rc::as_ptr(&node)) {
                roots.extend(edges(&node.borrow()));
                nodes.push(Rc::downgrade(&node));
            }
        }
        Self(nodes)
    }
}

impl<N: Default> Drop for Sweeper<N> {
    fn drop(&mut self) {
        self.0.iter().filter_map(Weak::upgrade).for_each(|node| drop(node.take()));
    }
}

fn sweep(graph: &Graph) -> Sweeper<Node> {
    Sweeper::new(walk(graph), |node| {
        node.owned().cloned().chain(node.watched.upgrade()).chain(node.parent.upgrade()).collect()
    })
}

fn sweep_old(graph: &OldGraph) -> Sweeper<OldNode> {
    Sweeper::new(graph.nodes.clone(), |node| {
        let roads =
            node.edges.iter().filter_map(|edge| if let OldEdge::Road(road) = edge { Some(&road.0) } else { None });
        node.peers.iter().chain(roads).cloned().chain(node.watched.upgrade()).collect()
    })
}

fn check(format: &impl Format, seed: u64) {
    let read = |bytes: &[u8]| {
        let graph = format.decode(bytes).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let _sweeper = sweep(&graph);
        describe(&graph)
    };
    let (mut graph, _sweeper) = generate(&mut Rng::with_seed(seed));
    let bytes = format.encode(&graph).unwrap();
    assert_eq!(read(&bytes), describe(&graph), "seed {seed}, read directly");

    let mut old: OldGraph = format.decode(&bytes).unwrap();
    let _sweeper = sweep_old(&old);
    assert_eq!(read(&format.encode(&old).unwrap()), describe(&graph), "seed {seed}, rewritten");

    edit!(old, OldNode, seed);
    edit!(graph, Node, seed);
    let _sweepers = (sweep_old(&old), sweep(&graph));
    let rewritten = format.encode(&old).unwrap();
    assert_eq!(format.encoded_len(&old).unwrap(), rewritten.len(), "seed {seed}");
    assert_eq!(read(&rewritten), describe(&graph), "seed {seed}, edited");
}

#[test]
fn random_graphs_survive_an_older_program() {
    (0..300).for_each(|seed| check(&Orleans::default(), seed));
}

#[test]
fn random_graphs_survive_an_older_program_in_packed() {
    (0..100).for_each(|seed| check(&Packed::default(), seed));
}

#[test]
#[cfg(feature = "acbinary")]
fn random_graphs_survive_an_older_program_in_acbinary() {
    (0..100).for_each(|seed| check(&polywire::format::AcBinary::default(), seed));
}

#[test]
#[cfg(feature = "hyperion")]
fn random_graphs_survive_an_older_program_in_hyperion() {
    (0..100).for_each(|seed| check(&polywire::format::Hyperion::default(), seed));
}

#[test]
fn damaged_graphs_are_refused_without_a_leak_or_else_written_back() {
    let (format, mut accepted) = (Orleans::default(), 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (graph, _sweeper) = generate(rng);
        let original = format.encode(&graph).unwrap();
        for _ in 0..8 {
            let mut bytes = original.clone();
            // Mostly a small odd number, which turns a reference toward another field.
            bytes[rng.usize(..original.len())] = if rng.bool() { rng.u8(..) } else { rng.u8(..100) | 1 };
            if let Ok(value) = format.decode::<Value>(&bytes) {
                assert_eq!(format.decode::<Value>(&format.encode(&value).unwrap()).unwrap(), value, "seed {seed}");
            }
            match count_allocations(|| format.decode::<OldGraph>(&bytes).ok()) {
                (None, allocations) => assert_eq!(allocations.live, 0, "seed {seed}"),
                (Some(old), _) => {
                    let _sweeper = sweep_old(&old);
                    let again = format.decode(&format.encode(&old).unwrap());
                    sweep_old(&again.unwrap_or_else(|error| panic!("seed {seed}: {error}")));
                    accepted += 1;
                }
            }
        }
    }
    assert!((100..1100).contains(&accepted), "{accepted}");
}
