//! Finds a record's fields in whatever order they come, and moves through its input once.

use super::MarkerReader;
use crate::{
    Decode, UnknownFields,
    buffer::{Filled, Place},
    codec::AbsentFn,
    error::{Result, error},
    format::marker::{Emit, Keys, Provenance},
    shape::Shape,
    unknown::UnknownField,
};

/// A position among the fields of one record. Between calls, the input is just past the last field seen.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    keys: Keys,
    ended: bool,
    /// Whether a field has ever been set aside.
    has_passed: bool,
    /// Where this record's entries begin in [`MarkerReader::passed`].
    passed_from: usize,
    preserved_mark: usize,
    /// The section that preserves unknown fields, if one does.
    unknown_section: Option<u32>,
}

/// Classifies a field that is met while looking for another.
pub(crate) enum Skipped {
    /// A field of the type, to be read later. It has its shape if that is needed to skip it.
    Known(Option<&'static Shape>),
    Unknown,
}

/// Where a field's value is; the input stands there unless it is absent.
#[derive(Clone, Copy)]
pub(crate) enum Found {
    Absent,
    Next,
    Earlier { resume_at: usize },
}

impl Cursor {
    pub(crate) const UNOPENED: Self = Self {
        keys: Keys::new(None, 0),
        ended: false,
        has_passed: false,
        passed_from: 0,
        preserved_mark: 0,
        unknown_section: None,
    };

    #[inline]
    pub(crate) fn new<S: Emit>(reader: &MarkerReader<'_, S>, keys: Keys, unknown_section: Option<u32>) -> Self {
        Self {
            keys,
            ended: false,
            has_passed: false,
            passed_from: reader.passed.len(),
            preserved_mark: reader.state.preserved_mark(),
            unknown_section,
        }
    }

