//! Writes preserved values back, renumbering their references and types.
//!
//! An object is written in full where it is first met, even if that is a reference, and as a
//! reference after that.

use alloc::{borrow::Cow, vec::Vec};

use hashbrown::HashMap;

use super::{Collection, MarkerWriter, Role, Slot, TypePrefix, references::Payload, unknown_fields};
use crate::{
    Value,
    buffer::Input,
    codec::{EncodeFields, Options},
    error::Result,
    format::marker::{Directory, Emit, Head, MarkerReader, Provenance, Token},
    shape::{Describe, Form, Record},
    unknown::{Raw, Source},
};

/// A position in the preserved message that is being copied.
#[derive(Clone, Copy)]
pub(crate) struct Preserved<'a> {
    pub input: Input<'a>,
    pub directory: &'a Directory,
}

struct Original<'a, S: Emit> {
    reader: MarkerReader<'a, S>,
    directory: &'a Directory,
    /// Tells which of its objects were decoded into shared pointers.
    source: Option<&'a Source>,
    /// The offsets of objects to leave out, each with that of the one that replaces it.
    replaced: HashMap<usize, usize>,
}

impl<'a, S: Emit> Original<'a, S> {
    fn new(options: &Options, bytes: &'a [u8], directory: &'a Directory, at: usize) -> Self {
        let mut reader = MarkerReader::new(options, bytes);
        reader.directory = Cow::Borrowed(directory);
        reader.seek(at);
        Self { reader, directory, source: None, replaced: HashMap::new() }
    }

    fn at(&self, at: usize) -> Preserved<'a> {
        Preserved { input: self.reader.input.moved_to(at), directory: self.directory }
    }

    fn type_prefix(&self, head: &Head<'_>) -> Option<TypePrefix<'a>> {
        head.type_at.map(|at| TypePrefix::Preserved(self.at(at)))
    }
}

const INSIDE: Slot = Slot::of(Value::SHAPE);

