//! A layout is a schema as Packed stores it: ids and types without names, in a canonical encoding.

mod cache;
mod from_schema;
mod own;
mod remap;
mod structure;
mod syntax;

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering};

pub(super) use self::{
    cache::{PROCESS_CAPACITY, SharedLayout, foreign},
    from_schema::canonical_bytes,
    own::{CaseOrder, OwnSchema},
    remap::{MOST_FLAGS, MOST_STEPS, Remap, Step},
    syntax::{read_tag, write_tag},
};
use crate::{
    error::{Result, error},
    limits::Budget,
    scalar::Kind,
    shape::{Shape, TypeTag},
};

/// The index of a node; the root is 0.
pub(super) type NodeId = u32;

/// The id that means [`LayoutNode::Open`] in every layout. Real ids are below it.
pub(super) const OPEN: NodeId = (1 << 24) - 1;

/// See [`Layout::charge_for_named`].
pub(super) const LONGEST_FREE: usize = 16 << 10;

/// The fingerprint of a schema in its Packed encoding.
pub fn fingerprint(canonical_bytes: &[u8]) -> u64 {
    xxhash_rust::xxh64::xxh64(canonical_bytes, 0)
}

pub(super) fn check_fingerprint(claimed: u64, bytes: &[u8]) -> Result<()> {
    if fingerprint(bytes) != claimed {
        return Err(error!(Malformed, "the schema does not have the fingerprint {claimed:016x} that it goes by"));
    }
    Ok(())
}

pub(super) enum LayoutNode {
    Scalar(Kind),
    /// An integer of a `compact` type.
    Varint(Kind),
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

/// A parsed schema. After parsing it allocates only its few remaps, so that a cache can know its size.
pub(super) struct Layout {
    nodes: Box<[LayoutNode]>,
    info: Box<[NodeInfo]>,
    remaps: remap::Remaps,
    pub bytes: Arc<[u8]>,
    /// An upper bound on the heap that it holds, itself included.
    pub heap_size: usize,
}

/// What is computed about a node.
#[derive(Default)]
struct NodeInfo {
    fixed_size: Option<usize>,
    /// See [`structure`].
    structure: u64,
    /// The length of the node's own schema, or 0 until that is asked for.
    schema_len: AtomicUsize,
    /// The address of the shape that it was last compared with, plus 1 if they were the same.
    last_match: AtomicUsize,
}

impl Layout {
    /// Pays for parsing a schema. A message pays whether or not the layout is cached, so that its
    /// outcome does not depend on what the process has read before.
    #[inline]
    pub(super) fn charge_for(bytes: &[u8], budget: &mut Budget) -> Result<()> {
        budget.charge(Self::cost(bytes))
    }

    /// The same for a schema that a message only names, in a store or earlier in a stream. A short one
    /// is free. A long one may not stay cached, and a sender must not have it parsed at no cost.
    #[inline]
    pub(super) fn charge_for_named(bytes: &[u8], budget: &mut Budget) -> Result<()> {
        if bytes.len() > LONGEST_FREE { Self::charge_for(bytes, budget) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn cost(bytes: &[u8]) -> usize {
        // A node takes two bytes with its mention, and may sit in vectors that are half empty.
        bytes.len().saturating_mul(2 * size_of::<LayoutNode>() + 4 * size_of::<usize>())
    }

    /// Reads an untrusted schema.
    fn parse(bytes: &[u8]) -> Result<Self> {
        let nodes = syntax::read_nodes(bytes)?.into_boxed_slice();
        let mut info: Box<[_]> =
            structure::hashes(&nodes).map(|structure| NodeInfo { structure, ..NodeInfo::default() }).collect();
        let mut visited = alloc::vec![false; nodes.len()];
        (0..nodes.len()).for_each(|node| _ = measure(&nodes, &mut info, &mut visited, node, 32));
        let heap_size = size_of::<Self>()
            + remap::Remaps::most_heap(&nodes)
            + block_size(bytes)
            + block_size(&info)
            + block_size(&nodes)
            + nodes.iter().map(LayoutNode::heap_size).sum::<usize>();
        Ok(Self { nodes, info, remaps: remap::Remaps::default(), bytes: bytes.into(), heap_size })
    }

    /// Whether it was parsed from these bytes. Fingerprints can be forged, so they do not tell.
    #[inline]
    pub(super) fn has_bytes(&self, bytes: &[u8]) -> bool {
        core::ptr::eq(&*self.bytes, bytes) || *self.bytes == *bytes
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

    /// The length of [`Self::bytes_of`], or 0 for [`OPEN`].
    pub(super) fn schema_len(&self, node: NodeId) -> usize {
        let Some(NodeInfo { schema_len, .. }) = self.info.get(node as usize) else { return 0 };
        if schema_len.load(Ordering::Relaxed) == 0 {
            schema_len.store(self.bytes_of(node).len(), Ordering::Relaxed);
        }
        schema_len.load(Ordering::Relaxed)
    }

    /// Whether a node's values are laid out exactly like the shape's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_same(&self, node: NodeId, shape: &'static Shape) -> bool {
        let Some(info) = self.info.get(node as usize) else { return false };
        match info.last_match.load(Ordering::Relaxed).wrapping_sub(core::ptr::from_ref(shape).addr()) {
            same @ (0 | 1) => same == 1,
            _ => info.compare(shape),
        }
    }
}

impl NodeInfo {
    #[cold]
    #[inline(never)]
    fn compare(&self, shape: &'static Shape) -> bool {
        let same = OwnSchema::of(shape).layout().is_ok_and(|own| own.info[0].structure == self.structure);
        self.last_match.store(core::ptr::from_ref(shape).addr() + usize::from(same), Ordering::Relaxed);
        same
    }
}

impl LayoutNode {
    fn heap_size(&self) -> usize {
        let of_sections = |sections: &[Section]| {
            block_size(sections) + sections.iter().map(|section| block_size(&section.fields)).sum::<usize>()
        };
        let of_tag = |tag: &TypeTag<'_>| if let TypeTag::Name(name) = tag { block_size(name.as_bytes()) } else { 0 };
        match self {
            Self::Record(sections) => of_sections(sections),
            Self::Enum { variants, .. } => {
                block_size(variants) + variants.iter().map(|variant| of_sections(&variant.1)).sum::<usize>()
            }
            Self::Polymorphic { cases, .. } => {
                block_size(cases) + cases.iter().map(|case| of_tag(&case.0)).sum::<usize>()
            }
            _ => 0,
        }
    }
}

/// The heap that a boxed slice takes, with an allocator's header and rounding.
fn block_size<T>(items: &[T]) -> usize {
    if items.is_empty() { 0 } else { size_of_val(items) + 24 }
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
