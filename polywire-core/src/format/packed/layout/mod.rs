//! A layout is a schema as Packed stores it: ids and types without names, in a canonical encoding.

mod cache;
mod from_schema;
mod syntax;

use alloc::{boxed::Box, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering};

use once_cell::race::OnceBox;

pub(super) use self::{
    cache::{CaseOrder, OwnSchema, SharedLayout, foreign},
    from_schema::canonical_bytes,
    syntax::{read_tag, write_tag},
};
use crate::{
    error::Result,
    limits::Budget,
    scalar::Kind,
    shape::{Shape, TypeTag},
};

/// The index of a node; the root is 0.
pub(super) type NodeId = u32;

/// The id that means [`LayoutNode::Open`] in every layout. Real ids are below it.
pub(super) const OPEN: NodeId = (1 << 24) - 1;

pub(super) fn fingerprint(canonical_bytes: &[u8]) -> u64 {
    xxhash_rust::xxh64::xxh64(canonical_bytes, 0)
}

pub(super) enum LayoutNode {
    Scalar(Kind),
    Unit,
    Str,
    Option(NodeId),
    List(NodeId),
    Array(u64, NodeId),
    Map(NodeId, NodeId),
    Record(Box<[Section]>),
    /// If `open`, the index after the last variant is valid too, and an open value follows it.
    Enum {
        open: bool,
        variants: Box<[(u32, Box<[Section]>)]>,
    },
    Polymorphic {
        open: bool,
        cases: Box<[(TypeTag<'static>, NodeId)]>,
    },
    Shared(NodeId),
    /// A value that carries its own schema.
    Open,
}

pub(super) struct Section {
    /// Whether a list of unknown fields comes before the known ones.
    pub has_unknown_slot: bool,
    /// By ascending id.
    pub fields: Box<[(u32, NodeId)]>,
}

impl Section {
    pub(super) fn declares(&self, id: u32) -> bool {
        self.fields.binary_search_by_key(&id, |field| field.0).is_ok()
    }
}

pub(super) struct Layout {
    nodes: Vec<LayoutNode>,
    info: Vec<NodeInfo>,
    pub bytes: Box<[u8]>,
}

/// What is computed about a node.
#[derive(Default)]
struct NodeInfo {
    fixed_size: Option<usize>,
    fingerprint: OnceBox<u64>,
    /// The address of the shape that it was last compared with, plus 1 if they were the same.
    last_match: AtomicUsize,
}

impl Layout {
    /// Reads an untrusted schema.
    pub(super) fn parse(bytes: &[u8], budget: &mut Budget) -> Result<Self> {
        // One byte can be a node, in a vector that is half empty.
        budget.charge_each(bytes.len(), 2 * size_of::<LayoutNode>() + size_of::<NodeInfo>())?;
        let nodes = syntax::read_nodes(bytes)?;
        let mut layout = Self { info: nodes.iter().map(|_| NodeInfo::default()).collect(), nodes, bytes: bytes.into() };
        let mut visited = alloc::vec![false; layout.nodes.len()];
        (0..layout.nodes.len()).for_each(|node| _ = measure(&layout.nodes, &mut layout.info, &mut visited, node, 32));
        Ok(layout)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn node(&self, node: NodeId) -> &LayoutNode {
        self.nodes.get(node as usize).unwrap_or(&LayoutNode::Open)
    }

    /// The bytes that every value of a node takes, if that is known and does not vary.
    #[inline]
    pub(super) fn fixed_size(&self, node: NodeId) -> Option<usize> {
        self.info.get(node as usize)?.fixed_size
    }

    /// The schema of one node.
    pub(super) fn bytes_of(&self, node: NodeId) -> Vec<u8> {
        syntax::write_from(&self.nodes, node, |node| node)
    }

    pub(super) fn fingerprint_of(&self, node: NodeId, budget: &mut Budget) -> Result<Option<u64>> {
        let Some(info) = self.info.get(node as usize) else { return Ok(None) };
        let compute = || {
            let bytes = self.bytes_of(node);
            budget.charge_each(bytes.len(), Budget::STEP).map(|()| Box::new(fingerprint(&bytes)))
        };
        info.fingerprint.get_or_try_init(compute).map(|&fingerprint| Some(fingerprint))
    }

    /// Whether a node's values are laid out exactly like the shape's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_same(&self, node: NodeId, shape: &'static Shape, budget: &mut Budget) -> Result<bool> {
        let Some(info) = self.info.get(node as usize) else { return Ok(false) };
        match info.last_match.load(Ordering::Relaxed).wrapping_sub(core::ptr::from_ref(shape).addr()) {
            last_match @ (0 | 1) => Ok(last_match == 1),
            _ => self.compare(node, shape, budget),
        }
    }

    #[cold]
    #[inline(never)]
    fn compare(&self, node: NodeId, shape: &'static Shape, budget: &mut Budget) -> Result<bool> {
        let same = self.fingerprint_of(node, budget)? == Some(OwnSchema::of(shape).fingerprint);
        self.info[node as usize]
            .last_match
            .store(core::ptr::from_ref(shape).addr() + usize::from(same), Ordering::Relaxed);
        Ok(same)
    }
}

/// Computes a node's fixed size. One that contains itself, or nests beyond `depth`, has none.
fn measure(
    nodes: &[LayoutNode],
    info: &mut [NodeInfo],
    visited: &mut [bool],
    node: usize,
    depth: u32,
) -> Option<usize> {
    let depth = depth.checked_sub(1)?;
    if !core::mem::replace(&mut visited[node], true) {
        let mut size_of = |child: NodeId| measure(nodes, info, visited, child as usize, depth);
        info[node].fixed_size = match &nodes[node] {
            LayoutNode::Scalar(kind) => Some(kind.width()),
            LayoutNode::Unit => Some(0),
            LayoutNode::Array(len, item) => size_of(*item).and_then(|size| size.checked_mul((*len).try_into().ok()?)),
            LayoutNode::Record(sections) if sections.iter().all(|section| !section.has_unknown_slot) => sections
                .iter()
                .flat_map(|section| &section.fields)
                .try_fold(0_usize, |sum, &(_, field)| sum.checked_add(size_of(field)?)),
            _ => None,
        };
    }
    info[node].fixed_size
}
