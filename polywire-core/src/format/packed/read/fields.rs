//! The fields of a record whose layout has changed. Both sides list them by ascending id.

use super::{
    super::layout::{self, NodeId, OPEN},
    ResolvingReader,
    indirection::{ChangedPlace, Indirection, erase},
};
use crate::{
    Decode, Sealed, UnknownFields,
    buffer::{Compact, Filled, Place, in_place},
    codec::{AbsentFn, FieldSource, ReadState, Reader, derived::Present},
    error::{Error, Result, error, or_return},
    shape::{Describe, Field, Former, Record, Section},
    unknown::UnknownField,
};

pub(super) struct Fields<'g, 'a, 'de> {
    reader: &'g mut ResolvingReader<'a, 'de>,
    sections: &'a [layout::Section],
    /// The writer's fields of this section that are still to come.
    ahead: &'a [(u32, NodeId)],
    /// The number of sections begun.
    begun: usize,
    /// Where this section's unknown fields begin among the preserved ones, if the type keeps them.
    preserved_mark: Option<usize>,
    /// How many of the type's fields were found in the writer's unknown slot.
    deferred: usize,
}

impl<'g, 'a, 'de> Fields<'g, 'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(
        reader: &'g mut ResolvingReader<'a, 'de>,
        sections: &'a [layout::Section],
        own: &Record,
    ) -> Result<Self> {
        if sections.len() != own.section_count() {
            return Err(section_mismatch(sections.len(), own.section_count()));
        }
        Ok(Self { reader, sections, ahead: &[], begun: 0, preserved_mark: None, deferred: 0 })
    }

    #[inline(never)]
    fn field_into<'p, T: Decode<'de>>(
        &mut self,
        field: &'static Field,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        if or_return!(self.takes_same::<T>(field)) {
            return Ok(or_return!(self.reader.exact.value_into(place), |error| error.in_field(field.name)));
        }
        self.changed(field, erase(place, absent))
    }

    /// [`Self::field_into`] in a `compact` type. A changed field is read by the writer's nodes, as in any other.
    #[inline(never)]
    fn compact_field_into<'p, T: Decode<'de>>(
        &mut self,
        field: &'static Field,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        if or_return!(self.takes_same::<Compact<T>>(field)) {
            return Ok(or_return!(self.reader.exact.value_into(place.compact()), |error| error.in_field(field.name)));
        }
        self.changed(field, erase(place, absent))
    }

    /// Moves on to the field, and past it in the writer's list if that has it with the layout of a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn takes_same<T: Describe>(&mut self, field: &Field) -> Result<bool> {
        if self.ahead.first().is_some_and(|next| next.0 < field.id) {
            or_return!(self.pass_dropped(field));
        }
        match self.ahead {
            [(id, node), rest @ ..] if *id == field.id && self.reader.is_same::<T>(*node) => {
                self.ahead = rest;
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    #[cold]
    #[inline(never)]
    fn pass_dropped(&mut self, next: &Field) -> Result<()> {
        self.pass_below(next.id.into()).map_err(|error| error.in_field(next.name))
    }

    /// Reads a field whose layout has changed, or that the writer's type lacks: from its unknown slot, or as absent.
    #[inline(never)]
    fn changed<'p>(&mut self, field: &Field, place: ChangedPlace<'_, 'p, 'de>) -> Result<Filled<'p>> {
        let filled = match self.ahead {
            [(id, node), rest @ ..] if *id == field.id => {
                self.ahead = rest;
                self.reader.changed(*node, place)
            }
            _ => match self.deferred_at(field.id) {
                Some(at) => self.reader.follow(Indirection::OpenAt(at), place),
                None => place.absent(&mut self.reader.exact.state),
            },
        };
        Ok(or_return!(filled, |error| error.in_field(field.name)))
    }

    /// The offset of a field in the writer's unknown slot.
    fn deferred_at(&self, id: u32) -> Option<usize> {
        let entries = &self.reader.exact.slow_path.as_ref()?.deferred;
        entries.iter().rev().take(self.deferred).find(|entry| entry.0 == id).map(|entry| entry.1)
    }

    #[inline(never)]
    fn any_section(&mut self, own: &'static Section, keep: bool) -> Result<()> {
        let section = self.sections.get(self.begun).ok_or_else(|| section_mismatch(self.begun, self.begun + 1))?;
        self.preserved_mark = keep.then(|| self.reader.exact.state.preserved_mark());
        self.deferred =
            if section.has_unknown_slot { self.reader.unknown_slot(section, own, self.begun, keep)? } else { 0 };
        (self.ahead, self.begun) = (&section.fields, self.begun + 1);
        Ok(())
    }

    /// Passes over the writer's fields below an id.
    #[inline]
    fn pass_below(&mut self, id: u64) -> Result<()> {
        while let Some((&(unknown, node), rest)) = self.ahead.split_first().filter(|(field, _)| u64::from(field.0) < id)
        {
            match self.preserved_mark {
                Some(_) => self.reader.keep(self.begun - 1, unknown, node)?,
                None => self.reader.skip(node)?,
            }
            self.ahead = rest;
        }
        Ok(())
    }
}

