//! Parsing field headers and skipping fields.

use super::*;
use crate::{
    buffer::Input,
    error::{Error, Result, error, or_return},
    limits::Depth,
};

/// The header of a field; the payload follows it.
#[derive(Clone, Copy)]
pub(in super::super) struct Header {
    pub tag: u8,
    pub delta: u32,
    /// Where its type information begins, if the tag says that it has any.
    pub type_at: usize,
}

/// What comes next in an object.
#[derive(Clone, Copy)]
pub(in super::super) enum Step {
    Field(Header),
    EndSection,
    End,
}

/// The type information of a header.
#[derive(Clone, Copy)]
pub(in super::super) enum TypeInfo<'de> {
    Expected,
    WellKnown(u32),
    Encoded { hash: [u8; 4], name: &'de [u8] },
    Referenced(u32),
}

impl<'de> TypeInfo<'de> {
    pub(in super::super) fn read(tag: u8, input: &mut Input<'de>) -> Result<Self> {
        Ok(match tag & TYPE {
            WELL_KNOWN => Self::WellKnown(varint::read_u32(input)?),
            REFERENCED => Self::Referenced(varint::read_u32(input)?),
            ENCODED => {
                let start = input.position();
                let version = input.byte()?;
                if version != NAME_VERSION {
                    return Err(unknown_name_version(version, start));
                }
                let hash = input.array()?;
                let len = varint::read_u32(input)?;
                Self::Encoded { hash, name: input.take(len as usize)? }
            }
            _ => Self::Expected,
        })
    }
}

/// Reads a control tag, or a header up to its payload.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn step(input: &mut Input<'_>) -> Result<Step> {
    let plain = match input.peek() {
        Some(END) => Step::End,
        Some(tag @ (..0xA0 | REFERENCE..END)) if tag & !WIRE < EXTENDED => {
            Step::Field(Header { tag, delta: (tag & EXTENDED).into(), type_at: input.position() + 1 })
        }
        _ => return Ok(or_return!(any_step(input))),
    };
    input.advance(1);
    Ok(plain)
}

#[inline(never)]
fn any_step(input: &mut Input<'_>) -> Result<Step> {
    let start = input.position();
    let tag = input.byte()?;
    match tag {
        END => return Ok(Step::End),
        END_SECTION => return Ok(Step::EndSection),
        0xA0..0xC0 | END.. => return Err(error!(Malformed, "{tag:#04x} is no tag").at(start)),
        _ => {}
    }
    let delta = if tag & EXTENDED == EXTENDED {
        varint::read_u32(input).map_err(|error| error.at(start))?
    } else {
        (tag & EXTENDED).into()
    };
    let type_at = input.position();
    if tag & TYPE != 0 {
        TypeInfo::read(tag, input).map_err(|error| error.at(start))?;
    }
    Ok(Step::Field(Header { tag, delta, type_at }))
}

impl Header {
    /// Reads a header; an end tag is an error here.
    pub(in super::super) fn read(input: &mut Input<'_>) -> Result<Self> {
        let start = input.position();
        match step(input)? {
            Step::Field(header) => Ok(header),
            _ => Err(error!(Malformed, "an object ends where a value belongs").at(start)),
        }
    }

    /// The id of this field, given that of the one before.
    #[inline]
    pub(in super::super) fn id_after(self, previous: u32) -> Result<u32> {
        previous.checked_add(self.delta).ok_or_else(|| error!(Malformed, "a field id passes 32 bits").at(self.type_at))
    }

    /// Consumes and returns a field's payload. For an object that is nothing: the caller steps through its fields.
    #[inline]
    pub(in super::super) fn take_payload<'de>(tag: u8, input: &mut Input<'de>) -> Result<&'de [u8]> {
        let (rest, start) = (input.rest(), input.position());
        match tag & WIRE {
            VARINT | REFERENCE => varint::read_small(input).map(drop),
            FIXED32 => input.take(4).map(drop),
            FIXED64 => input.take(8).map(drop),
            LENGTH_PREFIXED => varint::read_u32(input).and_then(|len| input.take(len as usize).map(drop)),
            _ => Ok(()),
        }
        .map_err(|error| error.at(start))?;
        Ok(&rest[..input.position() - start])
    }
}

/// Skips a field's payload. Nested objects are counted, not recursed into, so no input can exhaust the stack.
pub(in super::super) fn skip_field(tag: u8, input: &mut Input<'_>, depth: &Depth) -> Result<()> {
    let (mut tag, mut open) = (tag, 0_u32);
    loop {
        if tag & WIRE == OBJECT {
            open += 1;
            depth.allow(open).map_err(|error| error.at(input.position()))?;
        } else {
            Header::take_payload(tag, input)?;
        }
        tag = loop {
            if open == 0 {
                return Ok(());
            }
            match step(input)? {
                Step::Field(header) => break header.tag,
                Step::EndSection => {}
                Step::End => open -= 1,
            }
        };
    }
}

pub(in super::super) fn wire_name(tag: u8) -> &'static str {
    match tag & WIRE {
        VARINT => "a varint",
        OBJECT => "an object",
        LENGTH_PREFIXED => "length-prefixed bytes",
        FIXED32 => "a 32-bit number",
        FIXED64 => "a 64-bit number",
        _ => "a reference",
    }
}

/// Packed's first byte looks like a header with a type name, so a Packed message fails here, at offset 1.
#[cold]
fn unknown_name_version(version: u8, at: usize) -> Error {
    let error = error!(Malformed, "a type name has the unknown version {version}").at(at);
    if at == 1 { error.with_hint("the input may be in the Packed format, not in Orleans") } else { error }
}
