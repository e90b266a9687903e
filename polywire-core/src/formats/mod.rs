//! The wire formats. Each is a [`Format`](crate::Format).

mod engine;
mod orleans;
mod packed;

use alloc::vec;
use core::any::TypeId;

pub use engine::Format;
pub(crate) use engine::{Engine, Extent};
pub use orleans::Orleans;
pub use packed::{MemoryStore, Packed, SchemaStore};

use crate::{
    DecodeOwned, Encode, Registry,
    dynamic::{Coercions, Registered},
    error::Result,
};

/// Registers `T` behind the trait object `D`, for every format that is built and has polymorphism.
pub fn register<T: Encode + DecodeOwned + 'static, D: ?Sized + 'static>(
    registry: &mut Registry,
    coercions: Coercions<T, D>,
) -> Result<()> {
    let formats = vec![orleans::erase::<T>(), packed::erase::<T>()];
    registry.add(TypeId::of::<D>(), Registered::new(coercions, formats))
}
