//! The six formats, chosen at run time.

use clap::ValueEnum;
use polywire::{
    __private::tables::{self, TableFormat},
    Format as _,
    format::{AcBinary, BinaryRecords, Calltable, Hyperion, MemoryStore, Orleans, Packed},
    inspect::Inspection,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Orleans,
    Packed,
    Calltable,
    #[value(alias = "binaryrecords", alias = "binary_records")]
    BinaryRecords,
    #[value(name = "acbinary", alias = "ac-binary")]
    AcBinary,
    Hyperion,
}

impl Format {
    /// Its name in the library.
    pub fn name(self) -> String {
        format!("{self:?}")
    }

    /// Its name after `--format`.
    pub fn flag(self) -> String {
        self.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
    }

    /// `schemas` are those that a Packed message may refer to.
    pub fn inspect(self, bytes: &[u8], schemas: Option<&MemoryStore>) -> Inspection {
        match (self, schemas) {
            (Self::Orleans, _) => Orleans::default().inspect(bytes),
            (Self::Packed, None) => Packed::default().inspect(bytes),
            (Self::Packed, Some(schemas)) => Packed::default().with_store(schemas.clone()).inspect(bytes),
            (Self::Calltable, _) => Calltable::default().inspect(bytes),
            (Self::BinaryRecords, _) => BinaryRecords::default().inspect(bytes),
            (Self::AcBinary, _) => AcBinary::default().inspect(bytes),
            (Self::Hyperion, _) => Hyperion::default().inspect(bytes),
        }
    }

    /// The id under which a record holds its earlier sections, if the format nests them.
    pub fn base_id(self) -> Option<u32> {
        if self == Self::Hyperion { Some(255) } else { self.tables().map(|tables| tables.last_id) }
    }

    /// How it lays out values, if it is a format with tables.
    pub fn tables(self) -> Option<TableFormat> {
        match self {
            Self::Calltable => Some(tables::CALLTABLE),
            Self::BinaryRecords => Some(tables::BINARY_RECORDS),
            Self::Orleans | Self::Packed | Self::AcBinary | Self::Hyperion => None,
        }
    }
}
