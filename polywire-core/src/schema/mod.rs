//! A type's description as a value.

mod build;
mod codec;
mod model;

use alloc::vec::Vec;

pub use model::{Case, Caveat, Field, Former, Node, NodeKind, Section, Variant};

use crate::{
    error::{Result, error},
    shape::{Describe, Probe},
};

/// A description of a type and of every type that it contains.
///
/// Its [`fingerprint`](Self::fingerprint) is what the Packed format knows the type by, and ignores
/// names; `==` compares those too. A schema can itself be encoded and decoded.
///
/// ```
/// use polywire::{Polywire, Schema};
///
/// #[derive(Polywire)]
/// struct Before {
///     #[field(0)] id: u32,
///     #[field(1)] name: String,
/// }
///
/// #[derive(Polywire)]
/// struct Renamed<'a> {
///     #[field(1)] title: &'a str,
///     #[field(0)] key: u32,
/// }
///
/// assert_eq!(Schema::of::<Before>().fingerprint(), Schema::of::<Renamed>().fingerprint());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    /// The root comes first, and every index in a node is that of another.
    nodes: Vec<Node>,
}

impl Schema {
    /// Describes `T`.
    ///
    /// ```
    /// use polywire::Schema;
    ///
    /// let sent = polywire::to_vec(&Schema::of::<Vec<u8>>())?;
    /// assert_eq!(polywire::from_slice::<Schema>(&sent)?, Schema::of::<Vec<u8>>());
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn of<T: Describe + ?Sized>() -> Self {
        Self::of_shape(T::SHAPE)
    }

    /// Describes `T`, and lets `run` ask its checked types whether they have an empty value.
    #[doc(hidden)]
    pub fn probed<T: Describe + ?Sized>(run: fn(Probe) -> bool) -> Self {
        Self::build(T::SHAPE, Some(run))
    }

    /// The types, root first.
    #[doc(hidden)]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Checks that the nodes form a schema.
    #[doc(hidden)]
    pub fn from_nodes(nodes: Vec<Node>) -> Result<Self> {
        if nodes.is_empty() {
            return Err(error!(InvalidValue, "a schema has no types"));
        }
        for node in &nodes {
            node.check(nodes.len())
                .map_err(|problem| error!(InvalidValue, "the type `{}` of a schema {problem}", node.name))?;
        }
        Ok(Self { nodes })
    }
}
