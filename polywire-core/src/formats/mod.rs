//! The wire formats. Each is a [`Format`](crate::Format).

#[cfg(feature = "acbinary")]
mod acbinary;
#[cfg(feature = "binary-records")]
mod binary_records;
mod blocks;
#[cfg(feature = "calltable")]
mod calltable;
mod copies;
mod engine;
mod format;
#[cfg(feature = "hyperion")]
mod hyperion;
#[cfg(any(feature = "acbinary", feature = "hyperion"))]
mod markers;
mod orleans;
mod packed;
mod protocol;
mod replay;
#[cfg(any(feature = "binary-records", feature = "calltable"))]
mod tabled;
mod typing;

use alloc::vec;
use core::any::TypeId;

#[cfg(feature = "acbinary")]
pub use acbinary::AcBinary;
#[cfg(feature = "binary-records")]
pub use binary_records::{BINARY_RECORDS, BinaryRecords};
#[cfg(feature = "calltable")]
pub use calltable::{CALLTABLE, Calltable};
pub(crate) use engine::{Engine, Extent, StreamMemory};
pub use format::Format;
#[cfg(feature = "hyperion")]
pub use hyperion::Hyperion;
pub use orleans::Orleans;
pub use packed::{MemoryStore, Packed, SchemaStore, Scope};
pub(crate) use protocol::Messages;
pub use protocol::Protocol;
#[cfg(any(feature = "binary-records", feature = "calltable"))]
pub use tabled::TableLayout;

use crate::{DecodeOwned, Encode, Registry, dynamic::Coercions, error::Result, registry::Registered};

/// Registers `T` behind the trait object `D`, for every format that is built and has polymorphism.
pub fn register<T: Encode + DecodeOwned + 'static, D: ?Sized + 'static>(
    registry: &mut Registry,
    coercions: Coercions<T, D>,
) -> Result<()> {
    let formats = vec![
        orleans::erase::<T>(),
        packed::erase::<T>(),
        #[cfg(feature = "calltable")]
        tabled::erase::<Calltable, T>(),
        #[cfg(feature = "binary-records")]
        tabled::erase::<BinaryRecords, T>(),
        #[cfg(feature = "acbinary")]
        markers::erase::<AcBinary, T>(),
        #[cfg(feature = "hyperion")]
        markers::erase::<Hyperion, T>(),
    ];
    registry.add(TypeId::of::<D>(), Registered::new(coercions, formats))
}
