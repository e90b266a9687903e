//! Reads and writes one field according to its attributes.

use crate::{
    Adapter, Decode, Encode,
    codec::{
        AbsentFn, Detached, FastReader, FieldSink, FieldSource, ReadState, Reader, is_null_value,
        large::{OnHeap, is_large, unbox},
        same_value,
    },
    error::{Error, ErrorKind, Result, error},
    limits::Budget,
    shape::{Absence, Describe, Field, Shape, SizeBound},
};

/// Writes a field.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write<'v, T: Encode + ?Sized, S: FieldSink<'v>>(sink: &mut S, field: &'static Field, value: &T) -> Result<()> {
    match sink.field(field, value) {
        Ok(()) => Ok(()),
        Err(error) => Err(error.in_field(field.name)),
    }
}

/// Writes a field under `omit_defaults`, when it has no `default` and is not `required`.
#[inline]
pub fn write_unless_empty<'v, T: Encode + ?Sized, S: FieldSink<'v>>(
    sink: &mut S,
    field: &'static Field,
    value: &T,
) -> Result<()> {
    if S::OMITS && value.is_empty_value() { sink.omit(field) } else { write(sink, field, value) }
}

/// Writes a field with a `default` under `omit_defaults`.
#[inline]
pub fn write_unless_equal<'v, T: Encode + ?Sized, S: FieldSink<'v>>(
    sink: &mut S,
    field: &'static Field,
    value: &T,
    default: &T,
) -> Result<()> {
    if S::OMITS && same_value(value, default) { sink.omit(field) } else { write(sink, field, value) }
}

/// The type of a field with `omit_none`.
#[diagnostic::on_unimplemented(
    message = "`omit_none` needs an `Option`, and `{Self}` is none",
    note = "remove `omit_none`, or make the field an `Option`"
)]
pub trait Optional: Sized {
    /// What `Some` holds.
    type Inner;

    /// Something for the check in generated code to name.
    const CHECK: () = ();

    /// Views it as an `Option`.
    fn as_option(&self) -> &Option<Self::Inner>;
    /// The same, to change it.
    fn as_option_mut(&mut self) -> &mut Option<Self::Inner>;
    /// Makes it from an `Option`.
    fn from_option(option: Option<Self::Inner>) -> Self;
}

impl<T> Optional for Option<T> {
    type Inner = T;

    #[inline]
    fn as_option(&self) -> &Self {
        self
    }

    #[inline]
    fn as_option_mut(&mut self) -> &mut Self {
        self
    }

    #[inline]
    fn from_option(option: Self) -> Self {
        option
    }
}

/// Refuses `Some(Value::NULL)`, which has the same bytes as `None`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check_some<T: Encode>(value: &T) -> Result<()> {
    if is_null_value(value) {
        return Err(error!(Unsupported, "`Some(Value::NULL)` would read back as `None`; a `Value` needs no `Option`"));
    }
    Ok(())
}

/// Writes a field with `omit_none`.
#[inline]
pub fn write_some<'v, T: Optional<Inner: Encode>, S: FieldSink<'v>>(
    sink: &mut S,
    field: &'static Field,
    value: &T,
) -> Result<()> {
    match value.as_option() {
        Some(inner) if S::OMITS => check_some(inner).and_then(|()| write(sink, field, inner)),
        None if S::OMITS => sink.omit(field),
        option => write(sink, field, option),
    }
}

/// Reads a field, or makes its type's empty value if it is absent.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read<'de, T: Decode<'de>, S: FieldSource<'de>>(source: &mut S, field: &'static Field) -> Result<T> {
    T::decode_field(source, field)
}

/// Reads a field, or calls `absent` if it is absent.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_or<'de, T: Decode<'de>, S: FieldSource<'de>>(
    source: &mut S,
    field: &'static Field,
    absent: AbsentFn<T>,
) -> Result<T> {
    if const { is_large::<T>() } { read_large_or(source, field, absent) } else { source.named_field(field, absent) }
}

fn read_large_or<'de, T: Decode<'de>, S: FieldSource<'de>>(
    source: &mut S,
    field: &'static Field,
    absent: AbsentFn<T>,
) -> Result<T> {
    // The format must raise a missing field's error itself, to give it an offset.
    let or = if field.absence == Absence::Required { required } else { Present::absent };
    match source.named_field::<Present<OnHeap<T>>>(field, or)?.0 {
        Some(OnHeap(value)) => unbox(Ok(value)),
        None => absent(source.state()),
    }
}

/// The `absent` of a `required` field.
#[cold]
pub fn required<T>(_: &mut ReadState) -> Result<T> {
    Err(Error::fixed(ErrorKind::MissingField, "the field is required, but absent or null"))
}

/// Reads a field with `omit_none`.
#[inline]
pub fn read_some<'de, T: Optional<Inner: Decode<'de>>, S: FieldSource<'de>>(
    source: &mut S,
    field: &'static Field,
) -> Result<T> {
    if S::OMITS { read(source, field).map(|Present(option)| option) } else { read(source, field) }.map(T::from_option)
}

/// Converts a field that has both `omit_none` and `with`, for [`write_some`].
#[inline]
pub fn wire_of<'a, A: Adapter<'a, T>, T>(field: &'static Field, value: &'a T) -> Result<A::Wire> {
    A::to_wire(value).map_err(|error| error.in_field(field.name))
}

/// Reads a field that has both `omit_none` and `with`.
#[inline]
pub fn read_some_with<'de, A, T, S: FieldSource<'de>>(source: &mut S, field: &'static Field) -> Result<T>
where
    A: Adapter<'de, T, Wire: Optional<Inner: Decode<'de>>>,
{
    A::from_wire(read_some(source, field)?).map_err(|error| error.in_field(field.name))
}

/// A `T` that is `None` when absent.
pub(crate) struct Present<T>(pub Option<T>);

impl<T: Describe> Describe for Present<T> {
    const SHAPE: &'static Shape = T::SHAPE;
    const SIZE_BOUND: Option<SizeBound> = T::SIZE_BOUND;
}

impl<'de, T: Decode<'de>> Decode<'de> for Present<T> {
    const TEXT: bool = T::TEXT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_text(text: Option<&'de str>, budget: &mut Budget) -> Option<Self> {
        T::from_text(text, budget).map(|value| Self(Some(value)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        T::decode_fast(reader, step).map(|value| Self(Some(value)))
    }

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        T::decode(reader, slot).map(|value| Self(Some(value)))
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self(None))
    }
}

/// Reads a field with `omit_none`, without letting it borrow from the input.
#[inline]
pub fn read_some_detached<'de, T: Optional<Inner: Decode<'static>>, S: FieldSource<'de>>(
    source: &mut S,
    field: &'static Field,
) -> Result<T> {
    read_some::<Option<Detached<T::Inner>>, S>(source, field).map(|option| T::from_option(option.map(|value| value.0)))
}

/// Stops the build if a field that names no lifetime [borrows](Describe::BORROWS) all the same.
#[track_caller]
pub const fn refuse_hidden_borrow(borrows: bool) {
    assert!(
        !borrows,
        "this field's type hides a borrow such as `Cow<'static, str>`; to decode it as owned, add `with = polywire::with::Owned` to its `#[field]`"
    );
}
