//! A message as a tree: see [`Format::inspect`](crate::Format::inspect) and [`Value::tree`](crate::Value::tree).
//!
//! ```
//! use polywire::{Format, format::Packed, inspect::Content};
//!
//! let format = Packed::default();
//! let root = format.inspect(&format.encode(&vec![true])?).root.unwrap();
//! assert_eq!((&root.content, &root.children[0].content), (&Content::List, &Content::Bool(true)));
//! # Ok::<(), polywire::Error>(())
//! ```

mod node;
mod tree_builder;

pub use node::{Content, Inspection, Key, Node};
pub(crate) use tree_builder::TreeBuilder;
