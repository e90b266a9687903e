//! References that cross between fields that a version knows and fields that it keeps.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
};

use fastrand::Rng;
use polywire::{ErrorKind, Format, UnknownFields};
use polywire_tests::polywire_types;

use super::{decode, encode};
use crate::Marked;

type Link<T> = Rc<RefCell<T>>;

polywire_types! {
    // By name the order is `back`, `edges`, `label`, `number`, `spare`, which is not that of the ids.
    #[derive(Default)]
    #[schema(alias = "node")]
    struct Node {
        #[field(0)] spare: Vec<Link<Node>>,
        #[field(1)] number: u32,
        #[field(2)] edges: Vec<Link<Node>>,
        #[field(3)] back: Vec<Link<Node>>,
        #[field(4, intern)] label: String,
    }
    #[schema(alias = "node")]
    struct OldNode { #[field(1)] number: u32, #[field(2)] edges: Vec<Link<OldNode>>, #[field(unknown)] rest: UnknownFields }

    struct Parent { #[field(1)] children: Vec<Child>, #[field(0, sub)] age: u32 }
    struct Child { #[field(0)] parent: Weak<Parent> }
    struct OldBase {}
    struct OldParent { #[field(base)] base: OldBase, #[field(0)] age: u32, #[field(unknown)] rest: UnknownFields }

    struct Shared { #[field(0)] next: Option<Link<Shared>> }
    struct Owned { #[field(0)] next: Option<Box<Owned>> }
}

/// Each node's label and the indexes of the nodes that it points to.
fn outline(nodes: &[Link<Node>]) -> Vec<(String, [Vec<Option<usize>>; 3])> {
    let index = |target: &Link<Node>| nodes.iter().position(|node| Rc::ptr_eq(node, target));
    let outline = |node: &Node| {
        (node.label.clone(), [&node.spare, &node.edges, &node.back].map(|edges| edges.iter().map(index).collect()))
    };
    nodes.iter().map(|node| outline(&node.borrow())).collect()
}

#[test]
fn random_graphs_survive_edits_by_a_version_that_knows_some_of_their_edges() {
    let mut rng = Rng::with_seed(7);
    for round in 0..300 {
        let nodes: Vec<Link<Node>> = (0..rng.usize(1..8)).map(|_| Link::default()).collect();
        for (number, node) in (0..).zip(&nodes) {
            let [spare, edges, back] =
                [(); 3].map(|()| (0..rng.usize(..3)).map(|_| nodes[rng.usize(..nodes.len())].clone()).collect());
            *node.borrow_mut() = Node { spare, number, edges, back, label: format!("label {}", rng.u8(..3)) };
        }
        let bytes = encode(&nodes);
        let same: Vec<Link<Node>> = decode(&bytes);
        assert_eq!(outline(&same), outline(&nodes), "round {round}");

        let mut old: Vec<Link<OldNode>> = decode(&bytes);
        assert_eq!(encode(&old), bytes, "round {round}");
        old.iter().for_each(|node| node.borrow_mut().number += 100);
        old.reverse();
        let edited = encode(&old);
        assert_eq!(Marked::default().encoded_len(&old).unwrap(), edited.len());

        let mut new: Vec<Link<Node>> = decode(&edited);
        new.reverse();
        assert_eq!(outline(&new), outline(&nodes), "round {round}");
        assert!((100..).zip(&new).all(|(number, node)| node.borrow().number == number), "round {round}");

        nodes.iter().chain(&same).chain(&new).for_each(|node| drop(node.take()));
        old.iter().for_each(|node| node.borrow_mut().edges.clear());
    }
}

#[test]
fn kept_back_edges_lead_to_the_edited_owner() {
    let parent = Rc::new_cyclic(|parent| Parent { age: 40, children: vec![Child { parent: parent.clone() }] });
    let mut old: OldParent = decode(&encode(&parent));
    old.age += 1;
    let parent: Rc<Parent> = decode(&encode(&old));
    assert_eq!(parent.age, 41);
    assert!(Rc::ptr_eq(&parent.children[0].parent.upgrade().unwrap(), &parent));
}

#[test]
fn a_cycle_cannot_be_read_into_boxes() {
    let ring = Rc::new(RefCell::new(Shared { next: None }));
    ring.borrow_mut().next = Some(ring.clone());
    assert_eq!(Marked::default().decode::<Owned>(&encode(&ring)).unwrap_err().kind(), ErrorKind::Cycle);
    ring.borrow_mut().next = None;
}

#[test]
fn many_objects_keep_their_identity() {
    let numbers: Vec<Rc<u32>> = (0..1000).map(Rc::new).collect();
    let (first, second): (Vec<Rc<u32>>, Vec<Rc<u32>>) = decode(&encode(&(&numbers, &numbers)));
    assert_eq!(first, numbers);
    assert!(first.iter().zip(&second).all(|(a, b)| Rc::ptr_eq(a, b)));
}
