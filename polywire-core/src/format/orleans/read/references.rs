//! Following references and type numbers. A reference is read by reading its target again.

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

/// The fields that references have asked about so far.
#[derive(Default)]
pub(super) struct Numbering {
    scan: Scan,
    /// The offset of each field's header, by number less one.
    fields: Vec<usize>,
    replays: Replays,
    /// The payload offset of each value that was kept.
    preserved: Vec<usize>,
}

/// The encoded types that type numbers have asked about so far.
#[derive(Default)]
pub(super) struct TypeNames {
    scan: Scan,
    offsets: SmallVec<[usize; 16]>,
}

impl<'de> OrleansReader<'de> {
    /// Moves to the target if the slot is a reference, and returns the slot to read there. `None`
    /// is a null that the shape cannot hold.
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
    pub(super) fn come_back(&mut self, resume_point: Option<ResumePoint>) -> Result<()> {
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
            // Two bytes can stand for a name of any length, and matching it is work.
            self.state.budget.charge(name.len())?;
        }
        info.into_tag()
    }

    /// Keeps the value that comes next, and leaves it unread.
    pub(super) fn keep_place(&mut self, slot: Slot) -> Result<Raw> {
        let (source, at) = (self.source()?, self.input.position());
        self.state.budget.charge(size_of::<usize>())?;
        self.numbering.get_or_insert_default().preserved.push(at);
        Ok(Raw { source, at, detail: (slot.type_at as u64) << 8 | u64::from(slot.tag) })
    }

    /// Links the shared objects that kept values can lead to, and no others: a link is a `Weak`,
    /// which stands in the way of `Rc::get_mut`.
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

    /// The copy of the message that kept values point into.
    fn source(&mut self) -> Result<Arc<Source>> {
        if let Some(source) = &self.state.tables().source {
            return Ok(source.clone());
        }
        let directory = Directory::of(self.input.all(), &mut self.state.budget)?;
        let source = self.state.copy_input(&VTABLE, &self.input.all()[..directory.len], directory)?;
        Ok(self.state.tables().source.insert(source).clone())
    }
}
