//! The list of formats that a type is registered with when it may stand behind a `dyn Trait`.

use alloc::vec;
use core::any::TypeId;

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
    let formats = vec![
        super::orleans::erase::<T>(),
        super::packed::erase::<T>(),
        #[cfg(feature = "calltable")]
        super::table::erase::<super::Calltable, T>(),
        #[cfg(feature = "binary-records")]
        super::table::erase::<super::BinaryRecords, T>(),
        #[cfg(feature = "acbinary")]
        super::marker::erase::<super::AcBinary, T>(),
        #[cfg(feature = "hyperion")]
        super::marker::erase::<super::Hyperion, T>(),
    ];
    registry.add(TypeId::of::<D>(), Registered::new(coercions, formats))
}
