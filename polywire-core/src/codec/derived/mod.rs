//! What generated code calls. Each function here is a line that the derive need not write.

mod enums;
mod fields;
pub mod names;
mod records;
mod surrogates;
mod wrap;
mod wrappers;

pub use enums::*;
pub use fields::*;
pub use records::*;
pub use surrogates::*;
pub(crate) use wrap::Wrap;
pub use wrappers::*;
