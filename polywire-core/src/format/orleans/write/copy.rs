//! Writes preserved values back, renumbering their references and types.
//!
//! An object is written in full where it is first met, even if that is a reference, and as a
//! reference after that.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{
    super::{
        NAME,
        wire::{type_value::TypeValuePart, *},
    },
    OrleansWriter, Slot,
    references::Numbering,
    type_names::{TypeName, TypeTable},
};
use crate::{
    Limits, UnknownFields,
    buffer::Input,
    error::Result,
    limits::{Budget, Depth},
    unknown::{Raw, Source},
};

/// A message that fields are copied from.
struct Original<'a> {
    message: Input<'a>,
    directory: &'a Directory,
    /// Tells which of its objects were decoded into shared pointers.
    source: Option<&'a Source>,
    /// Payload offsets of objects to leave out, each with the number of the one that replaces it.
    replaced: HashMap<usize, u32>,
}

impl<'a> Original<'a> {
    fn type_name(&self, header: Header) -> Result<TypeName<'a>> {
        Ok(match self.directory.type_of(header.tag, header.type_at, self.message)? {
            TypeInfo::WellKnown(id) => TypeName::Id(id),
            TypeInfo::Encoded { hash, name } => TypeName::Foreign(hash, name),
            TypeInfo::Expected | TypeInfo::Referenced(_) => TypeName::Expected,
        })
    }
}

/// To .NET an `ArraySegment` and the array that it spans are one object, which a reference may name as either.
fn is_segment(name: TypeName<'_>) -> bool {
    matches!(name, TypeName::Foreign(_, name) if name.starts_with(b"System.ArraySegment`1"))
}

/// The type of an object that is copied to the place of a reference to it. The target's is preferred. If it has none,
/// the reference's header or its slot supplies it.
fn name_of_copy<'a>(reference: TypeName<'a>, target: TypeName<'a>, wire: u8) -> TypeName<'a> {
    match (reference, target) {
        (TypeName::Expected, _) => target,
        (_, TypeName::Id(_) | TypeName::Foreign(..)) if !is_segment(target) => target,
        _ if is_segment(reference) && wire == LENGTH_PREFIXED => TypeName::Id(BYTE_ARRAY),
        _ => reference,
    }
}

/// The items of a list of bytes, if it is one.
fn listed_bytes(mut input: Input<'_>) -> Option<Vec<u8>> {
    let (mut bytes, mut count) = (Vec::new(), None);
    while let Step::Field(header) = step(&mut input).ok()? {
        let number = (header.tag & WIRE == VARINT).then(|| varint::read_u32(&mut input).ok())??;
        if count.is_none() {
            count = Some(number);
        } else {
            bytes.push(number.try_into().ok()?);
        }
    }
    (bytes.len() == count.unwrap_or(0) as usize).then_some(bytes)
}

