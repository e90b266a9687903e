//! Open polymorphism: `dyn Trait` behind a pointer, with a registry as the allow-list.

mod entry;
mod erased;
mod object;
mod registry;
mod typed;

pub(crate) use entry::{Erased, entry_points};
pub use entry::{PointerKind, Registered};
pub use erased::Coercions;
pub(crate) use erased::{decode_erased, encode_erased};
pub use object::{Dynamic, dangling_dynamic, decode_dynamic, decode_dynamic_shared, dynamic_shape, encode_dynamic};
pub use registry::Registry;
pub use typed::Typed;
