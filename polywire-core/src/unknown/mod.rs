//! Data whose Rust type the reader lacks, preserved so that it can be written back.

mod comparisons;
pub(crate) mod copies;
mod fields;
mod source;
mod value;

pub(crate) use comparisons::Comparisons;
pub(crate) use fields::UnknownField;
pub use fields::UnknownFields;
pub use source::Raw;
pub(crate) use source::{FormatVtable, Source};
pub use value::Value;
