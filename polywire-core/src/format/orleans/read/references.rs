//! Resolves object and type numbers. A reference is decoded by decoding its target's bytes again.

use alloc::{sync::Arc, vec::Vec};

use smallvec::SmallVec;

use super::{
    super::{NAME, VTABLE, wire::*},
    OrleansReader, Slot,
};
use crate::{
    error::Result,
    format::common::replay::{Replays, ResumePoint},
    shape::{Shape, TypeTag},
    unknown::{Raw, Source},
};

/// The offsets of fields by object number, scanned only as far as references have needed.
#[derive(Default)]
pub(super) struct ObjectIndex {
    scan: Scan,
    /// The offset of each field's header, by number less one.
    fields: Vec<usize>,
    replays: Replays,
    /// The payload offset of each preserved value.
    preserved: Vec<usize>,
}

/// The offsets of type names by type number, scanned only as far as headers have needed.
#[derive(Default)]
pub(super) struct TypeNames {
    scan: Scan,
    offsets: SmallVec<[usize; 16]>,
}

impl<'de> OrleansReader<'de> {
    /// If the slot is a reference, moves the input to its target. Returns the slot to read and where to
    /// resume afterwards, or `None` for a null if `shape` is not nullable.
    #[inline(never)]
    pub(super) fn follow(&mut self, slot: Slot, shape: &'static Shape) -> Result<Option<(Slot, Option<ResumePoint>)>> {
        if slot.wire() != REFERENCE {
            return Ok(Some((slot, None)));
        }
        let mut after = self.input;
        let number = varint::read_u32(&mut after)?;
        let nullable = shape.is_nullable();
        if number == 0 && nullable {
            return Ok(Some((slot, None)));
        }
        let target = if number == 0 { None } else { Some(self.locate(number)?) };
        let Some((header, payload)) = target.filter(|(header, _)| nullable || header.tag & WIRE != REFERENCE) else {
            self.input = after;
            return Ok(None);
        };

        let replays = &mut self.numbering.get_or_insert_default().replays;
        let resume_point = replays.begin(shape, after.position(), payload.position(), &mut self.state)?;
        self.input = payload;
        let typed = if header.tag & TYPE == 0 { slot } else { Slot::of(header) };
        let slot = Slot { tag: header.tag & WIRE | typed.tag & TYPE | Slot::REPLAYED, type_at: typed.type_at };
        Ok(Some((slot, Some(resume_point))))
    }

    #[inline(never)]
    pub(super) fn resume_after_reference(&mut self, resume_point: Option<ResumePoint>) -> Result<()> {
        let Some(resume_point) = resume_point else { return Ok(()) };
        self.numbering.get_or_insert_default().replays.end(resume_point, &mut self.input, &mut self.state.budget)
    }

    /// Finds the field with this number among those before the input's position.
    fn locate(&mut self, number: u32) -> Result<(Header, crate::buffer::Input<'de>)> {
        let (numbering, limit) = (self.numbering.get_or_insert_default(), self.input.position());
        while numbering.fields.len() < number as usize {
            let (start, _) =
                numbering.scan.next(self.input.all(), limit)?.ok_or_else(|| Directory::dangling(number))?;
            self.state.budget.charge(2 * size_of::<usize>())?;
            numbering.fields.push(start);
        }
        let start = Some(numbering.fields[number as usize - 1])
            .filter(|&start| start < limit)
            .ok_or_else(|| Directory::dangling(number))?;
        Directory::target(number, self.input.moved_to(start))
    }

    pub(super) fn tag_of(&mut self, slot: Slot) -> Result<TypeTag<'de>> {
        let (names, message) = (&mut self.type_names, self.input.all());
        let info = TypeInfo::resolve(slot.tag, self.input.moved_to(slot.type_at), |index| {
            while names.offsets.len() <= index {
                match names.scan.next(message, slot.type_at)? {
                    Some((_, header)) if header.tag & TYPE == ENCODED => names.offsets.push(header.type_at),
                    Some(_) => {}
                    None => break,
                }
            }
            Ok(names.offsets.get(index).copied())
        })?;
        if let TypeInfo::Encoded { name, .. } = info {
            // A two-byte type number can repeat a name of any length, so charge for matching it.
            self.state.budget.charge(name.len())?;
        }
        info.into_tag()
    }

    /// Preserves the next value without consuming it.
    pub(super) fn preserve(&mut self, slot: Slot) -> Result<Raw> {
        let (source, at) = (self.source()?, self.input.position());
        self.state.budget.charge(size_of::<usize>())?;
        self.numbering.get_or_insert_default().preserved.push(at);
        Ok(Raw { source, at, detail: (slot.type_at as u64) << 8 | u64::from(slot.tag) })
    }

    /// Records which `Rc` or `Arc` each object was decoded into, so that preserved references to it are
    /// written back as references. Only objects that preserved values can reach are linked, because a link
    /// is a `Weak` and makes `Rc::get_mut` fail.
    #[inline(never)]
    pub(super) fn link_preserved(&mut self) -> Result<()> {
        let preserved = self.numbering.as_ref().map_or(&[][..], |numbering| &numbering.preserved);
        if preserved.is_empty() || self.state.object_count() == 0 {
            return Ok(());
        }
        let tables = self.state.tables();
        let Some(source) = &tables.source else { return Ok(()) };
        let directory: &Directory = source.index_for(NAME)?;
        let reached = directory.reached_from(preserved, self.input)?;
        source.link(|| tables.objects.links(|key| reached[directory.index_at(key as usize)]));
        Ok(())
    }

    /// The copy of the message that preserved values point into.
    fn source(&mut self) -> Result<Arc<Source>> {
        if let Some(source) = &self.state.tables().source {
            return Ok(source.clone());
        }
        let directory = Directory::of(self.input.all(), &mut self.state.budget)?;
        let source = self.state.copy_input(&VTABLE, &self.input.all()[..directory.len], directory)?;
        Ok(self.state.tables().source.insert(source).clone())
    }
}
