//! The reader's position among the fields of one object.

/// Packed into two words, so that it is passed in registers.
#[derive(Clone, Copy)]
pub(super) struct FieldCursor {
    /// High half: the id that the next delta counts from. Low half: [`PENDING`] and [`TAKEN`].
    last: u64,
    /// High half: the section's index plus 1 if its unknown fields are preserved, else 0.
    /// Low half: the bytes that the fast path has read, which the input has yet to advance by.
    section_and_passed: u64,
}

/// Makes a saved cursor non-zero.
const PENDING: u64 = 1;
/// The field with that id was decoded, not skipped, so meeting the id again is an error.
const TAKEN: u64 = 2;

impl FieldCursor {
    /// The start of a section, whose index is given if its unknown fields are preserved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start(preserved_as: Option<u32>) -> Self {
        Self { last: 0, section_and_passed: preserved_as.map_or(0, |section| u64::from(section) + 1) << 32 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at(self, id: u32, taken: bool) -> Self {
        Self { last: u64::from(id) << 32 | if taken { TAKEN } else { 0 }, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn after(self, passed: u32) -> Self {
        Self { section_and_passed: self.section_and_passed | u64::from(passed), ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn id(self) -> u32 {
        (self.last >> 32) as u32
    }

    pub(super) fn has_taken(self, id: u32) -> bool {
        self.last & TAKEN != 0 && self.id() == id
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn passed(self) -> usize {
        self.section_and_passed as u32 as usize
    }

    pub(super) fn preserved_as(self) -> Option<u32> {
        ((self.section_and_passed >> 32) as u32).checked_sub(1)
    }

    /// The cursor as a non-zero word, saved when an expected field is absent.
    #[inline]
    pub(super) fn to_pending(self) -> u64 {
        self.last | PENDING
    }

    /// Restores the position that [`Self::to_pending`] saved; 0 means that none was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn or_pending(self, pending_id: u64) -> Self {
        if pending_id == 0 { self } else { Self { last: pending_id, ..self } }
    }
}
