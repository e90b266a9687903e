//! Fields with `was`. Generated code reads the field and each former one as an `Option`, and
//! chooses among them once the section has ended, so a value that loses is never converted.

use core::fmt::Display;

use super::{Optional, Present, read};
use crate::{
    Adapter, Decode,
    codec::{AbsentFn, Detached, FieldSource, large::guard_field},
    error::{Error, ErrorKind, Result},
    shape::{Field, Former},
};

/// Which field to read. Generated code does not know the format, so it asks for each former field both `InOrder`
/// and `Last`. The source's `FORMER_LAST` says which of the two is answered.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// The current field.
    Current(&'static Field),
    /// A former field, at its place in the order of ids.
    InOrder(&'static Former),
    /// A former field, after all the current ones.
    Last(&'static Former),
}

impl Wanted {
    fn field(self) -> &'static Field {
        match self {
            Self::Current(field) => field,
            Self::InOrder(former) | Self::Last(former) => &former.field,
        }
    }
}

/// Reads a field; `None` if it is absent, or a null that its type cannot hold.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_present<'de, T: Decode<'de>, S: FieldSource<'de>>(source: &mut S, wanted: Wanted) -> Result<Option<T>> {
    match wanted {
        Wanted::Current(field) => read(source, field).map(|Present(value)| value),
        Wanted::InOrder(former) if !S::FORMER_LAST => source.former(former),
        Wanted::Last(former) if S::FORMER_LAST => source.former(former),
        Wanted::InOrder(_) | Wanted::Last(_) => Ok(None),
    }
}

/// [`read_present`] for a field with `omit_none`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_present_some<'de, T: Optional<Inner: Decode<'de>>, S: FieldSource<'de>>(
    source: &mut S,
    wanted: Wanted,
) -> Result<Option<T>> {
    let option = if S::OMITS { read_present(source, wanted)?.map(Some) } else { read_present(source, wanted)? };
    Ok(option.map(T::from_option))
}

/// [`read_present_some`] for a field that must not borrow from the input.
#[inline]
pub fn read_present_some_detached<'de, T: Optional<Inner: Decode<'static>>, S: FieldSource<'de>>(
    source: &mut S,
    wanted: Wanted,
) -> Result<Option<T>> {
    let present = read_present_some::<Option<Detached<T::Inner>>, S>(source, wanted)?;
    Ok(present.map(|option| T::from_option(option.map(|value| value.0))))
}

/// [`read_present`] for a field with both `omit_none` and `with`.
#[inline]
pub fn read_present_some_with<'de, A, T, S: FieldSource<'de>>(source: &mut S, wanted: Wanted) -> Result<Option<T>>
where
    A: Adapter<'de, T, Wire: Optional<Inner: Decode<'de>>>,
{
    read_former_some_with::<A, T, S>(source, wanted)?.transpose()
}

/// Reads a former field through the current field's adapter. The adapter's refusal is kept for
/// later, since it does not matter if another value wins.
#[inline]
pub fn read_former_with<'de, A: Adapter<'de, T>, T, S: FieldSource<'de>>(
    source: &mut S,
    wanted: Wanted,
) -> Result<Option<Result<T>>> {
    guard_field::<A::Wire, _, _>(source, |source| {
        let wire = read_present(source, wanted)?;
        Ok(wire.map(|wire| A::from_wire(wire).map_err(|error| error.in_field(wanted.field().name))))
    })
}

/// [`read_former_with`] for a field with `omit_none`.
#[inline]
pub fn read_former_some_with<'de, A, T, S: FieldSource<'de>>(
    source: &mut S,
    wanted: Wanted,
) -> Result<Option<Result<T>>>
where
    A: Adapter<'de, T, Wire: Optional<Inner: Decode<'de>>>,
{
    guard_field::<A::Wire, _, _>(source, |source| {
        let wire = read_present_some(source, wanted)?;
        Ok(wire.map(|wire| A::from_wire(wire).map_err(|error| error.in_field(wanted.field().name))))
    })
}

/// The value of a field that is absent, as are its former ones.
#[inline]
pub fn absent_field<'de, T, S: FieldSource<'de>>(
    source: &mut S,
    field: &'static Field,
    absent: AbsentFn<T>,
) -> Result<T> {
    absent(source.state()).map_err(|error| error.in_field(field.name))
}

/// Converts the value of a former field.
#[cold]
pub fn convert_former<Old, T, E: Display>(
    field: &'static Field,
    old: Old,
    convert: impl FnOnce(Old) -> Result<T, E>,
) -> Result<T> {
    convert(old).map_err(|message| {
        Error::new(ErrorKind::InvalidValue, format_args!("the old value does not convert: {message}"))
            .in_field(field.name)
    })
}

/// `TryFrom`, with a compile error that names the fix.
#[diagnostic::on_unimplemented(
    message = "`was` cannot convert `{Old}` to `{Self}`",
    note = "add `convert = path` to `was`, naming a `fn({Old}) -> Result<{Self}, impl Display>`, or implement `TryFrom`"
)]
pub trait FromFormer<Old>: Sized {
    /// Converts the value of a former field.
    fn from_former(field: &'static Field, old: Old) -> Result<Self>;
}

#[diagnostic::do_not_recommend]
impl<Old, T: TryFrom<Old, Error: Display>> FromFormer<Old> for T {
    fn from_former(field: &'static Field, old: Old) -> Result<Self> {
        convert_former(field, old, T::try_from)
    }
}
