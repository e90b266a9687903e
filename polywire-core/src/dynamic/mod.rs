//! Open polymorphism: `dyn Trait` behind a pointer, with a registry as the allow-list.

mod erased;
mod object;

pub use erased::Coercions;
pub(crate) use erased::{decode_erased, encode_erased};
pub use object::{Dynamic, dangling_dynamic, decode_dynamic, decode_dynamic_shared, dynamic_shape, encode_dynamic};
