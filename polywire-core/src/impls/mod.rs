//! Codecs for types that Polywire does not own: the standard library's, and those of other crates.

mod external;
pub(crate) mod standard;