    /// Moves to the value of the field with this key; with none, to the end of the record.
    #[inline]
    pub(crate) fn find<S: Emit>(
        &mut self,
        reader: &mut MarkerReader<'_, S>,
        wanted: Option<u32>,
        classify: impl Fn(&mut MarkerReader<'_, S>, u32) -> Result<Skipped>,
    ) -> Result<Found> {
        if let Some(index) = wanted.and_then(|key| self.passed(reader, key)) {
            let (resume_at, (_, at)) = (reader.input.position(), reader.passed.swap_remove(index));
            reader.seek(at);
            return Ok(Found::Earlier { resume_at });
        }
        while !self.ended {
            let start = reader.input.position();
            match S::next_key(&mut reader.input, &mut self.keys)? {
                None => self.ended = true,
                key if key == wanted => return Ok(Found::Next),
                Some(key) => classify(reader, key)
                    .and_then(|skipped| self.pass(reader, key, skipped))
                    .map_err(|error| error.at(start))?,
            }
        }
        Ok(Found::Absent)
    }

    /// [`Self::find`] for a record that has exactly the type's fields, so that the position of each is known.
    /// Nothing is searched: from the first field set aside on, each has an entry in `passed`, in order.
    #[cfg(feature = "acbinary")]
    #[inline]
    pub(crate) fn find_at<S: Emit>(&mut self, reader: &mut MarkerReader<'_, S>, position: usize) -> Result<Found> {
        if position == self.keys.read && !self.has_passed {
            self.keys.read += 1;
            return Ok(Found::Next);
        }
        self.find_out_of_order(reader, position)
    }

    #[cfg(feature = "acbinary")]
    #[inline(never)]
    fn find_out_of_order<S: Emit>(&mut self, reader: &mut MarkerReader<'_, S>, position: usize) -> Result<Found> {
        if let Some(back @ 1..) = self.keys.read.checked_sub(position) {
            let resume_at = reader.input.position();
            reader.seek(reader.passed[reader.passed.len() - back].1);
            return Ok(Found::Earlier { resume_at });
        }
        self.has_passed = true;
        loop {
            let at = reader.input.position();
            reader.passed.push((0, at));
            self.keys.read += 1;
            if self.keys.read > position {
                return Ok(Found::Next);
            }
            reader.pass(None).map_err(|error| error.at(at))?;
        }
    }

    /// Ends a record whose fields were all found by [`Self::find_at`].
    #[cfg(feature = "acbinary")]
    #[inline]
    pub(crate) fn forget<S: Emit>(&self, reader: &mut MarkerReader<'_, S>) {
        if self.has_passed {
            reader.passed.truncate(self.passed_from);
        }
    }

    /// Undoes a [`Self::find`], so that a later one finds the field again.
    #[cfg(feature = "acbinary")]
    pub(crate) fn put_back<S: Emit>(&mut self, reader: &mut MarkerReader<'_, S>, key: u32, found: Found) -> Result<()> {
        match found {
            Found::Absent => Ok(()),
            Found::Next => self.pass(reader, key, Skipped::Known(None)),
            Found::Earlier { resume_at } => {
                reader.passed.push((key, reader.input.position()));
                reader.seek(resume_at);
                Ok(())
            }
        }
    }

    /// Whether no field has been set aside, so that the wanted one can only lie ahead.
    #[inline]
    pub(crate) fn is_in_order<S: Emit>(&self, reader: &MarkerReader<'_, S>) -> bool {
        !self.ended && (!self.has_passed || reader.passed.len() == self.passed_from)
    }

    #[inline]
    fn passed<S: Emit>(&self, reader: &MarkerReader<'_, S>, key: u32) -> Option<usize> {
        reader.passed[self.passed_from..].iter().position(|entry| entry.0 == key).map(|index| self.passed_from + index)
    }

    #[inline(never)]
    fn pass<S: Emit>(&mut self, reader: &mut MarkerReader<'_, S>, key: u32, skipped: Skipped) -> Result<()> {
        let at = reader.input.position();
        match (skipped, self.unknown_section) {
            (Skipped::Known(_), _) if self.passed(reader, key).is_some() => return Err(repeated(at)),
            (Skipped::Known(shape), _) => {
                reader.passed.push((key, at));
                self.has_passed = true;
                return reader.pass(shape);
            }
            (Skipped::Unknown, Some(section)) => {
                let provenance =
                    Provenance { position: self.keys.read.saturating_sub(1) as u32, owner: self.keys.owner };
                let raw = reader.preserve_at(at, provenance.pack())?;
                reader.state.keep(UnknownField { section, id: key, raw })?;
            }
            (Skipped::Unknown, None) => {}
        }
        reader.pass(None)
    }

    /// Gives the unknown fields to their owner, once the cursor is at the end.
    #[inline]
    pub(crate) fn hand_over<S: Emit>(&self, reader: &mut MarkerReader<'_, S>, owner: Option<&mut UnknownFields>) {
        if self.unknown_section.is_some() {
            reader.state.hand_over(self.preserved_mark, owner.unwrap_or(&mut UnknownFields::new()));
        }
    }

    /// Call once every field has been read: one that is still set aside occurred twice.
    #[inline]
    pub(crate) fn finish<S: Emit>(&self, reader: &MarkerReader<'_, S>) -> Result<()> {
        let left = if self.has_passed { reader.passed.get(self.passed_from) } else { None };
        left.map_or(Ok(()), |&(_, at)| Err(repeated(at)))
    }
}

impl<'de, S: Emit> MarkerReader<'de, S> {
    /// Reads the field that a cursor has looked for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn found<'p, T: Decode<'de>>(
        &mut self,
        found: Found,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        if let Found::Absent = found {
            return place.take(absent(&mut self.state)).map_err(|error| error.at(self.input.position()));
        }
        let filled = self.next_value(absent, place);
        if let Found::Earlier { resume_at } = found {
            self.seek(resume_at);
        }
        filled
    }
}

#[cold]
fn repeated(at: usize) -> crate::Error {
    error!(Malformed, "a field is repeated").at(at)
}
