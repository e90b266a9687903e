//! The markers, and the lengths and ids whose width they give.

use super::NAME;
use crate::{
    buffer::{Input, Output},
    error::{Error, Result},
    shape::{Record, Section},
};

pub(super) const UINT8: u8 = 0x10;
pub(super) const UINT16: u8 = 0x20;
pub(super) const UINT32: u8 = 0x30;
pub(super) const UINT64: u8 = 0x31;
pub(super) const UINT128: u8 = 0x32;
/// Set in the marker of a signed integer, and in that of a negative fix int.
pub(super) const SIGNED: u8 = 0x40;
pub(super) const INT8: u8 = SIGNED | UINT8;
pub(super) const INT16: u8 = SIGNED | UINT16;
pub(super) const INT32: u8 = SIGNED | UINT32;
pub(super) const INT64: u8 = SIGNED | UINT64;
pub(super) const FLOAT32: u8 = 0x72;
pub(super) const FLOAT64: u8 = 0x73;
pub(super) const FLOAT128: u8 = 0x74;
pub(super) const NULL: u8 = 0x1F;

// Each of these is the first of three markers, which a number of 1, 2 or 4 bytes follows.
pub(super) const REF: u8 = 0x18;
pub(super) const CREF: u8 = 0x1C;
pub(super) const BIN: u8 = 0x81;
pub(super) const UTF8: u8 = 0x85;
pub(super) const UTF16: u8 = 0x89;
pub(super) const UTF32: u8 = 0x8D;

/// `1001 XXYY`: the number of type identifiers, and the width of the length.
pub(super) const ENUMERABLE: u8 = 0x90;
/// The first of those with two identifiers.
pub(super) const MAP: u8 = ENUMERABLE | 2 << 2;
/// The low four bits of these two count type arguments.
pub(super) const NTYPE8: u8 = 0xA0;
pub(super) const NTYPE16: u8 = 0xC0;
pub(super) const STYPE: u8 = 0xE0;

/// In place of a field id: the end of a message.
pub(super) const END: u8 = 0;
/// Stands for field 0, since that byte ends a message. A type that has no field 0 may use it as an id.
pub(super) const FIELD_ZERO: u8 = 254;
/// The field that holds the base. A section that has no base may use it as an id.
pub(super) const BASE: u8 = 255;
/// What we write after [`BASE`]: the anonymous type, which is ours alone.
pub(super) const BASE_TYPE: [u8; 3] = [NTYPE16, 0xFF, 0xFF];

/// The byte of a field's id, in the section at `index`.
#[inline(always)]
pub(super) fn field_byte(id: u32, record: &Record, index: usize) -> Result<u8> {
    match id {
        0 => Ok(FIELD_ZERO),
        1..254 => Ok(id as u8),
        _ => high_field_byte(id, record, index),
    }
}

#[cold]
fn high_field_byte(id: u32, record: &Record, index: usize) -> Result<u8> {
    // Old data may hold a retired field 0, which must not be read as field 254.
    let mut records = core::iter::successors(Some(record), |record| record.base);
    let has_zero = record.section(index).reads(0) || records.any(|record| record.reserved.iter().any(|ids| ids.0 == 0));
    match id {
        254 if has_zero => Err(Error::unsupported(NAME, "the field id 254 beside a field 0, which is written as 254")),
        255 if index > 0 => Err(Error::unsupported(NAME, "the field id 255 beside a base, which is written as 255")),
        254 | 255 => Ok(id as u8),
        _ => Err(Error::id_too_large(NAME, "field", id, ": its ids end at 255")),
    }
}

/// The key that the reader gives a field: it cannot tell 254 from 0.
#[inline(always)]
pub(super) fn key_of(byte: u8) -> u32 {
    if byte == FIELD_ZERO { 0 } else { byte.into() }
}

/// Whether the section has a field for this key.
pub(super) fn has_key(section: &Section, key: u32) -> bool {
    section.reads(key) || key == 0 && section.reads(FIELD_ZERO.into())
}

/// Reads the marker `first`, or one of the two after it, with its number.
#[inline(always)]
pub(super) fn read_sized(input: &mut Input<'_>, first: u8) -> Result<Option<u32>> {
    let Some(step @ 0..3) = input.peek().map(|marker| marker.wrapping_sub(first)) else { return Ok(None) };
    input.advance(1);
    match step {
        0 => input.byte().map(u32::from),
        1 => input.array().map(|bytes| u16::from_be_bytes(bytes).into()),
        _ => input.array().map(u32::from_be_bytes),
    }
    .map(Some)
}

/// The reverse of [`read_sized`], as a little-endian word and its length.
#[inline(always)]
pub(super) fn sized(first: u8, number: u32) -> (u64, usize) {
    let step = u8::from(number > 0xFF) + u8::from(number > 0xFFFF);
    let width = 1 << step;
    (u64::from((number << (32 - 8 * width)).swap_bytes()) << 8 | u64::from(first + step), 1 + width)
}

#[inline]
pub(super) fn put_sized(out: &mut Output<'_>, first: u8, number: u32) -> Result<()> {
    let (word, len) = sized(first, number);
    out.put_first(word, len)
}
