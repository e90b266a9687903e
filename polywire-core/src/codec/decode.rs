use alloc::boxed::Box;

use super::{
    FastReader, FieldSource, ReadState, Reader,
    large::{OnHeap, boxed, check_stack, is_large, unbox},
    only_if,
    reuse::{replace, replace_by_absent},
};
use crate::{
    buffer::{Filled, Place},
    error::{Error, ErrorKind, Result, error},
    limits::Budget,
    scalar::Number,
    shape::{Describe, Field},
};

/// A type that every format can read, borrowing from input that lives for `'de`.
///
/// Derive it with `#[derive(Polywire)]`. For a type from another crate, or for bytes of your own
/// making, write an [`Adapter`](crate::Adapter). Do not implement it by hand: its methods are
/// hidden and may change.
///
/// ```
/// use polywire::{Decode, Result};
///
/// fn body<'de, T: Decode<'de>>(packet: &'de [u8]) -> Result<T> {
///     polywire::from_slice(&packet[1..])
/// }
///
/// assert_eq!(body::<&str>(&[1, 0x40, 0x05, b'h', b'i'])?, "hi");
/// # Ok::<(), polywire::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded by Polywire",
    note = "if the type is your own, derive `Polywire` for it",
    note = "if not, give the field `with = polywire::with::Text` (for `Display + FromStr`) or `with = polywire::with::Serde` (feature `serde`)",
    note = "or give the field an `Adapter` of your own, or `skip`"
)]
pub trait Decode<'de>: Describe + Sized {
    /// Whether the type implements [`Self::from_text`], the fast path for short strings.
    #[doc(hidden)]
    const TEXT: bool = false;
    /// The size of its items if the type implements [`Self::from_items`], the fast path for short lists.
    #[doc(hidden)]
    const ITEM_WIDTH: usize = 0;

    /// Reads the value in the slot. The format has already followed references, and has handled null unless
    /// the type is nullable.
    #[doc(hidden)]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self>;

    /// [`Self::decode`] straight into its final location, which saves a move.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_in_place<'p, R: Reader<'de>>(
        reader: &mut R,
        slot: R::Slot,
        place: Place<'p, Self>,
    ) -> Result<Filled<'p>> {
        place.take(Self::decode(reader, slot))
    }

    /// Reads a field, or makes the empty value if the field is absent.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_field<S: FieldSource<'de>>(source: &mut S, field: &'static Field) -> Result<Self> {
        if const { is_large::<Self>() } {
            only_if!(is_large::<Self>(), large_field::<Self, S>, source, field)
        } else if S::NAMES_FIELDS {
            source.field(field, Self::absent)
        } else {
            source.named_field(field, Self::absent)
        }
    }

    /// [`Self::decode`] for a large type. One that can be built without passing through the stack
    /// overrides this and [`Self::absent_on_heap`].
    #[doc(hidden)]
    fn decode_on_heap<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<Self>> {
        check_stack::<Self>(&reader.state().budget.depth)?;
        boxed(|| Self::decode(reader, slot))
    }

    /// [`Self::absent`] for a large type.
    #[doc(hidden)]
    fn absent_on_heap(state: &mut ReadState) -> Result<Box<Self>> {
        check_stack::<Self>(&state.budget.depth)?;
        boxed(|| Self::absent(state))
    }

    /// [`Self::decode_field`] for a large type, or a field of one.
    #[doc(hidden)]
    fn decode_field_on_heap<S: FieldSource<'de>>(source: &mut S, field: &'static Field) -> Result<Box<Self>> {
        OnHeap::into_box(source.named_field(field, OnHeap::absent))
    }

    /// Converts a string, or null if `None`. Returning `None` falls back to [`Self::decode`], which reports
    /// any error.
    #[doc(hidden)]
    #[inline]
    fn from_text(_text: Option<&'de str>, _: &mut Budget) -> Option<Self> {
        None
    }

    /// Copies a block of `Pod` items, and charges for them. `None` falls back as for [`Self::from_text`].
    #[doc(hidden)]
    #[inline]
    fn from_items(_bytes: &'de [u8], _: &mut Budget) -> Option<Self> {
        None
    }

    /// Reads through the fast path; `None` falls back to [`Self::decode`]. Called only for a type with a
    /// `SIZE_BOUND`.
    #[doc(hidden)]
    #[inline]
    fn decode_fast<R: FastReader>(_reader: &mut R, _step: u32) -> Option<Self> {
        None
    }

    /// The empty value, or `MissingField`.
    #[doc(hidden)]
    fn absent(_: &mut ReadState) -> Result<Self> {
        Err(missing())
    }

    /// Converts one item of a block of scalars that was written as another type.
    #[doc(hidden)]
    fn from_number(number: Number, _: &mut ReadState) -> Result<Self> {
        Err(not_a_number(Self::SHAPE.name, number))
    }

    /// [`Self::decode`] over an old value. A type that can reuse that value's memory overrides this and the next three.
    #[doc(hidden)]
    #[inline]
    fn decode_over<R: Reader<'de>>(old: &mut Self, reader: &mut R, slot: R::Slot) -> Result<()> {
        replace(old, reader, slot)
    }

    /// [`Self::from_text`] over an old value.
    #[doc(hidden)]
    #[inline]
    fn text_over(old: &mut Self, text: Option<&'de str>, budget: &mut Budget) -> Option<()> {
        Self::from_text(text, budget).map(|new| *old = new)
    }

    /// [`Self::from_items`] over an old value.
    #[doc(hidden)]
    #[inline]
    fn items_over(old: &mut Self, bytes: &'de [u8], budget: &mut Budget) -> Option<()> {
        Self::from_items(bytes, budget).map(|new| *old = new)
    }

    /// [`Self::absent`] over an old value.
    #[doc(hidden)]
    fn absent_over(old: &mut Self, state: &mut ReadState) -> Result<()> {
        replace_by_absent(old, state)
    }

    /// Replaces the content of a cell that was shared while still empty, which closes a cycle.
    #[doc(hidden)]
    fn refill(&self, _content: Self) -> Result<()> {
        Err(Error::fixed(ErrorKind::Cycle, "only a cell can be filled in"))
    }
}

/// A [`Decode`] that borrows nothing, and so outlives its input. Every such type has it.
///
/// Outside a derived type a `Cow<'static, str>` borrows, and the compiler says that `Decode` "is not general enough".
/// Wrap the type that holds it in a `transparent` struct, which has the same bytes.
///
/// ```
/// use polywire::{DecodeOwned, Result};
///
/// fn consume<T: DecodeOwned>(message: Vec<u8>) -> Result<T> {
///     polywire::from_slice(&message)
/// }
///
/// assert_eq!(consume::<String>(vec![0x40, 0x05, b'h', b'i'])?, "hi");
/// # Ok::<(), polywire::Error>(())
/// ```
pub trait DecodeOwned: for<'de> Decode<'de> {}

impl<T: for<'de> Decode<'de>> DecodeOwned for T {}

#[cfg_attr(not(debug_assertions), inline(always))]
fn large_field<'de, T: Decode<'de>, S: FieldSource<'de>>(source: &mut S, field: &'static Field) -> Result<T> {
    unbox(T::decode_field_on_heap(source, field))
}

#[cold]
pub(crate) fn missing() -> Error {
    Error::fixed(ErrorKind::MissingField, "the value is absent or null, and its type has no empty value")
}

#[cold]
pub(crate) fn not_a_number(expected: &str, found: Number) -> Error {
    error!(TypeMismatch, "expected {expected}, found {}", found.kind.name())
}
