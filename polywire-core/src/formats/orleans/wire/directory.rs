//! Object and type numbers. Every field can be walked without its type, so nothing is counted
//! until a reference asks, and data without references pays nothing.

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::*;
use crate::{
    buffer::Input,
    error::{Error, Result, error},
    limits::Budget,
};

/// A walk over a message's fields in the order that numbers them, which can be resumed.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Scan {
    position: usize,
}

impl Scan {
    /// The next field that begins before `limit`, and its offset.
    #[inline]
    pub(in super::super) fn next(&mut self, bytes: &[u8], limit: usize) -> Result<Option<(usize, Header)>> {
        let mut input = Input::new(bytes).moved_to(self.position);
        while input.position() < limit {
            let start = input.position();
            if let Step::Field(header) = step(&mut input)? {
                Header::take_payload(header.tag, &mut input)?;
                self.position = input.position();
                return Ok(Some((start, header)));
            }
        }
        self.position = input.position();
        Ok(None)
    }
}

/// Where the objects and type names of a whole message are, with every reference checked.
#[derive(Default)]
pub(in super::super) struct Directory {
    /// The offset of each field's header, by number less one.
    fields: Vec<usize>,
    /// The offset of each encoded type, by number less one.
    types: Vec<usize>,
    /// The payload offsets of the fields that references lead to.
    pub targets: HashSet<usize>,
    /// The length of the message.
    pub len: usize,
}

impl Directory {
    pub(in super::super) fn of(bytes: &[u8], budget: &mut Budget) -> Result<Self> {
        let (mut directory, mut input, mut open) = (Self::default(), Input::new(bytes), 0_usize);
        loop {
            let start = input.position();
            match if open == 0 { Step::Field(Header::read(&mut input)?) } else { step(&mut input)? } {
                Step::Field(header) => {
                    budget
                        .charge(2 * size_of::<usize>())
                        .and_then(|()| directory.add(start, header, input))
                        .map_err(|error| error.at(start))?;
                    Header::take_payload(header.tag, &mut input)?;
                    open += usize::from(header.tag & WIRE == OBJECT);
                }
                Step::EndSection => {}
                Step::End => open -= 1,
            }
            if open == 0 {
                directory.len = input.position();
                return Ok(directory);
            }
        }
    }

    /// Numbers the field whose header begins at `start` and whose payload comes next.
    pub(in super::super) fn add(&mut self, start: usize, header: Header, mut payload: Input<'_>) -> Result<()> {
        match header.tag & TYPE {
            ENCODED => self.types.push(header.type_at),
            REFERENCED => _ = self.type_of(header.tag, header.type_at, payload)?,
            _ => {}
        }
        if header.tag & WIRE == REFERENCE {
            let number = varint::read_u32(&mut payload)?;
            if number != 0 {
                self.targets.insert(self.field(number, payload)?.1.position());
            }
        }
        self.fields.push(start);
        Ok(())
    }

    /// The number of fields so far.
    pub(in super::super) fn count(&self) -> usize {
        self.fields.len()
    }

    /// The header and payload of the field that a reference names.
    pub(in super::super) fn field<'de>(&self, number: u32, message: Input<'de>) -> Result<(Header, Input<'de>)> {
        let start = self.fields.get((number as usize).wrapping_sub(1)).ok_or_else(|| Self::dangling(number))?;
        Self::target(number, message.moved_to(*start))
    }

    /// Reads the header of a reference's target. A null will do, for a shared `None`.
    pub(in super::super) fn target(number: u32, mut input: Input<'_>) -> Result<(Header, Input<'_>)> {
        let header = Header::read(&mut input)?;
        if header.tag & WIRE == REFERENCE && input.peek() != Some(NULL) {
            return Err(error!(Malformed, "a reference leads to object {number}, which is a reference itself"));
        }
        Ok((header, input))
    }

    #[cold]
    pub(in super::super) fn dangling(number: u32) -> Error {
        error!(Malformed, "a reference leads to object {number}, which does not come before it")
    }

    /// The type of a header, with a type number replaced by its name.
    pub(in super::super) fn type_of<'de>(&self, tag: u8, type_at: usize, message: Input<'de>) -> Result<TypeInfo<'de>> {
        TypeInfo::resolve(tag, message.moved_to(type_at), |index| Ok(self.types.get(index).copied()))
    }
}

impl<'de> TypeInfo<'de> {
    /// Reads type information; `find` gives the offset of the encoded type with an index.
    pub(in super::super) fn resolve(
        tag: u8,
        mut input: Input<'de>,
        find: impl FnOnce(usize) -> Result<Option<usize>>,
    ) -> Result<Self> {
        match Self::read(tag, &mut input)? {
            Self::Referenced(number) => {
                let found = number.checked_sub(1).map(|index| find(index as usize)).transpose()?.flatten();
                let name_at = found
                    .filter(|&at| at < input.position())
                    .ok_or_else(|| error!(Malformed, "type number {number} has not been given a name"))?;
                Self::read(ENCODED, &mut input.moved_to(name_at))
            }
            info => Ok(info),
        }
    }

    pub(in super::super) fn into_tag(self) -> Result<crate::shape::TypeTag<'de>> {
        use crate::shape::TypeTag;
        Ok(match self {
            Self::WellKnown(id @ 1..FIRST_USER_TYPE) => TypeTag::Builtin(id),
            Self::WellKnown(id @ FIRST_USER_TYPE..) => TypeTag::Id(id),
            Self::Encoded { name, .. } => TypeTag::Name(
                core::str::from_utf8(name).map_err(|_| error!(InvalidValue, "a type name is invalid UTF-8"))?.into(),
            ),
            _ => TypeTag::Untyped,
        })
    }
}