impl OrleansWriter<'_> {
    /// Writes a preserved value as exactly one field.
    pub(super) fn write_raw(&mut self, slot: Slot, raw: &Raw) -> Result<()> {
        let (original, header) = self.begin_copy(slot.delta(), raw)?;
        self.copy(&original, header, &mut original.message.moved_to(raw.at), slot.has(Slot::DEFINING)).map(drop)
    }

    /// Writes an unknown field back into the object that it came from.
    pub(super) fn write_unknown_field(&mut self, delta: u32, raw: &Raw) -> Result<()> {
        let (original, header) = self.begin_copy(delta, raw)?;
        self.copy_member(&original, header, &mut original.message.moved_to(raw.at)).map(drop)
    }

    fn begin_copy<'a>(&mut self, delta: u32, raw: &'a Raw) -> Result<(Original<'a>, Header)> {
        let message = Input::new(&raw.source.bytes);
        let original =
            Original { message, directory: raw.index_for(NAME)?, source: Some(&raw.source), replaced: HashMap::new() };
        if original.directory.has_numbers() {
            self.numbering().copies.hold(&raw.source);
        }
        Ok((original, Header { tag: raw.detail as u8, delta, type_at: (raw.detail >> 8) as usize }))
    }

    /// Preserved fields may refer to the object that held them, as a child does to its parent. If that
    /// object was decoded into a plain struct, no pointer identifies it, so this redirects such references
    /// to the object that was just opened. On `true`, call [`Self::end_original`] after that object.
    #[inline(never)]
    pub(super) fn begin_original(&mut self, unknown: &UnknownFields) -> Result<bool> {
        let Some(raw) = unknown.all().first().map(|field| &field.raw) else { return Ok(false) };
        let directory: &Directory = raw.index_for(NAME)?;
        let Some(owner) = directory.cyclic_parent(raw.at) else { return Ok(false) };
        let (_, payload) = directory.field(owner, Input::new(&raw.source.bytes))?;
        if raw.source.linked_address(payload.position() as u64).is_some() {
            return Ok(false);
        }
        self.next_number()?;
        let numbering = self.numbering();
        numbering.copies.hold(&raw.source);
        numbering.copies.begin_owner(payload, numbering.last_opened);
        Ok(true)
    }

    #[cold]
    pub(super) fn end_original(&mut self) {
        self.numbering().copies.end_owner(true);
    }

    /// References can only point backwards. So if a preserved copy of an object was written before the
    /// live object, or an expired `Weak` before its preserved target, this rewrites the whole message with
    /// the right object at the first occurrence.
    pub(super) fn replace_stale_copies(&mut self) -> Result<()> {
        if self.numbering().copies.stale.is_empty() {
            return Ok(());
        }
        let Numbering { copies, dynamic_nulls, .. } = core::mem::take(self.numbering());
        let draft: Vec<u8> = self.out.written().map_or_else(Vec::new, |written| written.into());
        let mut message = Input::new(&draft);
        let mut directory = Directory::of(&draft, &mut Budget::new(&Limits::default(), draft.len()))?;
        let mut replaced = HashMap::new();
        for (placeholder, object) in copies.stale {
            let (header, payload) = directory.field(object, message)?;
            if header.tag & TYPE != 0 || dynamic_nulls.binary_search(&placeholder).is_err() {
                replaced.insert(directory.field(placeholder, message)?.1.position(), object);
                directory.targets.insert(payload.position());
            }
        }
        self.out.clear();
        self.types = TypeTable::default();
        let original = Original { message, directory: &directory, source: None, replaced };
        self.copy(&original, Header::read(&mut message)?, &mut message, false).map(drop)
    }

    /// [`Self::copy`] for a field inside its object, where the number of a `Type` value can be corrected.
    fn copy_member<'a>(&mut self, original: &Original<'a>, header: Header, input: &mut Input<'a>) -> Result<bool> {
        match original.directory.type_values.get(&input.position()) {
            None => self.copy(original, header, input, false),
            Some(TypeValuePart::Correction) => Ok(false),
            Some(&TypeValuePart::Number { number, name_at }) => {
                let consumed = self.copy(original, header, input, false)?;
                let name = original.type_name(Header { tag: ENCODED, delta: 0, type_at: name_at })?;
                self.correct_type_number(number, name).map(|()| consumed)
            }
        }
    }

    /// Copies the field whose payload comes next in `input`; with `in_full`, never as a reference. Returns
    /// `false` if the caller still has to skip that payload.
    fn copy<'a>(
        &mut self,
        original: &Original<'a>,
        header: Header,
        input: &mut Input<'a>,
        in_full: bool,
    ) -> Result<bool> {
        let name = original.type_name(header)?;
        let mut elsewhere = None;
        if header.tag & WIRE == REFERENCE && input.peek() != Some(NULL) {
            match varint::read_u32(input)? {
                0 => return self.null(header.delta).map(|()| true),
                number => elsewhere = Some(original.directory.field(number, original.message)?),
            }
        }
        let in_place = elsewhere.is_none();
        if let Some(&live) = original.replaced.get(&elsewhere.map_or(*input, |(_, payload)| payload).position()) {
            elsewhere = Some(original.directory.field(live, original.message)?);
        }
        let (target, mut payload) = elsewhere.unwrap_or((header, *input));
        let earlier = if in_full { None } else { self.claim(original, payload)? };
        if let Some(number) = earlier {
            self.header(header.delta, REFERENCE, name)?;
            varint::write(&mut self.out, number)?;
        } else {
            let (own_name, wire) = (original.type_name(target)?, target.tag & WIRE);
            let name = if elsewhere.is_some() { name_of_copy(name, own_name, wire) } else { name };
            // A segment of bytes is a list, and .NET reads its array only as a block.
            let is_list =
                matches!((name, wire), (TypeName::Id(BYTE_ARRAY), OBJECT)) && !matches!(own_name, TypeName::Id(_));
            if let Some(bytes) = is_list.then(|| listed_bytes(payload)).flatten() {
                self.header(header.delta, LENGTH_PREFIXED, name)?;
                varint::write(&mut self.out, super::length(bytes.len())?)?;
                return self.out.put(&bytes).map(|()| !in_place);
            }
            self.header(header.delta, wire, name)?;
            self.copy_payload(original, target.tag, &mut payload)?;
            if elsewhere.is_none() {
                *input = payload;
                return Ok(true);
            }
        }
        Ok(!in_place)
    }

    /// Returns the new number of an object that has been written already. Otherwise records that it is the
    /// next field, for later references.
    fn claim(&mut self, original: &Original<'_>, payload: Input<'_>) -> Result<Option<u32>> {
        let pointer = original.source.and_then(|source| source.linked_address(payload.position() as u64));
        if pointer.is_none() && !original.directory.targets.contains(&payload.position()) {
            return Ok(None);
        }
        let copies = &mut self.numbering.get_or_insert_default().copies;
        if let Some(number) = copies.earlier(payload, pointer, &mut self.state) {
            return Ok(Some(number));
        }
        let number = self.next_number()?;
        self.numbering.get_or_insert_default().copies.note_copy(payload, pointer, number, &self.out).map(|()| None)
    }

    fn copy_payload<'a>(&mut self, original: &Original<'a>, tag: u8, input: &mut Input<'a>) -> Result<()> {
        if tag & WIRE != OBJECT {
            return self.out.put(Header::take_payload(tag, input)?);
        }
        self.state.depth.descend()?;
        loop {
            match step(input)? {
                Step::Field(header) => {
                    if !self.copy_member(original, header, input)? {
                        skip_field(header.tag, input, &Depth::unlimited())?;
                    }
                }
                Step::EndSection => self.out.byte(END_SECTION)?,
                Step::End => break,
            }
        }
        self.state.depth.leave();
        self.out.byte(END)
    }
}
