//! The tokens of a body: counts, choices, pointers and back-references.

use super::layout::read_tag;
use crate::{
    buffer::Input,
    error::{Error, Result, error},
    shape::TypeTag,
};

// An open value (one that carries its own schema) begins with one of these two varints, or with
// 1 more than the distance back to an earlier header.
pub(super) const OPEN_NULL: u64 = 0;
pub(super) const OPEN_HEADER: u64 = 1;

/// The header of an open value.
pub(super) struct OpenHeader<'de> {
    /// Where it is written in full, which may be in an earlier value.
    pub at: usize,
    pub tag: TypeTag<'de>,
    pub schema: &'de [u8],
    /// The encoded tag and schema.
    pub bytes: &'de [u8],
}

/// A shared pointer: the object's number, and whether its body follows.
#[derive(Clone, Copy)]
pub(super) struct ObjectRef {
    pub id: u64,
    pub defines: bool,
}

impl ObjectRef {
    pub(super) fn word(self) -> u64 {
        self.id << 1 | u64::from(!self.defines)
    }
}

impl<'de> Input<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count(&mut self) -> Result<usize> {
        self.leb128().map(|count| usize::try_from(count).unwrap_or(usize::MAX))
    }

    /// Whether an `Option` has a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn presence(&mut self) -> Result<bool> {
        match self.byte()? {
            byte @ (0 | 1) => Ok(byte == 1),
            byte => Err(no_presence(byte, self.position() - 1)),
        }
    }

    #[inline]
    pub(super) fn pointer(&mut self) -> Result<ObjectRef> {
        self.leb128().map(|word| ObjectRef { id: word >> 1, defines: word & 1 == 0 })
    }

    /// The index of a variant or case; `None` if an open value follows instead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn choice(&mut self, count: usize, open: bool) -> Result<Option<usize>> {
        let index = self.count()?;
        if index < count {
            Ok(Some(index))
        } else if open && index == count {
            Ok(None)
        } else {
            Err(no_choice(index, count))
        }
    }

    /// Reads the id of an entry in an unknown slot. Ids must ascend and must not be declared by the
    /// writer's section, since a second value for one field would be dropped silently.
    pub(super) fn unknown_id(&mut self, last: &mut Option<u32>, declares: impl FnOnce(u32) -> bool) -> Result<u32> {
        let start = self.position();
        let id = u32::try_from(self.leb128()?).map_err(|_| error!(Malformed, "a field id passes 32 bits"))?;
        if last.replace(id) >= Some(id) || declares(id) {
            return Err(error!(Malformed, "field {id} is repeated or out of order").at(start));
        }
        Ok(id)
    }

    /// Follows the back-reference at `start`. Returns the original string's offset, a cursor at its
    /// text, and its length.
    pub(super) fn repeated_str(&self, start: usize, distance: usize) -> Result<(usize, Self, usize)> {
        let mut earlier = self.before(start, distance)?;
        let at = earlier.position();
        match earlier.count()? {
            word if word & 1 == 0 && word >> 1 <= start.saturating_sub(earlier.position()) => {
                Ok((at, earlier, word >> 1))
            }
            _ => Err(error!(Malformed, "a repeated string does not lead to a string").at(start)),
        }
    }

    /// Reads the header of an open value, or `None` for null.
    pub(super) fn open_header(&mut self) -> Result<Option<OpenHeader<'de>>> {
        let start = self.position();
        match self.leb128()? {
            OPEN_NULL => Ok(None),
            OPEN_HEADER => self.full_header(start).map(Some),
            word => {
                let mut earlier = self.before(start, usize::try_from(word - 1).unwrap_or(usize::MAX))?;
                let at = earlier.position();
                if earlier.leb128()? != OPEN_HEADER {
                    return Err(error!(Malformed, "a repeated schema does not lead to a schema").at(start));
                }
                earlier.full_header(at).map(Some)
            }
        }
    }

    fn full_header(&mut self, at: usize) -> Result<OpenHeader<'de>> {
        let rest = self.rest();
        let (tag, schema) = (read_tag(self)?, self.leb128_prefixed()?);
        Ok(OpenHeader { at, tag, schema, bytes: &rest[..rest.len() - self.remaining()] })
    }

    fn before(&self, start: usize, distance: usize) -> Result<Self> {
        let at = start.checked_sub(distance).filter(|_| distance > 0);
        at.map(|at| self.moved_to(at))
            .ok_or_else(|| error!(Malformed, "a reference leads {distance} bytes back, where nothing is").at(start))
    }
}

#[cold]
#[inline(never)]
fn no_presence(byte: u8, at: usize) -> Error {
    error!(Malformed, "an Option begins with 0 or 1, not {byte}").at(at)
}

#[cold]
#[inline(never)]
fn no_choice(index: usize, count: usize) -> Error {
    error!(Malformed, "the writer's enum has {count} variants, and none at index {index}")
}
