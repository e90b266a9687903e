//! The builder behind each format's `inspect`.

use alloc::{string::String, vec::Vec};

use super::{Content, Inspection, Node};
use crate::{
    Limits,
    error::Result,
    limits::{Budget, stack_spent},
};

/// The stack that dropping a `Node` may take for each level.
const DROP_FRAME: usize = 256;

/// Builds the tree of a message within the limits. After an error it returns the nodes built so far.
pub(crate) struct TreeBuilder {
    open: Vec<Node>,
    root: Option<Node>,
    pub budget: Budget,
}

impl TreeBuilder {
    pub(crate) fn build(input_len: usize, limits: &Limits, walk: impl FnOnce(&mut Self) -> Result<()>) -> Inspection {
        let mut tree = Self { open: Vec::new(), root: None, budget: Budget::new(limits, input_len) };
        let error = walk(&mut tree).err();
        while !tree.open.is_empty() {
            tree.close();
        }
        Inspection { root: tree.root, error }
    }

    /// Runs `add` with its nodes charged to a reader's `budget`, so that both share one memory limit.
    pub(crate) fn paid_by(&mut self, budget: &mut Budget, add: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.budget.swap_memory(budget);
        let added = add(self);
        self.budget.swap_memory(budget);
        added
    }

    /// Adds a node with no children.
    pub(crate) fn leaf(&mut self, node: Node) -> Result<()> {
        self.charge(&node)?;
        self.attach(node);
        Ok(())
    }

    /// Adds a node whose children follow, up to [`Self::close`].
    pub(crate) fn open(&mut self, node: Node) -> Result<()> {
        self.charge(&node)?;
        self.budget.depth.descend().map_err(|error| error.at(node.offset))?;
        // The tree is built in a loop but dropped by recursion, which a raised depth limit must not overflow.
        if self.open.len() > Limits::default().depth as usize
            && !self.budget.depth.has_stack(DROP_FRAME * self.open.len())
        {
            return Err(stack_spent().at(node.offset));
        }
        if self.open.len() == self.open.capacity() {
            // The stack is about to double, and that capacity is not covered by the charge for each node.
            self.budget.charge_each(self.open.len(), size_of::<Node>()).map_err(|error| error.at(node.offset))?;
        }
        push_doubling(&mut self.open, node);
        Ok(())
    }

    pub(crate) fn close(&mut self) {
        if let Some(node) = self.open.pop() {
            self.budget.depth.leave();
            self.attach(node);
        }
    }

    fn charge(&mut self, node: &Node) -> Result<()> {
        let content = match &node.content {
            Content::Text(text) | Content::Scalar { text, .. } => text.len(),
            Content::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        let cost = size_of::<Node>() + content + node.type_name.as_ref().map_or(0, String::len);
        self.budget.charge(cost).map_err(|error| error.at(node.offset))
    }

    fn attach(&mut self, node: Node) {
        match self.open.last_mut() {
            Some(parent) => push_doubling(&mut parent.children, node),
            None => self.root = Some(node),
        }
    }
}

/// `push` alone would give an only child room for four, which is more than the limit allows for.
fn push_doubling(nodes: &mut Vec<Node>, node: Node) {
    if nodes.len() == nodes.capacity() {
        nodes.reserve_exact(nodes.len().max(1));
    }
    nodes.push(node);
}