impl<S: Emit> MarkerWriter<'_, S> {
    /// Writes a preserved value as a field.
    pub(crate) fn put_unknown(&mut self, raw: &Raw) -> Result<()> {
        self.put_raw(INSIDE, raw)
    }

    /// Refuses a value that another format has preserved, or that the settings cannot write.
    pub(crate) fn directory_of<'a>(&self, raw: &'a Raw) -> Result<&'a Directory> {
        S::allow_preserved(self.settings)?;
        raw.index_for(S::NAME)
    }

    #[inline(never)]
    pub(super) fn put_raw(&mut self, slot: Slot, raw: &Raw) -> Result<()> {
        let options = Options { limits: raw.source.limits, ..Options::default() };
        let mut original = Original::new(&options, &raw.source.bytes, self.directory_of(raw)?, raw.at);
        original.source = Some(&raw.source);
        self.repeats().copies.hold(&raw.source);
        self.copy(&mut original, slot)
    }

    /// Writes a keyed record, or the variant with this id. Its unknown fields may refer back to the record that
    /// they were read from, so this record is registered as that one's replacement. A shared pointer would tell
    /// us so, but an owned record has none.
    #[inline]
    pub(super) fn keyed<T: EncodeFields + ?Sized>(
        &mut self,
        mut slot: Slot,
        variant: Option<u32>,
        record: &'static Record,
        value: &T,
    ) -> Result<()> {
        let preserves = (0..record.section_count()).any(|section| record.keeps_unknown(section));
        let unknown = if preserves { unknown_fields(value)?.first().copied() } else { None };
        let owner = unknown.map_or(Ok(None), |field| self.begin_owner(&mut slot, &field.raw))?;
        let prefix =
            self.prefix(slot, slot.type_prefix(), if variant.is_some() { Payload::Other } else { Payload::Record });
        S::put_record(self, prefix, variant, record, value)?;
        if let Some(handle) = owner {
            self.repeats().end_owner(handle);
        }
        Ok(())
    }

    /// Registers the record in `slot` as the one that `raw` was read from, if references can lead to that, and
    /// returns its handle.
    #[inline(never)]
    fn begin_owner(&mut self, slot: &mut Slot, raw: &Raw) -> Result<Option<u32>> {
        self.directory_of(raw)?;
        let owner = Provenance::of(raw).owner.filter(|&owner| raw.source.linked_address(owner as u64).is_none());
        let Some(owner) = owner else { return Ok(None) };
        let handle;
        (handle, *slot) = self.candidate(*slot)?;
        let copies = &mut self.repeats().copies;
        copies.hold(&raw.source);
        copies.begin_owner(Input::new(&raw.source.bytes).moved_to(owner), handle);
        Ok(Some(handle))
    }

    /// A preserved copy of an object may have been written before the live object was reached. If so, rewrites
    /// the message with the live one in the copy's place.
    #[inline]
    pub(super) fn replace_stale_copies(&mut self, options: &Options) -> Result<()> {
        let Some(repeats) = self.repeats.take().filter(|repeats| !repeats.copies.stale.is_empty()) else {
            return Ok(());
        };
        let draft: Vec<u8> = self.out.written().map_or_else(Vec::new, |written| written.into());
        let mut reader = MarkerReader::<S>::new(options, &draft);
        S::begin(&mut reader)?;
        let root = reader.input.position();
        reader.pass(None)?;
        let pairs = repeats.copies.stale.iter().map(|&(copy, live)| (repeats.offset_of(copy), repeats.offset_of(live)));
        self.start_over(options, None);
        self.passes(options, &|writer| {
            let mut original = Original::new(options, &draft, &reader.directory, root);
            original.replaced.extend(pairs.clone());
            writer.copy(&mut original, Slot::PRESERVED_ROOT)
        })
    }

    /// Copies the value that comes next in the original, and moves past it.
    fn copy(&mut self, original: &mut Original<'_, S>, mut slot: Slot) -> Result<()> {
        let head = original.reader.head()?;
        let mut resume_at = original.reader.input.position();
        // `needed` is a type that must be written here, whether or not the object's definition has one.
        let (at, mut needed) = match head.token {
            Token::Reference { target, .. } => (target, original.type_prefix(&head)),
            _ => (head.start, None),
        };
        if slot.role == Role::Typed && !matches!(slot.shape.innermost().form, Form::Value) {
            needed = Some(slot.type_prefix());
        }
        let (mut target, mut own) = (head, original.type_prefix(&head));
        // A replacement inherits the type of the object that it replaces, since references to that omit it.
        for at in [Some(at), original.replaced.get(&at).copied()].into_iter().flatten().filter(|&at| at != head.start) {
            original.reader.seek(at);
            target = original.reader.head()?;
            own = original.type_prefix(&target).or(own);
        }
        if let Some(handle) = self.claim(original, &target, &mut slot)? {
            let label = needed.or(own.filter(|_| !self.is_typed(handle)));
            self.put_reference(slot, label.unwrap_or(TypePrefix::Unknown), handle)?;
        } else {
            let label = needed.or(own).unwrap_or(TypePrefix::Unknown);
            self.copy_in_full(original, &target, slot, label)?;
            if target.start == head.start {
                return Ok(());
            }
        }
        if head.has_body() {
            original.reader.seek(head.start);
            original.reader.pass(None)?;
            resume_at = original.reader.input.position();
        }
        original.reader.seek(resume_at);
        Ok(())
    }

    /// Returns the handle of an object that is already written. Otherwise records that `slot` will hold it.
    fn claim(&mut self, original: &Original<'_, S>, head: &Head<'_>, slot: &mut Slot) -> Result<Option<u32>> {
        if head.defines.is_none() {
            return Ok(None);
        }
        let object = original.at(head.start).input;
        let pointer = original.source.and_then(|source| source.linked_address(head.start as u64));
        let earlier = self.repeats.get_or_insert_default().copies.earlier(object, pointer, &mut self.state);
        // A shared pointer to a `Value` needs a definition of its own.
        if earlier.is_some() {
            return Ok(earlier.filter(|_| slot.object == 0));
        }
        let handle;
        (handle, *slot) = self.candidate(*slot)?;
        self.repeats.get_or_insert_default().copies.note_copy(object, pointer, handle, &self.out).map(|()| None)
    }

    fn copy_in_full(
        &mut self,
        original: &mut Original<'_, S>,
        head: &Head<'_>,
        slot: Slot,
        label: TypePrefix<'_>,
    ) -> Result<()> {
        let enclosed = self.copy_head(original, head, slot, label)?;
        if head.item_count() > 0 || matches!(head.token, Token::Record(_)) {
            self.state.depth.descend()?;
            if let Token::Record(mut keys) = head.token {
                while let Some(key) = S::next_key(&mut original.reader.input, &mut keys)? {
                    S::put_key(&mut self.out, Some(key))?;
                    self.copy(original, INSIDE)?;
                }
                S::put_key(&mut self.out, None)?;
            }
            for _ in 0..head.item_count() {
                self.copy(original, INSIDE)?;
            }
            self.state.depth.leave();
        }
        original.reader.close(head.enclosed && head.has_body())?;
        self.close(enclosed)
    }

    /// Says whether a terminator must follow the value.
    #[inline(never)]
    fn copy_head(
        &mut self,
        original: &Original<'_, S>,
        head: &Head<'_>,
        slot: Slot,
        label: TypePrefix<'_>,
    ) -> Result<bool> {
        let content = match head.token {
            Token::Text(_) => Payload::Text,
            Token::Record(_) => Payload::Record,
            _ => Payload::Other,
        };
        let prefix = self.prefix(slot, label, content);
        let enclosed = content == Payload::Other && S::open(self, prefix)?;
        match head.token {
            Token::Record(keys) => {
                return S::begin_preserved_record(self, prefix, head.variant, original.at(0), keys);
            }
            Token::Text(text) => S::put_text(self, prefix, text.encoding, text.bytes),
            // `copy` has followed any reference, and a target is never another reference.
            Token::Null | Token::Reference { .. } => self.out.byte(S::NULL),
            Token::Omitted(marker) => self.out.byte(marker),
            Token::Number(_, bytes) => self.out.put(bytes),
            Token::Bytes(bytes) => {
                S::begin_bytes(&mut self.out, Self::length(bytes.len())?).and_then(|()| self.out.put(bytes))
            }
            Token::List(items) | Token::Map(items) => {
                let (is_map, types) = (matches!(head.token, Token::Map(_)), items.types_at.map(|at| original.at(at)));
                S::begin_collection(self, Collection::Preserved { is_map, types }, Self::length(items.len)?)
            }
        }
        .map(|()| enclosed)
    }
}
