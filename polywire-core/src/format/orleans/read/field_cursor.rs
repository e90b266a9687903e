//! Where a cursor stands among the fields of an object.

/// Two words, so that it is passed in registers.
#[derive(Clone, Copy)]
pub(super) struct FieldCursor {
    /// The id that the next delta counts from in the high half, over [`ASTRAY`] and [`TAKEN`].
    last: u64,
    /// In the high half, 1 more than the section to keep unknown fields under, or 0. In the low
    /// half, the bytes that were read the fast path and that the input has yet to move past.
    section_and_passed: u64,
}

const ASTRAY: u64 = 1;
/// The type has read the field with that id.
const TAKEN: u64 = 2;

impl FieldCursor {
    /// The start of a section, whose index is given if its unknown fields are kept.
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

    /// Itself as a word that is never 0, to remember when the type moves on and the data does not.
    #[inline]
    pub(super) fn astray(self) -> u64 {
        self.last | ASTRAY
    }

    /// Where the cursor really stands, given 0 or [`Self::astray`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn unless(self, astray: u64) -> Self {
        if astray == 0 { self } else { Self { last: astray, ..self } }
    }
}
