//! The canonical encoding of a schema, which all types with the same layout share.

use alloc::{boxed::Box, vec, vec::Vec};

use hashbrown::HashMap;

use super::{LayoutNode, NodeId, Section, syntax};
use crate::{
    Schema,
    schema::{self, NodeKind},
    shape::{Flavor, Other},
};

pub(in super::super) fn canonical_bytes(schema: &Schema) -> Vec<u8> {
    let nodes: Vec<LayoutNode> = schema.nodes().iter().map(without_names).collect();
    let representatives = minimize(&nodes);
    syntax::write_from(&nodes, 0, |node| representatives[node as usize])
}

fn without_names(node: &schema::Node) -> LayoutNode {
    let open = node.other == Other::Keeps;
    match node.kind {
        NodeKind::Unit => LayoutNode::Unit,
        NodeKind::Scalar(kind) if node.flavor == Flavor::Varint => LayoutNode::Varint(kind),
        NodeKind::Scalar(kind) => LayoutNode::Scalar(kind),
        NodeKind::Str => LayoutNode::Str,
        NodeKind::Option => LayoutNode::Option(node.children[0]),
        NodeKind::List | NodeKind::Set => LayoutNode::List(node.children[0]),
        NodeKind::Array(len) => LayoutNode::Array(len, node.children[0]),
        NodeKind::Map => LayoutNode::Map(node.children[0], node.children[1]),
        NodeKind::Shared => LayoutNode::Shared(node.children[0]),
        NodeKind::Dynamic | NodeKind::Value => LayoutNode::Open,
        NodeKind::Record => LayoutNode::Record(sections(&node.sections)),
        NodeKind::Enum => LayoutNode::Enum {
            open,
            variants: node.variants.iter().map(|variant| (variant.id, sections(&variant.sections))).collect(),
        },
        NodeKind::Polymorphic => {
            let mut cases: Box<[_]> = node.cases.iter().map(|case| (case.tag.clone(), case.node)).collect();
            cases.sort_by(|a, b| a.0.cmp(&b.0));
            LayoutNode::Polymorphic { open, cases }
        }
    }
}

fn sections(sections: &[schema::Section]) -> Box<[Section]> {
    let section = |section: &schema::Section| Section {
        has_unknown_slot: section.keeps_unknown,
        fields: section.fields.iter().map(|field| (field.id, field.node)).collect(),
    };
    sections.iter().map(section).collect()
}

/// Maps each node to the first that is structurally equal, as in minimizing an automaton: all nodes
/// start in one class, which is split until nothing changes. That covers recursive types too.
pub(super) fn minimize(nodes: &[LayoutNode]) -> Vec<NodeId> {
    let mut representatives = vec![0; nodes.len()];
    loop {
        let mut first_with = HashMap::<Vec<u8>, NodeId>::new();
        let finer = (0..).zip(nodes).map(|(index, node)| {
            let mut encoded = Vec::new();
            syntax::write_node(node, &mut encoded, &mut |child| representatives[child as usize]);
            *first_with.entry(encoded).or_insert(index)
        });
        let finer: Vec<NodeId> = finer.collect();
        if finer == representatives {
            return finer;
        }
        representatives = finer;
    }
}
