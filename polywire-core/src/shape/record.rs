//! The descriptors of structs and enums.

use super::{Describe, ShapeFn};

/// The fields of a struct, a tuple or a variant.
pub struct Record {
    /// How it evolves.
    pub style: Style,
    /// The base type, whose sections come first.
    pub base: Option<&'static Record>,
    /// Its own sections: at least one, except in a unit variant.
    pub sections: &'static [Section],
    /// Retired field ids, as inclusive ranges.
    pub reserved: &'static [(u32, u32)],
    /// Whether the struct, or the variant's enum, has `in_order`.
    pub in_order: bool,
    /// Whether it has `compact`, which covers its own sections.
    pub compact: bool,
}

/// How a record or enum evolves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Fields are found by id.
    Keyed,
    /// Fields never change, so formats may leave out ids and tables. Ids follow declared order.
    Positional,
    /// A positional type of the standard library, such as a tuple, with no header of any kind.
    Tuple,
}

/// One level of a record, with ids of its own.
pub struct Section {
    /// By ascending id.
    pub fields: &'static [Field],
    /// Whether an `UnknownFields` of the type that declares the section covers it.
    pub keeps_unknown: bool,
    /// What its fields' `was` attributes read. Those of one field are in the order listed.
    pub former: &'static [Former],
}

/// A field of an earlier version, which is read in place of a current one and never written.
pub struct Former {
    /// The id of the current field.
    pub of: u32,
    /// The old id, wire name and type, with the Rust name of the current field.
    pub field: Field,
    /// How its value becomes that of the current field.
    pub conversion: Conversion,
}

/// How the value of a [`Former`] field is converted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    /// It has the current field's type.
    None,
    /// By `TryFrom`.
    TryFrom,
    /// By the function in `convert`.
    Function,
}

/// One field.
#[derive(Clone, Copy)]
pub struct Field {
    /// Its id within the section.
    pub id: u32,
    /// Its place among the section's fields in declared order.
    pub declared: u32,
    /// The Rust name.
    pub name: &'static str,
    /// The name in formats that match by name.
    pub wire_name: &'static str,
    /// What its absence means.
    pub absence: Absence,
    /// The expression of `default = ...` as it is spelled, or nothing.
    pub default: &'static str,
    /// Whether it is left out when its absence reads back as the same value.
    pub omit_default: bool,
    /// Whether it is an `Option` that is left out or written bare.
    pub omit_none: bool,
    /// Whether it is a sequence written as one block.
    pub dense: bool,
    /// Its type.
    pub shape: ShapeFn,
}

/// What an absent field reads as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// The type's empty value, if it has one.
    Empty,
    /// An error.
    Required,
    /// A value that the field's attribute gives.
    Default,
}

/// The variants of an enum.
pub struct Enum {
    /// The style of every variant. `Tuple` marks `Result`: `Err` is variant 0 with field 2, and
    /// `Ok` is variant 1 with field 1.
    pub style: Style,
    /// Every variant that has an id, by ascending id.
    pub variants: &'static [Variant],
    /// The index of the variant that an absent value reads as.
    pub default: Option<usize>,
    /// What becomes of an unknown variant.
    pub other: Other,
    /// The id of the `other` variant, if it has one.
    pub other_id: Option<u32>,
    /// Retired variant ids, as inclusive ranges.
    pub reserved: &'static [(u32, u32)],
}

/// One variant.
pub struct Variant {
    /// Its id, at most `i32::MAX`.
    pub id: u32,
    /// The Rust name.
    pub name: &'static str,
    /// The name that `by_name` hashes.
    pub wire_name: &'static str,
    /// Its fields; a unit variant has no sections.
    pub record: Record,
}

/// What an enum makes of a variant or type that it does not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Other {
    /// An error.
    Refuses,
    /// A unit variant.
    Drops,
    /// A variant that holds the original.
    Keeps,
}

/// The types of a `polymorphic` enum.
pub struct Polymorphic {
    /// In declared order, without `other`.
    pub cases: &'static [Case],
    /// The index of the case that is written and read with no type.
    pub default: Option<usize>,
    /// What becomes of an unknown type.
    pub other: Other,
    /// Whether it has `compact`, which covers the payloads.
    pub compact: bool,
}

