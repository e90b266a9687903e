//! Maps object and type numbers to offsets. Fields can be parsed without their types, so they are
//! counted only once a reference needs it, and data without references pays nothing.

use alloc::{vec, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::{
    type_value::{TypeValue, TypeValuePart},
    *,
};
use crate::{
    buffer::Input,
    error::{Error, Result, error},
    limits::Budget,
};

/// A resumable walk over a message's fields, in the order of their object numbers.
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

/// An index of the fields and type names of a whole message. Building it validates every reference.
#[derive(Default)]
pub(in super::super) struct Directory {
    /// A field's index here is its object number less one.
    fields: Vec<Entry>,
    /// The offset of each type name, indexed by its type number less one.
    types: Vec<usize>,
    /// The payload offsets of the fields that references lead to.
    pub targets: HashSet<usize>,
    /// The indexes of the objects that are referred to from inside themselves.
    cyclic: HashSet<usize>,
    /// The fields of `Type` values that depend on type numbers, by payload offset.
    pub type_values: HashMap<usize, TypeValuePart>,
    /// The length of the message.
    pub len: usize,
}

/// The position of a field in the message and in the tree of objects.
#[derive(Clone, Copy)]
struct Entry {
    /// The offset of its header.
    start: usize,
    /// The number of the object that it is in; 0 for the root.
    parent: u32,
    /// The number of its last descendant, or its own if it has none; 0 while it is still open.
    last: u32,
}

impl Directory {
    pub(in super::super) fn of(bytes: &[u8], budget: &mut Budget) -> Result<Self> {
        // `open` is the number of the innermost open object.
        let (mut directory, mut input, mut open) = (Self::default(), Input::new(bytes), 0_u32);
        loop {
            let start = input.position();
            let count = u32::try_from(directory.count() + 1)
                .map_err(|_| error!(Unsupported, "a message with preserved values has more than 2^32 fields"))?
                - 1;
            match if open == 0 { Step::Field(Header::read(&mut input)?) } else { step(&mut input)? } {
                Step::Field(header) => {
                    directory.add(start, header, input, budget).map_err(|error| error.at(start))?;
                    Header::take_payload(header.tag, &mut input)?;
                    let entry = &mut directory.fields[count as usize];
                    entry.parent = open;
                    if header.tag & WIRE == OBJECT { open = count + 1 } else { entry.last = count + 1 }
                }
                Step::EndSection => {}
                Step::End => {
                    let entry = &mut directory.fields[open as usize - 1];
                    (entry.last, open) = (count, entry.parent);
                }
            }
            if open == 0 {
                directory.len = input.position();
                return Ok(directory);
            }
        }
    }

    /// Numbers the field whose header begins at `start` and whose payload comes next.
    pub(in super::super) fn add(
        &mut self,
        start: usize,
        header: Header,
        mut payload: Input<'_>,
        budget: &mut Budget,
    ) -> Result<()> {
        budget.charge(2 * size_of::<Entry>())?;
        match header.tag & TYPE {
            ENCODED => self.types.push(header.type_at),
            REFERENCED => _ = self.type_of(header.tag, header.type_at, payload)?,
            _ => {}
        }
        if header.tag & WIRE == REFERENCE {
            let number = varint::read_u32(&mut payload)?;
            if number != 0 {
                self.targets.insert(self.field(number, payload)?.1.position());
                if self.fields[number as usize - 1].last == 0 {
                    self.cyclic.insert(number as usize - 1);
                }
            }
        }
        if header.tag & WIRE == OBJECT {
            self.add_type_value(payload, budget)?;
        }
        self.fields.push(Entry { start, parent: 0, last: 0 });
        Ok(())
    }

    /// Records the object whose body comes next, if it may be a `Type` that an earlier header has named.
    fn add_type_value(&mut self, body: Input<'_>, budget: &mut Budget) -> Result<()> {
        let Some(TypeValue { number, number_at, correction }) = TypeValue::parse(body) else { return Ok(()) };
        let named = |number: u32| self.types.get((number as usize).wrapping_sub(1)).copied();
        let name_at = match correction {
            None => named(number),
            Some((header, _)) if header.tag & TYPE == ENCODED => Some(header.type_at),
            Some((header, _)) => named(varint::read_u32(&mut body.moved_to(header.type_at))?),
        };
        let Some(name_at) = name_at else { return Ok(()) };
        budget.charge(4 * size_of::<(usize, TypeValuePart)>())?;
        self.type_values.insert(number_at, TypeValuePart::Number { number, name_at });
        self.type_values.extend(correction.map(|(_, at)| (at, TypeValuePart::Correction)));
        Ok(())
    }

    /// The number of fields so far.
    pub(in super::super) fn count(&self) -> usize {
        self.fields.len()
    }

    /// Whether the message has references or type names, which a copy must renumber.
    pub(in super::super) fn has_numbers(&self) -> bool {
        !(self.targets.is_empty() && self.types.is_empty())
    }

    /// The header and payload of the field that a reference names.
    pub(in super::super) fn field<'de>(&self, number: u32, message: Input<'de>) -> Result<(Header, Input<'de>)> {
        let entry = self.fields.get((number as usize).wrapping_sub(1)).ok_or_else(|| Self::dangling(number))?;
        Self::target(number, message.moved_to(entry.start))
    }

    /// The index of the field whose payload is at this offset.
    pub(in super::super) fn index_at(&self, payload: usize) -> usize {
        self.fields.partition_point(|entry| entry.start < payload).saturating_sub(1)
    }

    /// The number of the parent of the field at this payload offset, if that parent is part of a cycle.
    pub(in super::super) fn cyclic_parent(&self, payload: usize) -> Option<u32> {
        if self.cyclic.is_empty() {
            return None;
        }
        let parent = self.fields[self.index_at(payload)].parent;
        self.cyclic.contains(&(parent as usize).checked_sub(1)?).then_some(parent)
    }

    /// Marks each field that can be reached, by nesting or by reference, from the fields at these payload offsets.
    pub(in super::super) fn reached_from(&self, payloads: &[usize], message: Input<'_>) -> Result<Vec<bool>> {
        let mut reached = vec![false; self.count()];
        let mut pending: Vec<usize> = payloads.iter().map(|&payload| self.index_at(payload)).collect();
        while let Some(mut index) = pending.pop() {
            let end = self.fields[index].last as usize;
            while index < end {
                let entry = self.fields[index];
                if core::mem::replace(&mut reached[index], true) {
                    index = entry.last as usize;
                    continue;
                }
                let mut input = message.moved_to(entry.start);
                if Header::read(&mut input)?.tag & WIRE == REFERENCE {
                    pending.extend((varint::read_u32(&mut input)? as usize).checked_sub(1));
                }
                index += 1;
            }
        }
        Ok(reached)
    }

    /// Reads the header of a reference's target. The target may be a null, which is how a shared `None` is written.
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
    /// Reads a header's type and resolves a type number. `find` maps the number less one to the name's offset.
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
