//! The rules for writing a value under a type, in the formats whose references can stand for one.

use crate::{
    error::{Error, Result},
    shape::{Form, Shape},
};

/// Refuses a value that cannot go under its type. `outer` is the type that its slot has already.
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

/// Whether it is a shared pointer to a value of one type. As a `default` case its reference has no
/// type, so a reader takes the target's, which must then be the same.
pub(crate) const fn is_plain_pointer(shape: &'static Shape) -> bool {
    matches!(shape.resolved().form, Form::Shared { .. }) && !is_open(shape)
}

/// Whether its values bring their own types.
pub(crate) const fn is_open(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Dynamic { .. } | Form::Polymorphic(_) | Form::Value)
}
