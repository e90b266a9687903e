//! Open polymorphism: `dyn Trait` behind a pointer, with a registry as the allow-list.

mod erased;
mod object;
mod registry;

pub use erased::{Coercions, Holder, Registered};
pub(crate) use erased::{Erased, decode_erased, encode_erased};
pub use object::{Dynamic, dangling_dynamic, decode_dynamic, decode_dynamic_shared, dynamic_shape, encode_dynamic};
pub use registry::Registry;
