//! `System.Type` values, the only place where Orleans puts a type number outside a header.
//!
//! A `Type` that an earlier header has named is `{0: 24, 2: its type number}`. When such a value is
//! preserved and written back, the name may have another number. Its header usually does not say that
//! it is a `Type`, so the same bytes may just as well be a class with two small integers, and neither
//! changing the number nor leaving it is safe.
//!
//! The writer therefore leaves the number and repeats field 2 with the new one: the *correction*.
//! Orleans' codec for `Type` takes the last field 2, while a generated codec, like Polywire, takes the
//! first and skips the other. The correction's header names the type, which also defines the number
//! if the new message has not mentioned that type yet.

use super::*;
use crate::buffer::Input;

/// The id of the field that holds the type number.
pub(in super::super) const NUMBER_ID: u32 = 2;

/// Field 0 with the value 24, and the header of field 2.
const PREFIX: [u8; 3] = [VARINT, REFERENCED << 1 | 1, VARINT | NUMBER_ID as u8];

/// The body of an object that may be a `Type` given by number.
pub(super) struct TypeValue {
    pub number: u32,
    /// The payload offset of field 2.
    pub number_at: usize,
    /// The header and payload offset of the correction, if the value has been written back before.
    pub correction: Option<(Header, usize)>,
}

impl TypeValue {
    /// `input` is at the start of an object's body.
    pub(super) fn parse(mut input: Input<'_>) -> Option<Self> {
        input.peek_array().filter(|&start| start == PREFIX)?;
        input.advance(PREFIX.len());
        let number_at = input.position();
        let number = varint::read_u32(&mut input).ok()?;
        let mut correction = None;
        if input.peek() != Some(END) {
            correction =
                Some((Header::read(&mut input).ok().filter(|&header| is_correction(header))?, input.position()));
            varint::read_u32(&mut input).ok()?;
        }
        (input.peek() == Some(END)).then_some(Self { number, number_at, correction })
    }
}

/// Whether a header that follows a field [`NUMBER_ID`] begins a correction.
pub(in super::super) fn is_correction(header: Header) -> bool {
    header.delta == 0 && header.tag & WIRE == VARINT && matches!(header.tag & TYPE, ENCODED | REFERENCED)
}

/// What a field is to a `Type` value.
#[derive(Clone, Copy)]
pub(in super::super) enum TypeValuePart {
    /// Field 2, with its value and the offset of the name that the `Type` stands for.
    Number { number: u32, name_at: usize },
    /// A correction, which holds only for the message that it is in.
    Correction,
}
