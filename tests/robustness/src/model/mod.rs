//! Two message types with every feature. The golden files are values of them, so their ids, names
//! and types are frozen: a new feature gets a type of its own.

#![allow(missing_docs)]

mod compact;
mod extras;
pub mod foreign;
mod graph;
mod open;
mod plain;
mod relay;

pub use compact::*;
pub use extras::*;
pub use graph::*;
pub use open::*;
pub use plain::*;
use polywire::{Polywire, UnknownFields};
pub use relay::Relay;

/// Each part is optional, so that a file can be small and about one thing.
#[derive(Polywire, Debug, Default)]
#[schema(200, alias = "message", reserved(3))]
pub struct Message<Text, Bytes> {
    #[field(base)]
    pub header: Header,
    #[field(0, omit_none)]
    pub text: Option<Text>,
    #[field(1, omit_none)]
    pub bytes: Option<Bytes>,
    #[field(2, intern)]
    pub words: Vec<Text>,
    #[field(4, omit_none)]
    pub scalars: Option<Box<Scalars>>,
    #[field(5, omit_none)]
    pub collections: Option<Box<Collections>>,
    #[field(6, omit_none)]
    pub records: Option<Box<Records>>,
    #[field(7, omit_none)]
    pub statuses: Option<Vec<Status>>,
    #[field(8, omit_none)]
    pub graph: Option<Box<Graph>>,
    #[field(9, omit_none)]
    pub open: Option<Box<Open>>,
    #[field(unknown)]
    pub rest: UnknownFields,
}

pub type Owned = Message<String, Vec<u8>>;
pub type Borrowed<'a> = Message<&'a str, &'a [u8]>;

#[derive(Polywire, Debug, Default)]
pub struct Header {
    #[field(0, required)]
    pub id: u64,
}

impl<Text, Bytes> Message<Text, Bytes> {
    /// The levels of the deepest recursive value in it.
    pub fn depth(&self) -> u32 {
        let tree = self.records.as_ref().map_or(0, |records| records.tree.depth());
        tree.max(self.graph.iter().flat_map(|graph| &graph.links).map(|link| link.depth()).max().unwrap_or(0))
    }
}
