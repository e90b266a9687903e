//! Depends on Polywire under another name, and re-exports it.

pub use wire;

#[derive(Debug, PartialEq, wire::Polywire)]
#[schema(crate = wire)]
pub enum Status {
    #[schema(0, default)]
    Open,
    #[schema(1)]
    Shipped(String),
}
