//! The helpers that generated code calls. Logic lives here so that the derive emits less.

mod emptiness;
mod enums;
mod fields;
mod former;
mod gate;
pub mod names;
mod records;
mod surrogates;
mod validation;
mod wrap;
mod wrappers;

pub use emptiness::*;
pub use enums::*;
pub use fields::*;
pub use former::*;
pub use gate::*;
pub use records::*;
pub use surrogates::*;
pub use validation::*;
pub(crate) use wrap::Wrap;
pub use wrappers::*;