#[cold]
fn section_mismatch(written: usize, own: usize) -> Error {
    error!(SectionMismatch, "the data has {written} sections and the type has {own}")
}

impl<'de> ResolvingReader<'_, 'de> {
    #[inline(never)]
    fn keep(&mut self, section: usize, id: u32, node: NodeId) -> Result<()> {
        let raw = self.capture(node)?;
        self.exact.state.keep(UnknownField { section: section as u32, id, raw })
    }

    /// Reads the writer's unknown slot. Fields that the type declares are deferred, and counted.
    #[inline(never)]
    fn unknown_slot(&mut self, written: &layout::Section, own: &Section, index: usize, keep: bool) -> Result<usize> {
        let (mut deferred, mut last) = (0, None);
        for _ in 0..self.exact.input.count()? {
            let id = self.exact.input.unknown_id(&mut last, |id| written.declares(id))?;
            let known = own.reads(id);
            if known {
                let at = self.exact.input.position();
                self.exact.slow_path.get_or_insert_default().deferred.push((id, at));
                deferred += 1;
            }
            if keep && !known { self.keep(index, id, OPEN) } else { self.skip(OPEN) }?;
        }
        Ok(deferred)
    }
}

impl Sealed for Fields<'_, '_, '_> {}

impl<'de> FieldSource<'de> for Fields<'_, '_, 'de> {
    const OMITS: bool = false;
    const NAMES_FIELDS: bool = true;

    fn state(&mut self) -> &mut ReadState {
        &mut self.reader.exact.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, own: &'static Section, keep: bool) -> Result<()> {
        match self.sections.get(self.begun) {
            Some(section) if !keep && !section.has_unknown_slot => {
                (self.ahead, self.begun) = (&section.fields, self.begun + 1);
                (self.preserved_mark, self.deferred) = (None, 0);
                Ok(())
            }
            _ => self.any_section(own, keep),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.field_into(field, absent, place))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact_field<T: Decode<'de>>(&mut self, field: &'static Field, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.compact_field_into(field, absent, place))
    }

    fn former<T: Decode<'de>>(&mut self, former: &'static Former) -> Result<Option<T>> {
        self.field(&former.field, Present::absent).map(|Present(value)| value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        if self.ahead.is_empty() && self.deferred == 0 && unknown.is_none() {
            Ok(())
        } else {
            self.end_any_section(unknown)
        }
    }
}

impl Fields<'_, '_, '_> {
    #[inline(never)]
    fn end_any_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        self.pass_below(u64::MAX)?;
        let exact = &mut *self.reader.exact;
        if let (1.., Some(slow_path)) = (self.deferred, &mut *exact.slow_path) {
            slow_path.deferred.truncate(slow_path.deferred.len().saturating_sub(self.deferred));
        }
        if let (Some(mark), Some(unknown)) = (self.preserved_mark, unknown) {
            exact.state.hand_over(mark, unknown);
        }
        Ok(())
    }
}
