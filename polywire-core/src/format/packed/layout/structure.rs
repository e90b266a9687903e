//! A hash of the type that each node of a layout describes, by which a reader finds the parts of a
//! writer's schema that equal its own.
//!
//! A node's fingerprint would do, but computing all of those takes quadratic time. This is a Merkle
//! hash over the strongly connected components, so parsing pays for it at a flat rate for each byte.
//! It is never stored or sent.

use alloc::{vec, vec::Vec};

use super::{LayoutNode, NodeId, fingerprint, syntax::write_node};

enum Step {
    Visit(NodeId),
    Leave(NodeId),
}

/// The hash of each node. Every node must be reachable from the root.
pub(super) fn hashes(nodes: &[LayoutNode]) -> impl Iterator<Item = u64> + use<> {
    let mut hasher = Hasher {
        nodes,
        hashes: vec![None; nodes.len()],
        numbers: vec![None; nodes.len()],
        bytes: Vec::new(),
        outside: Vec::new(),
    };

    // Gabow's path-based search for components, without recursion. `open` has the nodes whose
    // component is not complete, and `starts` the indices in it at which a component may begin.
    let (mut steps, mut open, mut starts) = (vec![Step::Visit(0)], Vec::new(), Vec::new());
    let mut index_in_open = vec![None; nodes.len()];
    while let Some(step) = steps.pop() {
        match step {
            Step::Visit(node) if hasher.hashes[node as usize].is_some() => {}
            Step::Visit(node) => match index_in_open[node as usize] {
                Some(index) => starts.truncate(starts.partition_point(|&start| start <= index)),
                None => {
                    index_in_open[node as usize] = Some(open.len() as u32);
                    starts.push(open.len() as u32);
                    open.push(node);
                    steps.push(Step::Leave(node));
                    hasher.bytes.clear();
                    write_node(&nodes[node as usize], &mut hasher.bytes, &mut |child| {
                        steps.push(Step::Visit(child));
                        0
                    });
                }
            },
            Step::Leave(node) => {
                if let Some(&start) = starts.last().filter(|&&start| index_in_open[node as usize] == Some(start)) {
                    starts.pop();
                    hasher.component(&open[start as usize..]);
                    open.truncate(start as usize);
                }
            }
        }
    }
    hasher.hashes.into_iter().map(Option::unwrap_or_default)
}

struct Hasher<'a> {
    nodes: &'a [LayoutNode],
    /// Set for the nodes of finished components.
    hashes: Vec<Option<u64>>,
    /// A node's place in the breadth-first order of its component.
    numbers: Vec<Option<NodeId>>,
    bytes: Vec<u8>,
    outside: Vec<u8>,
}

impl Hasher<'_> {
    /// Hashes a component whose children outside it all have their hashes. It is encoded breadth first
    /// from one member, and each member's hash adds its place in that order.
    fn component(&mut self, members: &[NodeId]) {
        let first = if let [only] = members { *only } else { self.first_of(members) };
        let mut order = smallvec::SmallVec::<[NodeId; 8]>::from_slice(&[first]);
        let mut numbers = core::mem::take(&mut self.numbers);
        numbers[first as usize] = Some(0);
        self.bytes.clear();
        for next in 0..members.len() {
            self.encode(order[next], |child| {
                *numbers[child as usize].get_or_insert_with(|| {
                    order.push(child);
                    order.len() as NodeId - 1
                })
            });
        }
        self.numbers = numbers;
        let whole = fingerprint(&self.bytes);
        for (place, node) in (0_u64..).zip(order) {
            self.hashes[node as usize] = Some(xxhash_rust::xxh64::xxh64(&place.to_le_bytes(), whole));
        }
    }

    /// Picks the same member however the nodes are numbered: the one with the least label that no
    /// other has. If every label repeats, equal types may get different hashes, and are then read
    /// correctly but by the slower reader.
    fn first_of(&mut self, members: &[NodeId]) -> NodeId {
        let label = |&node: &NodeId| {
            self.bytes.clear();
            self.encode(node, |_| 0);
            (fingerprint(&self.bytes), node)
        };
        let mut labels: Vec<(u64, NodeId)> = members.iter().map(label).collect();
        labels.sort_unstable();
        labels.chunk_by(|a, b| a.0 == b.0).find(|alike| alike.len() == 1).unwrap_or(&labels)[0].1
    }

    /// Appends a node, with its children in the component by `number` and the others by hash.
    fn encode(&mut self, node: NodeId, mut number: impl FnMut(NodeId) -> NodeId) {
        write_node(&self.nodes[node as usize], &mut self.bytes, &mut |child| match self.hashes[child as usize] {
            Some(hash) => {
                self.outside.extend(hash.to_le_bytes());
                0
            }
            None => 1 + number(child),
        });
        self.bytes.append(&mut self.outside);
    }
}

#[cfg(test)]
mod tests {
    use hashbrown::HashMap;

    use super::{
        super::{Layout, Section, from_schema::minimize, syntax::write_from},
        *,
    };

    /// A small canonical schema, mostly with cycles. Records have `ids` different field ids among them.
    fn random_layout(rng: &mut fastrand::Rng, ids: u32) -> Layout {
        let len = rng.u32(1..7);
        let node = |index: u32| match rng.u8(..3) {
            0 => LayoutNode::Str,
            _ => {
                let id = index % ids;
                let fields = (id..id + rng.u32(1..3)).map(|id| (id, rng.u32(..len))).collect();
                LayoutNode::Record([Section { has_unknown_slot: false, fields }].into())
            }
        };
        let nodes: Vec<LayoutNode> = (0..len).map(node).collect();
        let representatives = minimize(&nodes);
        Layout::parse(&write_from(&nodes, 0, |node| representatives[node as usize])).unwrap()
    }

    #[test]
    fn equal_hashes_mean_equal_types() {
        let (mut rng, mut types) = (fastrand::Rng::with_seed(1), HashMap::new());
        for _ in 0..5000 {
            let layout = random_layout(&mut rng, 2);
            for (node, info) in (0..).zip(&layout.info) {
                let bytes = layout.bytes_of(node);
                assert_eq!(*types.entry(info.structure).or_insert(bytes.clone()), bytes);
            }
        }
        assert!(types.len() > 1000);
    }

    #[test]
    fn a_type_has_the_same_hash_alone_and_inside_another() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..5000 {
            let layout = random_layout(&mut rng, u32::MAX);
            for (node, info) in (0..).zip(&layout.info) {
                assert_eq!(Layout::parse(&layout.bytes_of(node)).unwrap().info[0].structure, info.structure);
            }
        }
    }
}
