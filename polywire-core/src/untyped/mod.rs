//! Data without its Rust type: kept for writing back, or opened up for looking at.

mod comparisons;
mod node;
mod source;
mod tree_builder;
mod unknown;

pub(crate) use comparisons::Comparisons;
pub use node::{Content, Inspection, Key, Node};
pub use source::Raw;
pub(crate) use source::{Origin, Source};
pub(crate) use tree_builder::TreeBuilder;
pub(crate) use unknown::UnknownField;
pub use unknown::UnknownFields;
