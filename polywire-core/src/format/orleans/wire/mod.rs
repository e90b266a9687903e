//! The syntax of a message: everything that can be parsed without knowing its Rust type.

pub(super) mod comparer;
mod directory;
pub(super) mod fast_path;
mod header;
pub(super) mod type_value;
pub(super) mod varint;

pub(super) use directory::{Directory, Scan};
pub(super) use header::{Header, Step, TypeInfo, skip_field, step, wire_name};

// A tag is `WWW SS FFF`: wire type, how the type is given, and the id's delta.
pub(super) const WIRE: u8 = 0xE0;
pub(super) const VARINT: u8 = 0x00;
pub(super) const OBJECT: u8 = 0x20;
pub(super) const LENGTH_PREFIXED: u8 = 0x40;
pub(super) const FIXED32: u8 = 0x60;
pub(super) const FIXED64: u8 = 0x80;
pub(super) const REFERENCE: u8 = 0xC0;

pub(super) const END: u8 = 0xE0;
pub(super) const END_SECTION: u8 = 0xE8;

pub(super) const TYPE: u8 = 0x18;
pub(super) const WELL_KNOWN: u8 = 0x08;
pub(super) const ENCODED: u8 = 0x10;
pub(super) const REFERENCED: u8 = 0x18;

/// The mask of a tag's delta bits. When all are set, the real delta follows as a varint.
pub(super) const EXTENDED: u8 = 7;

/// Object number 0 as a varint.
pub(super) const NULL: u8 = 0x01;
/// The version byte that begins a type name in a header.
pub(super) const NAME_VERSION: u8 = 1;
/// The type id of `byte[]`.
pub(super) const BYTE_ARRAY: u32 = 22;
/// Type ids below this belong to .NET's built-in types.
pub(super) const FIRST_USER_TYPE: u32 = 40;
