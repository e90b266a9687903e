//! What generated code calls to read a struct or an enum over an old one.

use super::{clear, fill_from_heap, loan, reuses};
use crate::{
    Decode, UnknownFields,
    codec::{
        AbsentFn, DecodeCases, DecodeFields, DecodeVariants, FieldSource, ReadState, Reader,
        derived::{Cases, Fields, Optional, Present, Variants, read, read_or},
        large::{OnHeap, guard_field, guard_read, guard_state, is_large},
    },
    error::{Result, or_return},
    shape::{Field, Record},
};

/// Reads a struct. Not inlined, so that its fields' code is compiled once for each format.
pub fn record_over<'de, T: Fields + DecodeFields<'de>, R: Reader<'de>>(
    old: &mut T,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    or_return!(reader.state().budget.depth.enter());
    let result = loan::record(old, reader, slot);
    reader.state().budget.depth.leave();
    result
}

/// References to the fields of a record, by ascending id, as a tree of pairs. The derive writes one where it can,
/// since that compiles much faster than a statement for each field.
pub trait FieldTree<'de> {
    /// The number of fields.
    const LEN: usize;

    /// Reads them; `fields` begins with their descriptors.
    fn read<S: FieldSource<'de>>(self, source: &mut S, fields: &'static [Field]) -> Result<()>;
}

impl<'de, T: Decode<'de>> FieldTree<'de> for &mut T {
    const LEN: usize = 1;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<S: FieldSource<'de>>(self, source: &mut S, fields: &'static [Field]) -> Result<()> {
        field_over(self, source, &fields[0])
    }
}

impl<'de, A: FieldTree<'de>, B: FieldTree<'de>> FieldTree<'de> for (A, B) {
    const LEN: usize = A::LEN + B::LEN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<S: FieldSource<'de>>(self, source: &mut S, fields: &'static [Field]) -> Result<()> {
        or_return!(self.0.read(source, fields));
        self.1.read(source, &fields[A::LEN..])
    }
}

/// Reads a record of one section, whose fields have no attribute that bears on reading.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fields_over<'de, F: FieldTree<'de>, S: FieldSource<'de>>(
    old: F,
    source: &mut S,
    record: &'static Record,
    inherited: Option<&mut UnknownFields>,
) -> Result<()> {
    let section = &record.sections[0];
    or_return!(source.section(section, inherited.is_some()));
    or_return!(old.read(source, section.fields));
    source.end_section(inherited)
}

/// Reads a field, or makes its type's empty value if it is absent.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn field_over<'de, T: Decode<'de>, S: FieldSource<'de>>(
    old: &mut T,
    source: &mut S,
    field: &'static Field,
) -> Result<()> {
    if const { reuses::<T>() } {
        loan::field(old, source, field)
    } else {
        *old = or_return!(T::decode_field(source, field));
        Ok(())
    }
}

/// Reads a field, or calls `absent` if it is absent.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn field_over_or<'de, T: Decode<'de>, S: FieldSource<'de>>(
    old: &mut T,
    source: &mut S,
    field: &'static Field,
    absent: AbsentFn<T>,
) -> Result<()> {
    if const { !reuses::<T>() } {
        read_or(source, field, absent).map(|new| *old = new)
    } else if or_return!(loan::present(old, source, field, true)) {
        Ok(())
    } else {
        reset(old, source.state(), absent)
    }
}

/// Reads a field with `was`, and says whether it is there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn present_over<'de, T: Decode<'de>, S: FieldSource<'de>>(
    old: &mut T,
    source: &mut S,
    field: &'static Field,
) -> Result<bool> {
    if const { reuses::<T>() } {
        loan::present(old, source, field, false)
    } else {
        read(source, field).map(|Present(new)| new.map(|new| *old = new).is_some())
    }
}

/// Reads a field with `omit_none`.
#[inline]
pub fn some_field_over<'de, T: Optional<Inner: Decode<'de>>, S: FieldSource<'de>>(
    old: &mut T,
    source: &mut S,
    field: &'static Field,
) -> Result<()> {
    let old = old.as_option_mut();
    if !S::OMITS {
        return field_over(old, source, field);
    }
    match old {
        Some(inner) if const { reuses::<T::Inner>() } => {
            if !loan::present(inner, source, field, false)? {
                return clear(old, source.state());
            }
            Ok(())
        }
        _ if const { is_large::<T::Inner>() } => {
            let Present::<OnHeap<_>>(new) = read(source, field)?;
            fill_from_heap(old, new, source.state())
        }
        _ => read(source, field).map(|Present(new)| *old = new),
    }
}

/// Sets a field that is not read, or is absent, to what `make` gives.
#[inline]
pub fn reset<T>(old: &mut T, state: &mut ReadState, make: AbsentFn<T>) -> Result<()> {
    guard_state::<T, _>(state, |state| make(state).map(|new| *old = new))
}

/// Reads an enum.
pub fn variant_over<'de, T: Variants + DecodeVariants<'de>, R: Reader<'de>>(
    old: &mut T,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    if T::NESTS {
        or_return!(reader.state().budget.depth.enter());
    }
    let other = loan::variant(old, reader, slot);
    if T::NESTS {
        reader.state().budget.depth.leave();
    }
    let Some(original) = or_return!(other) else { return Ok(()) };
    guard_read::<T, _, _>(reader, |_| T::other(original).map(|new| *old = new))
}

/// Reads the variant at `index`: over the old one if that is the same.
#[inline]
pub(super) fn variant_or_replace<'de, T: Variants + DecodeVariants<'de>, S: FieldSource<'de>>(
    old: &mut T,
    index: usize,
    source: &mut S,
) -> Result<()> {
    if or_return!(T::decode_variant_over(old, index, source), |error| error.in_field(T::ENUM.variants[index].name)) {
        return Ok(());
    }
    guard_field::<T, _, _>(source, |source| T::decode_variant(index, source).map(|new| *old = new))
}

/// The result of a variant or case that was read over the old one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn same_variant(result: Result<()>) -> Result<bool> {
    result.map(|()| true)
}

/// Reads a `polymorphic` enum.
pub fn cases_over<'de, T: Cases + DecodeCases<'de>, R: Reader<'de>>(
    old: &mut T,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    let Some(original) = loan::case(old, reader, slot)? else { return Ok(()) };
    guard_read::<T, _, _>(reader, |_| T::other(original).map(|new| *old = new))
}

/// Reads the case at `index`: over the old one if that is the same.
#[inline]
pub(super) fn case_or_replace<'de, T: DecodeCases<'de>, R: Reader<'de>>(
    old: &mut T,
    index: usize,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    if T::decode_case_over(old, index, reader, slot)? {
        return Ok(());
    }
    guard_read::<T, _, _>(reader, |reader| T::decode_case(index, reader, slot).map(|new| *old = new))
}

/// Reads the payload of a case.
#[inline]
pub fn payload_over<'de, T: Cases, P: Decode<'de>, R: Reader<'de>>(
    old: &mut P,
    name: &'static str,
    reader: &mut R,
    slot: R::Slot,
) -> Result<()> {
    loan::payload::<T, P, R>(old, reader, slot).map_err(|error| error.in_field(name))
}

/// Reads the value that a compact type stands for.
#[inline]
pub fn compact_over<'de, T: Decode<'de>, R: Reader<'de>>(old: &mut T, reader: &mut R, slot: R::Slot) -> Result<()> {
    loan::compact(old, reader, slot)
}
