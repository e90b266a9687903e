//! Reads and writes structs.

use alloc::boxed::Box;

use crate::{
    Encode, Sealed, UnknownFields,
    buffer::{Compact, Filled, Place, in_place},
    codec::{
        Absent, DecodeFields, EncodeFields, FastWriter, FieldSink, ReadState, Reader, Writer,
        large::{HUGE, OnHeap, is_large},
        only_if,
    },
    error::{Result, or_return},
    shape::{Absence, Field, Record, Section},
};

/// A struct with sections of its own, which can therefore be a base.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a base",
    note = "a base is a struct that derives `Polywire` without `transparent` or `via`"
)]
pub trait Fields {
    /// Its descriptor.
    const RECORD: &'static Record;
}

/// One of a record's own sections, and its fields as an array that generated code destructures.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn section_of<const N: usize>(record: &'static Record, index: usize) -> (&'static Section, &'static [Field; N]) {
    let section = &record.sections[index];
    (section, section.fields.first_chunk().expect("the derive lists each field once in its descriptor and in code"))
}

/// Writes a struct.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_record<T: Fields + EncodeFields + ?Sized, W: Writer>(
    value: &T,
    writer: &mut W,
    slot: W::Slot,
) -> Result<()> {
    or_return!(writer.state().depth.enter());
    let outer = if size_of_val(value) > HUGE { begin_huge_record(writer, size_of_val(value)) } else { None };
    or_return!(writer.record(slot, T::RECORD, value));
    if size_of_val(value) > HUGE {
        end_huge_record(writer, outer);
    }
    writer.state().depth.leave();
    Ok(())
}

fn begin_huge_record<W: Writer>(writer: &mut W, size: usize) -> Option<(u32, usize)> {
    writer.meter()?.stack.begin_huge_record(size)
}

fn end_huge_record<W: Writer>(writer: &mut W, outer: Option<(u32, usize)>) {
    if let Some(meter) = writer.meter() {
        meter.stack.end_huge_record(outer);
    }
}

/// Writes a struct through the fast path.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_fast_record<T: EncodeFields + ?Sized, W: FastWriter>(value: &T, writer: &mut W, step: u32) {
    writer.open(step);
    // This sink cannot fail, and a struct with a `SizeBound` has no attribute that can.
    _ = value.encode_fields(&mut FastFields { writer, id: 0 }, None);
    writer.close();
}

struct FastFields<'a, W> {
    writer: &'a mut W,
    id: u32,
}

impl<W> Sealed for FastFields<'_, W> {}

impl<'v, W: FastWriter> FieldSink<'v> for FastFields<'_, W> {
    const OMITS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, _: Option<&'v UnknownFields>) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        value.encode_fast(self.writer, field.id.wrapping_sub(core::mem::replace(&mut self.id, field.id)));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact_field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.field(field, Compact::of(value))
    }
}

/// Reads a struct.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_record<'de, T: Fields + DecodeFields<'de>, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<T> {
    in_place(|place| decode_record_into(reader, slot, place))
}

/// Reads a struct into its place. Not inlined, so that each struct's field code is compiled once for each
/// format.
pub fn decode_record_into<'de, 'p, T: Fields + DecodeFields<'de>, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    place: Place<'p, T>,
) -> Result<Filled<'p>> {
    if const { is_large::<T>() } {
        only_if!(is_large::<T>(), decode_large_into::<T, R>, reader, slot, place)
    } else {
        or_return!(reader.state().budget.depth.enter());
        let filled = place.take(reader.record(slot, T::RECORD));
        reader.state().budget.depth.leave();
        filled
    }
}

fn decode_large_into<'de, 'p, T: Fields + DecodeFields<'de>, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    place: Place<'p, T>,
) -> Result<Filled<'p>> {
    Ok(place.fill_from(or_return!(decode_record_on_heap(reader, slot))))
}

/// Reads a large struct.
pub fn decode_record_on_heap<'de, T: Fields + DecodeFields<'de>, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
) -> Result<Box<T>> {
    reader.state().budget.depth.enter()?;
    let value = reader.record(slot, T::RECORD);
    reader.state().budget.depth.leave();
    OnHeap::into_box(value)
}

/// A large struct whose fields are all absent.
#[cold]
pub fn absent_record_on_heap<'de, T: DecodeFields<'de>>(state: &mut ReadState) -> Result<Box<T>> {
    OnHeap::into_box(OnHeap::decode_fields(&mut Absent(state), None))
}

/// A struct whose fields are all absent.
#[cold]
pub fn absent_record<'de, T: DecodeFields<'de>>(state: &mut ReadState) -> Result<T> {
    T::decode_fields(&mut Absent(state), None)
}

/// Whether [`absent_record`] would give this value.
#[inline]
pub fn is_empty_record<T: EncodeFields + ?Sized>(value: &T) -> bool {
    value.check_empty(|| {
        let mut sink = AllEmpty(true);
        value.encode_fields(&mut sink, None).is_ok() && sink.0
    })
}

struct AllEmpty(bool);

impl Sealed for AllEmpty {}

impl<'v> FieldSink<'v> for AllEmpty {
    const OMITS: bool = true;

    #[inline]
    fn section(&mut self, _: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        self.0 &= unknown.is_none_or(UnknownFields::is_empty);
        Ok(())
    }

    #[inline]
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.0 = self.0 && field.absence == Absence::Empty && !field.omit_none && value.is_empty_value();
        Ok(())
    }
}

/// Implements the codec traits for a type that has `Fields`, `EncodeFields` and `DecodeFields`.
macro_rules! record_codec {
    ([$($param:ident),*] $type:ty, $shape:expr) => {
        impl<$($param: $crate::shape::Describe),*> $crate::shape::Describe for $type {
            const SHAPE: &'static $crate::shape::Shape = &$shape;
            const BORROWS: bool = false $(|| $param::BORROWS)*;
        }

        impl<$($param: $crate::Encode),*> $crate::Encode for $type {
            #[inline]
            fn encode<W: $crate::codec::Writer>(&self, writer: &mut W, slot: W::Slot) -> $crate::Result<()> {
                $crate::codec::derived::encode_record(self, writer, slot)
            }

            #[inline]
            fn is_empty_value(&self) -> bool {
                $crate::codec::derived::is_empty_record(self)
            }
        }

        impl<'de, $($param: $crate::Decode<'de>),*> $crate::Decode<'de> for $type {
            #[inline]
            fn decode<R: $crate::codec::Reader<'de>>(reader: &mut R, slot: R::Slot) -> $crate::Result<Self> {
                $crate::codec::derived::decode_record(reader, slot)
            }

            #[inline]
            fn decode_over<R: $crate::codec::Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> $crate::Result<()> {
                $crate::codec::reuse::record_over(old, reader, slot)
            }

            fn absent(state: &mut $crate::codec::ReadState) -> $crate::Result<Self> {
                $crate::codec::derived::absent_record(state)
            }

            fn decode_on_heap<R: $crate::codec::Reader<'de>>(reader: &mut R, slot: R::Slot) -> $crate::Result<alloc::boxed::Box<Self>> {
                $crate::codec::derived::decode_record_on_heap(reader, slot)
            }

            fn absent_on_heap(state: &mut $crate::codec::ReadState) -> $crate::Result<alloc::boxed::Box<Self>> {
                $crate::codec::derived::absent_record_on_heap(state)
            }
        }
    };
}
pub(crate) use record_codec;
