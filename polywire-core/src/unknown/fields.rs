use alloc::vec::Vec;
use core::fmt;

use super::Raw;

/// What a message held that this version of a type does not know, preserved to be written back.
///
/// Mark a field of this type `#[field(unknown)]`, or hold one in an `other` variant. It is written
/// only in the format that it was read from. While it is not empty it may keep a copy of its whole
/// message alive.
///
/// ```
/// use polywire::{Polywire, UnknownFields};
///
/// #[derive(Polywire)]
/// struct Old {
///     #[field(0)] count: u32,
///     #[field(unknown)] rest: UnknownFields,
/// }
///
/// #[derive(Polywire, Debug, PartialEq)]
/// struct New {
///     #[field(0)] count: u32,
///     #[field(1)] note: String,
/// }
///
/// let mut old: Old = polywire::from_slice(&polywire::to_vec(&New { count: 1, note: "kept".into() })?)?;
/// old.count += 1;
/// let new: New = polywire::from_slice(&polywire::to_vec(&old)?)?;
/// assert_eq!(new, New { count: 2, note: "kept".into() });
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnknownFields {
    /// By ascending section and id.
    fields: Vec<UnknownField>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct UnknownField {
    /// Counted from the topmost base.
    pub section: u32,
    /// The field's id, or whatever else the format knows a field by.
    pub id: u32,
    pub raw: Raw,
}

/// The `section` of an entry that is a whole unknown variant. Its `id` is `NO_ID` if it has none.
const VARIANT: u32 = u32::MAX;
const NO_ID: u32 = u32::MAX;

impl UnknownFields {
    /// Holds nothing, and does not allocate.
    ///
    /// ```
    /// use polywire::{Polywire, UnknownFields};
    ///
    /// #[derive(Polywire)]
    /// struct Old {
    ///     #[field(unknown)] rest: UnknownFields,
    /// }
    ///
    /// assert_eq!(polywire::to_vec(&Old { rest: UnknownFields::new() })?, [0x20, 0xE0]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub const fn new() -> Self {
        Self { fields: Vec::new() }
    }

    /// The number of fields held; an unknown variant counts as one.
    ///
    /// ```
    /// use polywire::{Polywire, UnknownFields};
    ///
    /// #[derive(Polywire)]
    /// struct Old {
    ///     #[field(unknown)] rest: UnknownFields,
    /// }
    ///
    /// let old: Old = polywire::from_slice(&polywire::to_vec(&(1, "two"))?)?;
    /// assert_eq!(old.rest.len(), 2);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn len(&self) -> usize {
        self.fields.len()
    }

    /// Whether it holds nothing.
    ///
    /// ```
    /// assert!(polywire::UnknownFields::new().is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    /// Drops what it holds, which lets the value be written in another format.
    ///
    /// ```
    /// use polywire::{Polywire, UnknownFields};
    ///
    /// #[derive(Polywire)]
    /// struct Old {
    ///     #[field(unknown)] rest: UnknownFields,
    /// }
    ///
    /// let mut old: Old = polywire::from_slice(&[0x20, 0x00, 0x15, 0xE0])?;
    /// old.rest.clear();
    /// assert_eq!(polywire::to_vec(&old)?, [0x20, 0xE0]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn clear(&mut self) {
        self.fields.clear();
    }

    /// The id of the unknown variant that it holds, if it holds one.
    ///
    /// ```
    /// use polywire::{Polywire, UnknownFields};
    ///
    /// #[derive(Polywire)]
    /// enum Status {
    ///     #[schema(0)] Open,
    ///     #[schema(other)] Other(UnknownFields),
    /// }
    ///
    /// let status: Status = polywire::from_slice(&[0x00, 0x15])?;
    /// assert!(matches!(status, Status::Other(kept) if kept.variant_id() == Some(5)));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn variant_id(&self) -> Option<u32> {
        self.fields.first().filter(|field| field.section == VARIANT && field.id != NO_ID).map(|field| field.id)
    }

    pub(crate) fn of_variant(id: Option<u32>, raw: Raw) -> Self {
        Self { fields: alloc::vec![UnknownField { section: VARIANT, id: id.unwrap_or(NO_ID), raw }] }
    }

    pub(crate) fn variant(&self) -> Option<&Raw> {
        self.fields.first().filter(|field| field.section == VARIANT).map(|field| &field.raw)
    }

    pub(crate) fn all(&self) -> &[UnknownField] {
        &self.fields
    }

    /// The fields of one section, by ascending id.
    #[inline]
    pub(crate) fn section(unknown: Option<&Self>, section: u32) -> &[UnknownField] {
        let fields = unknown.map_or(&[][..], Self::all);
        &fields[fields.partition_point(|field| field.section < section)
            ..fields.partition_point(|field| field.section <= section)]
    }

    pub(crate) fn extend(&mut self, fields: impl ExactSizeIterator<Item = UnknownField>) {
        // The memory charged for these fields does not cover growth by doubling.
        self.fields.reserve_exact(fields.len());
        self.fields.extend(fields);
        self.fields.sort_by_key(|field| (field.section, field.id));
    }
}

impl fmt::Debug for UnknownFields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("UnknownFields ")?;
        f.debug_list().entries(self.fields.iter().map(|field| field.id)).finish()
    }
}
