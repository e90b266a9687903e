//! Checks for writing a value with its type tag, in the formats that have references.

use crate::{
    error::{Error, Result},
    shape::{Form, Shape},
};

/// Refuses a value that cannot be written with its type tag. `outer` is the type already given for its slot.
pub(crate) fn check_typed(format: &str, shape: &'static Shape, outer: Option<&'static Shape>) -> Result<()> {
    if shape.is_nullable() {
        return Err(Error::unsupported(format, "an `Option` as a polymorphic value, since null has no type"));
    }
    outer.map_or(Ok(()), |outer| check_one_type(format, outer, shape))
}

pub(crate) fn check_one_type(format: &str, first: &'static Shape, second: &'static Shape) -> Result<()> {
    if first.labelled_shape().is(second.labelled_shape())
        || matches!((first.tag(), second.tag()), (Ok(first), Ok(second)) if first == second)
    {
        return Ok(());
    }
    Err(Error::unsupported(format, "one value under two types"))
}

/// Whether it is a shared pointer to a non-polymorphic value. As a `default` case it is written with no type
/// tag, so a reader uses the tag of its target, and the two must agree.
pub(crate) const fn is_plain_pointer(shape: &'static Shape) -> bool {
    matches!(shape.resolved().form, Form::Shared { .. }) && !is_open(shape)
}

/// Whether each of its values is written with a type tag of its own.
pub(crate) const fn is_open(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Dynamic { .. } | Form::Polymorphic(_) | Form::Value)
}
