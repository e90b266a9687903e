//! Enums, plain and polymorphic.

use alloc::boxed::Box;

use crate::{
    Decode, Encode, UnknownFields,
    buffer::Compact,
    codec::{
        Absent, DecodeCases, DecodeVariants, EncodeFields, ReadState, Reader, Writer, is_null_value,
        large::{OnHeap, check_stack, is_large, unbox},
        only_if,
    },
    error::{Error, Result, error, or_return},
    scalar::{Kind, Number},
    shape::{Enum, Polymorphic},
};

/// An enum that is not polymorphic.
pub trait Variants {
    /// Its descriptor.
    const ENUM: &'static Enum;

    /// Whether a value counts as a level of nesting.
    const NESTS: bool = !Self::ENUM.is_fieldless();
}

/// A `polymorphic` enum.
pub trait Cases {
    /// Its descriptor.
    const CASES: &'static Polymorphic;
}

/// Writes the variant at `index`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_variant<T: Variants + EncodeFields, W: Writer>(
    value: &T,
    index: usize,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    if T::NESTS {
        or_return!(writer.state().depth.enter());
    }
    or_return!(writer.variant(slot, T::ENUM, index, value), |error| error.in_field(T::ENUM.variants[index].name));
    if T::NESTS {
        writer.state().depth.leave();
    }
    Ok(())
}

/// Reads an enum.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_variant<'de, T: Variants + DecodeVariants<'de>, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
) -> Result<T> {
    if const { is_large::<T>() } {
        unbox(only_if!(is_large::<T>(), decode_variant_on_heap::<T, R>, reader, slot))
    } else {
        read_variant::<T, T, R>(reader, slot)
    }
}

/// Reads a large enum.
pub fn decode_variant_on_heap<'de, T: Variants + DecodeVariants<'de>, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
) -> Result<Box<T>> {
    check_stack::<T>(&reader.state().budget.depth)?;
    OnHeap::into_box(read_variant::<T, _, R>(reader, slot))
}

/// Reads the enum `T` as a `V`, which is `T` or `OnHeap<T>`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_variant<'de, T: Variants, V: DecodeVariants<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<V> {
    if T::NESTS {
        or_return!(reader.state().budget.depth.enter());
    }
    let value = reader.variant(slot, T::ENUM);
    if T::NESTS {
        reader.state().budget.depth.leave();
    }
    value
}

/// Runs the code of one variant in a frame of its own, so that a level of recursion does not hold the
/// locals of every variant. An optimised build inlines it, unless the enum has `MANY` variants.
///
/// `run` takes its arguments rather than capturing them, since each closure's captures would take
/// room in the caller's frame.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn variant_frame<const MANY: bool, A, B, T>(
    a: A,
    b: &mut B,
    run: impl FnOnce(A, &mut B) -> Result<T>,
) -> Result<T> {
    if const { (MANY || is_large::<T>()) && !cfg!(debug_assertions) } { separate_frame(a, b, run) } else { run(a, b) }
}

#[inline(never)]
fn separate_frame<A, B, T>(a: A, b: &mut B, run: impl FnOnce(A, &mut B) -> Result<T>) -> Result<T> {
    run(a, b)
}

/// Reads a variant's fields in a [`variant_frame`], and adds its name to the path of an error.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn in_variant<const MANY: bool, S, T>(
    name: &'static str,
    source: &mut S,
    read: impl FnOnce(&mut S) -> Result<T>,
) -> Result<T> {
    if const { (MANY || is_large::<T>()) && !cfg!(debug_assertions) } {
        separate_frame(name, source, |name, source| read(source).map_err(|error| error.in_field(name)))
    } else {
        read(source).map_err(|error| error.in_field(name))
    }
}

/// Reads an enum from a block of integers.
#[cold]
pub fn variant_from_number<'de, T: Variants + DecodeVariants<'de>>(number: Number, state: &mut ReadState) -> Result<T> {
    let id = number.convert(Kind::I32)? as i32;
    match T::ENUM.index_of(id as u32) {
        Some(index) => T::decode_variant(index, &mut Absent(state)),
        None => Err(error!(UnknownVariant, "unknown variant {id}")),
    }
}

/// Writes an `other` variant that holds the original.
pub fn encode_other_variant<T: Variants, W: Writer>(
    original: &UnknownFields,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    writer.unknown_variant(slot, T::ENUM, original.variant().ok_or_else(nothing_preserved)?)
}

/// Writes an `other` case that holds the original.
pub fn encode_other_case<T: Cases, W: Writer>(original: &UnknownFields, writer: &mut W, slot: W::Slot) -> Result<()> {
    writer.unknown_case(slot, T::CASES, original.variant().ok_or_else(nothing_preserved)?)
}

fn nothing_preserved() -> Error {
    error!(UnknownVariant, "the `other` variant holds no variant to write back")
}

/// The error of writing a unit `other` variant that has no id.
#[cold]
pub fn unwritable_variant(name: &str) -> Error {
    error!(
        UnknownVariant,
        "`{name}` stands for a variant that was dropped; give it an id, or an `UnknownFields` to keep the original"
    )
}

/// The error of an index that no variant has.
#[cold]
pub fn no_such_variant() -> Error {
    error!(UnknownVariant, "the enum has no such variant")
}

/// Writes the payload of the case at `index`.
#[inline]
pub fn encode_case<T: Cases, P: Encode + ?Sized, W: Writer>(
    index: usize,
    payload: &P,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    T::CASES
        .check_distinct(index)
        .and_then(|()| check_has_type(payload))
        .and_then(|()| {
            if const { W::COMPACTS && T::CASES.compact } {
                writer.case(slot, T::CASES, index, Compact::of(payload))
            } else {
                writer.case(slot, T::CASES, index, payload)
            }
        })
        .map_err(|error| error.in_field(T::CASES.cases[index].name))
}

/// Refuses a null `Value` where a type must be written.
#[inline]
pub(crate) fn check_has_type<T: Encode + ?Sized>(value: &T) -> Result<()> {
    if is_null_value(value) {
        return Err(error!(Unsupported, "a null `Value` has no type, and would read back as absent; use an `Option`"));
    }
    Ok(())
}

/// Reads a `polymorphic` enum.
#[inline]
pub fn decode_cases<'de, T: Cases + DecodeCases<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<T> {
    reader.case(slot, T::CASES)
}

/// Reads the payload of a case.
#[inline]
pub fn decode_payload<'de, T: Cases, P: Decode<'de>, R: Reader<'de>>(
    name: &'static str,
    reader: &mut R,
    slot: R::Slot,
) -> Result<P> {
    if const { is_large::<P>() } {
        unbox(OnHeap::into_box(read_payload::<T, _, R>(reader, slot)).map_err(|error| error.in_field(name)))
    } else {
        read_payload::<T, P, R>(reader, slot).map_err(|error| error.in_field(name))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_payload<'de, T: Cases, P: Decode<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<P> {
    if const { R::COMPACTS && T::CASES.compact } {
        reader.payload(slot).map(|Compact(payload)| payload)
    } else {
        reader.payload(slot)
    }
}
