//! Looks through the `Option`s and shared pointers around a type.

use polywire_core::__private::{
    Style,
    schema::{Node, NodeKind, Section},
};

/// Real types have at most an `Option` and a pointer around them; a hostile lock may have a loop.
const MAX_WRAPPERS: usize = 8;

/// A node, and then what is inside each `Option` and shared pointer.
pub(super) fn layers(nodes: &[Node], index: u32) -> impl Iterator<Item = u32> + Clone {
    let inside = |&index: &u32| {
        let node = &nodes[index as usize];
        matches!(node.kind, NodeKind::Option | NodeKind::Shared).then(|| node.children[0])
    };
    core::iter::successors(Some(index), inside).take(MAX_WRAPPERS)
}

/// The outermost layer of a type that has an id or an alias, or else the innermost.
pub(super) fn labelled_node(nodes: &[Node], index: u32) -> &Node {
    let layers = layers(nodes, index).map(|index| &nodes[index as usize]);
    let labelled = layers.clone().find(|node| node.type_id.is_some() || !node.aliases.is_empty());
    labelled.or(layers.last()).unwrap_or(&nodes[index as usize])
}

/// What is inside any `Option` and shared pointer.
pub fn core_of(nodes: &[Node], index: u32) -> &Node {
    &nodes[layers(nodes, index).last().unwrap_or(index) as usize]
}

/// If this is the wrapper record that separates nested `Option`s or nested pointers, its content.
pub(super) fn wrapped(node: &Node) -> Option<u32> {
    let [Section { fields, .. }] = &node.sections[..] else { return None };
    let [only] = &fields[..] else { return None };
    (node.style == Style::Tuple && only.id == 0).then_some(only.node)
}