/// One variant of a `polymorphic` enum.
pub struct Case {
    /// The Rust name of the variant.
    pub name: &'static str,
    /// Its payload.
    pub shape: ShapeFn,
}

impl Record {
    /// A record of the given sections, with no base and nothing reserved.
    pub const fn new(style: Style, sections: &'static [Section]) -> Self {
        Self { style, base: None, sections, reserved: &[], in_order: false, compact: false }
    }

    /// The number of sections, the base's included.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn section_count(&self) -> usize {
        // Not recursive, so that it inlines and folds.
        let (mut record, mut count) = (self, self.sections.len());
        while let Some(base) = record.base {
            (record, count) = (base, count + base.sections.len());
        }
        count
    }

    /// The section at `index`, counting from the topmost base.
    pub const fn section(&self, index: usize) -> &'static Section {
        match self.base {
            Some(base) if index < base.section_count() => base.section(index),
            Some(base) => &self.sections[index - base.section_count()],
            None => &self.sections[index],
        }
    }

    /// Whether an `UnknownFields` covers the section at `index`: its own type's or a subtype's.
    pub const fn keeps_unknown(&self, index: usize) -> bool {
        match self.base {
            Some(base) if index < base.section_count() => self.sections[0].keeps_unknown || base.keeps_unknown(index),
            _ => self.section(index).keeps_unknown,
        }
    }
}

impl Section {
    /// A section that drops unknown fields.
    pub const fn new(fields: &'static [Field]) -> Self {
        Self { fields, keeps_unknown: false, former: &[] }
    }

    /// Whether one of its fields has this id.
    #[inline]
    pub(crate) fn declares(&self, id: u32) -> bool {
        self.fields.binary_search_by_key(&id, |field| field.id).is_ok()
    }

    /// Whether a field with this id is known to a reader: declared, or named by `was`.
    #[inline]
    pub(crate) fn reads(&self, id: u32) -> bool {
        self.declares(id) || self.former.iter().any(|former| former.field.id == id)
    }
}

impl Field {
    /// A field of type `T` with no further attributes.
    pub const fn new<T: Describe + ?Sized>(id: u32, declared: u32, name: &'static str) -> Self {
        Self::of(T::SHAPE_FN, id, declared, name)
    }

    /// [`Self::new`] for the derive. Naming the field's type only through `ShapeFn` makes the compiler report
    /// a missing codec once.
    pub const fn of(shape: ShapeFn, id: u32, declared: u32, name: &'static str) -> Self {
        Self {
            id,
            declared,
            name,
            wire_name: name,
            absence: Absence::Empty,
            default: "",
            omit_default: false,
            omit_none: false,
            dense: false,
            shape,
        }
    }
}

impl Variant {
    /// Whether it has no fields on the wire.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_unit(&self) -> bool {
        self.record.sections.is_empty()
    }
}

impl Enum {
    /// Whether every variant is a unit variant.
    #[inline]
    pub const fn is_fieldless(&self) -> bool {
        let mut index = 0;
        while index < self.variants.len() && self.variants[index].is_unit() {
            index += 1;
        }
        index == self.variants.len()
    }

    /// The index of the variant with this id.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn index_of(&self, id: u32) -> Option<usize> {
        let (first, last) = (self.variants.first()?.id, self.variants.last()?.id);
        // Ids mostly have no gaps, and then this folds to one comparison.
        if last.wrapping_sub(first) as usize == self.variants.len() - 1 {
            return Some(id.wrapping_sub(first) as usize).filter(|&index| index < self.variants.len());
        }
        self.variants.binary_search_by_key(&id, |variant| variant.id).ok()
    }

    /// The id of the variant at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn id_of(&self, index: usize) -> u32 {
        match self.variants {
            [first, .., last] if last.id.wrapping_sub(first.id) as usize == self.variants.len() - 1 => {
                first.id + index as u32
            }
            variants => variants[index].id,
        }
    }
}
