//! Keeps one mistake in a field's type to one compile error.
//!
//! Generated code uses a field's type in several impls, and rustc would report a missing codec in
//! each. So the derive checks every field once, in a constant `OK`, and names the types everywhere
//! else as `<Gate<OK> as Pass<T>>::Type`. That is `T` if the constant compiles. If it does not, it
//! is rustc's error type, about which rustc reports nothing more.

use crate::UnknownFields;

/// Takes the derive's constant as a parameter, so that a type named through it fails if the constant does.
pub struct Gate<const OK: bool>;

/// Gives back `T`.
pub trait Pass<T: ?Sized> {
    /// `T`.
    type Type: ?Sized;
}

impl<T: ?Sized> Pass<T> for Gate<true> {
    type Type = T;
}

/// The type of an `unknown` field.
#[diagnostic::on_unimplemented(
    message = "this field must be an `UnknownFields`, and `{Self}` is none",
    note = "change its type to `polywire::UnknownFields`"
)]
pub trait HoldsUnknown {
    /// The derive names this constant, which compiles only if the field's type implements the trait.
    const CHECK: () = ();
}

#[diagnostic::do_not_recommend]
impl HoldsUnknown for UnknownFields {}
