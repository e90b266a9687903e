//! From a schema to the one spelling that all types with its layout share.

use alloc::{boxed::Box, vec, vec::Vec};

use hashbrown::HashMap;

use super::{LayoutNode, NodeId, Section, syntax};
use crate::{
    Schema,
    schema::{self, NodeKind},
    shape::Other,
};

pub(in super::super) fn canonical_bytes(schema: &Schema) -> Vec<u8> {
    let nodes: Vec<LayoutNode> = schema.nodes().iter().map(without_names).collect();
    let stand_ins = merge_alike(&nodes);
    syntax::write_from(&nodes, 0, |node| stand_ins[node as usize])
}

fn without_names(node: &schema::Node) -> LayoutNode {
    let open = node.other == Other::Keeps;
    match node.kind {
        NodeKind::Unit => LayoutNode::Unit,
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

/// For each node, the first that no amount of unfolding tells apart from it. It starts with all
/// nodes alike and splits them until nothing changes, so recursion needs no special care.
fn merge_alike(nodes: &[LayoutNode]) -> Vec<NodeId> {
    let mut stand_ins = vec![0; nodes.len()];
    loop {
        let mut first_with = HashMap::<Vec<u8>, NodeId>::new();
        let finer = (0..).zip(nodes).map(|(index, node)| {
            let mut spelling = Vec::new();
            syntax::write_node(node, &mut spelling, &mut |child| stand_ins[child as usize]);
            *first_with.entry(spelling).or_insert(index)
        });
        let finer: Vec<NodeId> = finer.collect();
        if finer == stand_ins {
            return finer;
        }
        stand_ins = finer;
    }
}
