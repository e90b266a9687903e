//! One side of a comparison, and queries on its types.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};
use core::ops::Deref;

use polywire_core::__private::{
    Absence,
    schema::{Case, Caveat, Field, Node, NodeKind, Variant},
};

use super::super::{
    layers::{labelled_node, layers},
    lock::spelling,
};
use super::tags::Synonyms;

/// Whether a type or field has a value to read as when it is absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Empty {
    No,
    Maybe,
    Yes,
}

pub(super) struct Version<'a> {
    nodes: &'a [Node],
    empties: Vec<Empty>,
    synonyms: Synonyms<'a>,
}

/// A type of one version.
#[derive(Clone, Copy)]
pub(super) struct Type<'a> {
    version: &'a Version<'a>,
    pub index: u32,
}

impl<'a> Version<'a> {
    pub fn new(nodes: &'a [Node]) -> Self {
        Self { nodes, empties: empties(nodes), synonyms: Synonyms::new(nodes) }
    }

    pub fn root(&'a self) -> Type<'a> {
        Type { version: self, index: 0 }
    }
}

/// Whether a node has an empty value if all its parts do, and which nodes those parts are.
fn empty_value_parts(node: &Node) -> (Empty, Vec<u32>) {
    let yes_if = |condition: bool| if condition { Empty::Yes } else { Empty::No };
    let (best, parts) = match node.kind {
        NodeKind::Array(1..) | NodeKind::Shared => (Empty::Yes, node.children.clone()),
        NodeKind::Record => {
            let fields = node.sections.iter().flat_map(|section| &section.fields);
            let parts = fields.clone().filter(|field| field.absence == Absence::Empty).map(|field| field.node);
            (yes_if(fields.clone().all(|field| field.absence != Absence::Required)), parts.collect())
        }
        NodeKind::Enum => (yes_if(node.default.is_some()), Vec::new()),
        NodeKind::Polymorphic | NodeKind::Dynamic => {
            let declared = node.default.and_then(|index| node.cases.get(index as usize));
            (yes_if(declared.is_some()), declared.iter().map(|case| case.node).collect())
        }
        _ => (Empty::Yes, Vec::new()),
    };
    match node.caveat {
        Caveat::Checked | Caveat::OtherIsDefault => (Empty::Yes, Vec::new()),
        Caveat::CheckedNeverEmpty => (Empty::No, Vec::new()),
        Caveat::CheckedMaybeEmpty => (best.min(Empty::Maybe), parts),
        Caveat::None | Caveat::Weak => (best, parts),
    }
}

/// Whether each node has an empty value, worked out from its parts up. A node on a cycle has none.
fn empties(nodes: &[Node]) -> Vec<Empty> {
    let (mut best, parts): (Vec<_>, Vec<_>) = nodes.iter().map(empty_value_parts).unzip();
    let (mut waiting, mut users): (Vec<_>, _) = (parts.iter().map(Vec::len).collect(), vec![Vec::new(); nodes.len()]);
    for (user, parts) in parts.iter().enumerate() {
        parts.iter().for_each(|&part| users[part as usize].push(user));
    }
    let mut settled: Vec<usize> = (0..nodes.len()).filter(|&node| waiting[node] == 0).collect();
    while let Some(part) = settled.pop() {
        for &user in &users[part] {
            (best[user], waiting[user]) = (best[user].min(best[part]), waiting[user] - 1);
            if waiting[user] == 0 {
                settled.push(user);
            }
        }
    }
    best.into_iter().zip(waiting).map(|(best, waiting)| if waiting == 0 { best } else { Empty::No }).collect()
}

impl<'a> Type<'a> {
    pub fn node(self) -> &'a Node {
        &self.version.nodes[self.index as usize]
    }

    pub fn nodes(self) -> &'a [Node] {
        self.version.nodes
    }

    pub fn synonyms(self) -> &'a Synonyms<'a> {
        &self.version.synonyms
    }

    pub fn default_variant(self) -> Option<&'a Variant> {
        self.node().variants.get(self.default? as usize)
    }

    pub fn default_case(self) -> Option<&'a Case> {
        self.node().cases.get(self.default? as usize)
    }

    /// Another type of the same version.
    pub fn at(self, index: u32) -> Self {
        Self { index, ..self }
    }

    pub fn child(self, position: usize) -> Self {
        self.at(self.children[position])
    }

    fn layers(self) -> impl Iterator<Item = Self> {
        layers(self.version.nodes, self.index).map(move |index| self.at(index))
    }

    /// What is inside any `Option` and shared pointer.
    pub fn core(self) -> Self {
        self.layers().last().unwrap_or(self)
    }

    pub fn is_nullable(self) -> bool {
        self.layers().any(|layer| layer.kind == NodeKind::Option)
    }

    pub fn is_shared(self) -> bool {
        self.layers().any(|layer| layer.kind == NodeKind::Shared)
    }

    pub fn is_weak(self) -> bool {
        self.layers().any(|layer| layer.caveat == Caveat::Weak)
    }

    /// The layer that may refuse values, if there is one.
    pub fn check(self) -> Option<Self> {
        use Caveat::*;
        self.layers().find(|layer| matches!(layer.caveat, Checked | CheckedNeverEmpty | CheckedMaybeEmpty))
    }

    pub fn label(self) -> &'a Node {
        labelled_node(self.version.nodes, self.index)
    }

    /// Whether a field of this type reads when it is absent.
    pub fn empty(self, absence: Absence) -> Empty {
        match absence {
            Absence::Empty => self.version.empties[self.index as usize],
            Absence::Required => Empty::No,
            Absence::Default => Empty::Yes,
        }
    }

    pub fn of(self, field: &Field) -> Self {
        self.at(field.node)
    }

    /// Its name in a message.
    pub fn describe(self) -> String {
        describe(self.version.nodes, self.index)
    }
}

/// A type as a lock mentions it, shortened if that is long.
pub fn describe(nodes: &[Node], index: u32) -> String {
    describe_within(nodes, index, 3)
}

fn describe_within(nodes: &[Node], index: u32, depth: u32) -> String {
    let node = &nodes[index as usize];
    let is_plain = matches!(node.caveat, Caveat::None | Caveat::Weak);
    let Some(spelling) = spelling(node).filter(|_| is_plain) else {
        let (name, arguments) = (&node.name, &node.arguments);
        return if arguments.is_empty() { format!("{name:.100}") } else { format!("{name:.100}<{arguments:.100}>") };
    };
    let shown = if depth == 0 { 0 } else { 4 };
    let inner = spelling.arguments.iter().take(shown).map(|&inner| describe_within(nodes, inner, depth - 1));
    let mut arguments: Vec<String> = inner.collect();
    arguments.extend((spelling.arguments.len() > shown).then(|| "...".into()));
    if let NodeKind::Array(len) = node.kind {
        arguments.push(len.to_string());
    }
    if arguments.is_empty() { spelling.word.into() } else { format!("{}<{}>", spelling.word, arguments.join(", ")) }
}

impl Deref for Type<'_> {
    type Target = Node;

    fn deref(&self) -> &Node {
        self.node()
    }
}
