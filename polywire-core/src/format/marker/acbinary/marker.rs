//! The header, the markers, and the varints that follow them.

use crate::{
    buffer::{Input, Output, varint},
    error::{Error, Result, error},
};

pub(super) const VERSION: u8 = 1;
pub(super) const FLAGS: u8 = 0xB0;
/// The base that the flags had before the description moved it.
pub(super) const FORMER_FLAGS: u8 = 0x90;
pub(super) const HAS_METADATA: u8 = 0x01;
pub(super) const TRACKS_IDS: u8 = 0x02;
pub(super) const TRACKS_ALL: u8 = 0x06;
pub(super) const HAS_CACHE_COUNT: u8 = 0x08;

/// The markers below this are objects of the type slot with their number.
pub(super) const OBJECT: u8 = 64;
pub(super) const OBJECT_REF: u8 = 65;
pub(super) const ARRAY: u8 = 66;
pub(super) const DICTIONARY: u8 = 67;
pub(super) const BYTE_ARRAY: u8 = 68;
pub(super) const WITH_METADATA: u8 = 69;
pub(super) const OBJECT_FIRST: u8 = 70;
pub(super) const WITH_METADATA_FIRST: u8 = 71;
pub(super) const TYPE_NAME: u8 = 72;
pub(super) const TYPE_NAME_FIRST: u8 = 73;
pub(super) const TYPE_INDEX: u8 = 74;
pub(super) const TYPE_INDEX_FIRST: u8 = 75;
pub(super) const NULL: u8 = 76;
pub(super) const TRUE: u8 = 77;
pub(super) const FALSE: u8 = 78;
pub(super) const INT8: u8 = 79;
pub(super) const UINT8: u8 = 80;
pub(super) const INT16: u8 = 81;
pub(super) const UINT16: u8 = 82;
pub(super) const INT32: u8 = 83;
pub(super) const UINT32: u8 = 84;
pub(super) const INT64: u8 = 85;
pub(super) const UINT64: u8 = 86;
pub(super) const FLOAT32: u8 = 87;
pub(super) const FLOAT64: u8 = 88;
pub(super) const DECIMAL: u8 = 89;
pub(super) const CHAR: u8 = 90;
pub(super) const STRING: u8 = 91;
pub(super) const STRING_INTERNED: u8 = 92;
pub(super) const STRING_EMPTY: u8 = 93;
pub(super) const STRING_FIRST: u8 = 94;
pub(super) const DATE_TIME: u8 = 95;
pub(super) const DATE_TIME_OFFSET: u8 = 96;
pub(super) const TIME_SPAN: u8 = 97;
pub(super) const GUID: u8 = 98;
pub(super) const ENUM: u8 = 99;
pub(super) const LEGACY_METADATA: u8 = 100;
pub(super) const LEGACY_NO_METADATA: u8 = 101;
pub(super) const PROPERTY_SKIP: u8 = 102;
pub(super) const FIX_STR: u8 = 103;
pub(super) const FIX_STR_ASCII: u8 = 135;
pub(super) const STRING_ASCII: u8 = 167;
pub(super) const TINY_INT: u8 = 192;
/// The marker of 0.
pub(super) const TINY_ZERO: u8 = 208;

/// Polywire's own type names: alone, an object whose one property is a shared value of any kind;
/// before digits, the variant with that id.
pub(super) const RESERVED: u8 = b'$';

/// Reads a VarUInt.
#[inline]
pub(super) fn read_u32(input: &mut Input<'_>) -> Result<u32> {
    let value = input.leb128()?;
    u32::try_from(value).map_err(|_| beyond_32_bits(value))
}

#[cold]
fn beyond_32_bits(value: u64) -> Error {
    error!(Malformed, "a length, index or character is {value}, which passes 32 bits")
}

/// Reads a length and that many bytes.
#[inline]
pub(super) fn read_block<'de>(input: &mut Input<'de>) -> Result<&'de [u8]> {
    let len = read_u32(input)?;
    input.take(len as usize)
}

/// Writes a marker and a varint.
#[inline]
pub(super) fn put_marked(out: &mut Output<'_>, marker: u8, value: u64) -> Result<()> {
    if value >> 49 != 0 {
        return out.byte(marker).and_then(|()| out.leb128(value));
    }
    let (word, len) = varint::to_word(value, 8);
    out.put_first(word << 8 | u64::from(marker), 1 + len)
}
