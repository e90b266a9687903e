//! The .NET ids and names of the types that are built in.

use crate::{
    scalar::Kind,
    shape::{Label, ShapeFn},
};

pub(crate) const fn builtin_label(
    id: Option<u32>,
    aliases: &'static [&'static str],
    arguments: &'static [ShapeFn],
) -> Label {
    Label { id, aliases, arguments, builtin: true }
}

pub(crate) const fn scalar_label(kind: Kind) -> Label {
    let (id, aliases): (u32, &[&str]) = match kind {
        Kind::Bool => (3, &["bool", "System.Boolean"]),
        Kind::U8 => (10, &["byte", "System.Byte"]),
        Kind::U16 => (8, &["ushort", "System.UInt16"]),
        Kind::U32 => (7, &["uint", "System.UInt32"]),
        Kind::U64 => (9, &["ulong", "System.UInt64"]),
        Kind::U128 => (38, &["System.UInt128"]),
        Kind::I8 => (6, &["sbyte", "System.SByte"]),
        Kind::I16 => (4, &["short", "System.Int16"]),
        Kind::I32 => (1, &["int", "System.Int32"]),
        Kind::I64 => (5, &["long", "System.Int64"]),
        Kind::I128 => (37, &["System.Int128"]),
        Kind::F16 => (39, &["System.Half"]),
        Kind::F32 => (11, &["float", "System.Single"]),
        Kind::F64 => (12, &["double", "System.Double"]),
        Kind::Decimal => (13, &["decimal", "System.Decimal"]),
        Kind::Char => (14, &["char", "System.Char"]),
        Kind::Guid => (15, &["Guid", "System.Guid"]),
        Kind::Span => (17, &["TimeSpan", "System.TimeSpan"]),
        Kind::Instant | Kind::Civil => (16, &["DateTime", "System.DateTime"]),
        Kind::Zoned => (18, &["DateTimeOffset", "System.DateTimeOffset"]),
        Kind::Date => (28, &["System.DateOnly"]),
        Kind::Time => (29, &["System.TimeOnly"]),
    };
    builtin_label(Some(id), aliases, &[])
}

/// The arrays that have an id, each with the id of its element.
pub(in crate::shape) const ARRAY_IDS: [(u32, u32); 5] = [(22, 10), (23, 19), (24, 14), (25, 1), (26, 2)];

pub(in crate::shape) const NULLABLE: &str = "System.Nullable`1";

impl Kind {
    /// The kind that has this built-in type id.
    pub fn with_type_id(id: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|&kind| scalar_label(kind).id == Some(id))
    }
}

/// The name of the built-in type with this id.
pub(crate) fn builtin_name(id: u32) -> Option<&'static str> {
    Some(match id {
        2 => "string",
        19 => "object",
        20 => "ISerializable",
        21 => "Exception",
        22 => "byte[]",
        23 => "object[]",
        24 => "char[]",
        25 => "int[]",
        26 => "string[]",
        27 => "Type",
        30 => "System.DayOfWeek",
        31 => "System.Uri",
        32 => "System.Version",
        33 => "System.Net.IPAddress",
        34 => "System.Net.IPEndPoint",
        _ => scalar_label(Kind::with_type_id(id)?).aliases[0],
    })
}
