//! The static descriptor of a type: what formats, schemas and errors know about it without a value.

mod cases;
mod caveat;
mod compact;
pub(crate) mod dotnet;
mod emptiness;
mod label;
mod record;
mod size_bound;

use typeid::ConstTypeId;

pub use caveat::{Caveat, Flavor, Probe};
pub(crate) use compact::may_have_integers;
pub(crate) use dotnet::builtin::{builtin_label, builtin_name, scalar_label};
pub use dotnet::name_syntax::{NAME_DEPTH, Name};
pub use label::{Label, TypeTag};
pub use record::{Absence, Case, Conversion, Enum, Field, Former, Other, Polymorphic, Record, Section, Style, Variant};
pub use size_bound::SizeBound;

use crate::{buffer::Pod, scalar::Kind};

/// A type that has a [`Schema`](crate::Schema): any that is [`Encode`](crate::Encode) or
/// [`Decode`](crate::Decode).
///
/// Name it in bounds only. It comes with `#[derive(Polywire)]`; its items are hidden and may change.
///
/// ```
/// use polywire::{Describe, Schema};
///
/// fn table_of<T: Describe>() -> String {
///     format!("{:016x}", Schema::of::<T>().fingerprint())
/// }
///
/// assert_eq!(table_of::<&str>(), table_of::<String>());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no Polywire codec",
    note = "if the type is your own, derive `Polywire` for it",
    note = "if not, give the field `with = polywire::with::Text` (for `Display + FromStr`) or `with = polywire::with::Serde` (feature `serde`)",
    note = "or give the field an `Adapter` of your own, or `skip`"
)]
pub trait Describe {
    /// What the type is on the wire.
    #[doc(hidden)]
    const SHAPE: &'static Shape;

    /// Whether the type has a null of its own.
    #[doc(hidden)]
    const NULLABLE: bool = Self::SHAPE.is_nullable();

    /// Present when the type's memory is its encoding in Packed.
    ///
    /// For a one-byte type it also decides whether a sequence is written as a byte array or a list, so adding
    /// or removing it there changes the wire format.
    #[doc(hidden)]
    const POD: Option<Pod<Self>> = None;

    /// [`Self::POD`] for the formats that ignore `compact`.
    #[doc(hidden)]
    const FIXED_POD: Option<Pod<Self>> = Self::POD;

    /// Present when the type is only a few numbers, and implements `encode_fast` and `decode_fast`.
    #[doc(hidden)]
    const SIZE_BOUND: Option<SizeBound> = None;

    /// False if the type has the same bytes in a `compact` type as in any other. Constants cannot follow a
    /// recursive type, so `true` may be a guess, but never for a type that `compact` stops at.
    #[doc(hidden)]
    const HAS_INTEGERS: bool = may_have_integers::<Self>();

    /// Whether it is a reference or a `Cow` that borrows from the input, or a standard container of
    /// one. The derive uses it only to explain an error.
    #[doc(hidden)]
    const BORROWS: bool = false;

    /// [`Self::SHAPE`] without evaluating it.
    #[doc(hidden)]
    const SHAPE_FN: ShapeFn = shape_of::<Self>;
}

/// Names a shape without evaluating it, which a recursive type needs.
pub type ShapeFn = fn() -> &'static Shape;

/// The shape of `T`, as a function for a `ShapeFn`.
pub fn shape_of<T: Describe + ?Sized>() -> &'static Shape {
    T::SHAPE
}

/// What a type is on the wire.
pub struct Shape {
    /// The Rust name, without path or arguments.
    pub name: &'static str,
    /// Tells types apart, whatever their lifetimes.
    pub identity: ConstTypeId,
    /// Its type id and aliases, which polymorphic values are written with.
    pub label: Label,
    /// Its structure.
    pub form: Form,
    /// What its structure does not show.
    pub caveat: Caveat,
    /// Which of the built-in types of its form it is.
    pub(crate) flavor: Flavor,
    /// Whether it is a `Box`, `Cow` or reference, whose `Default` is that of its target.
    pub(crate) is_pointer: bool,
    /// Whether it is a `transparent` or `via` type with `compact`. A record says that for itself.
    pub(crate) is_compact: bool,
}

/// The structure of a type.
#[derive(Clone, Copy)]
pub enum Form {
    /// `()`: no information.
    Unit,
    /// One scalar.
    Scalar(Kind),
    /// UTF-8 text.
    Str,
    /// Null or the inner shape, which is never nullable: a nullable type comes wrapped in a record.
    Option(ShapeFn),
    /// A sequence or set of items.
    Seq(SeqKind, ShapeFn),
    /// Keys and values.
    Map(ShapeFn, ShapeFn),
    /// A struct or tuple.
    Record(&'static Record),
    /// Variants with ids.
    Enum(&'static Enum),
    /// A closed set of named types.
    Polymorphic(&'static Polymorphic),
    /// Encoded as the other shape: a box, a `transparent` struct, a surrogate.
    Same(&'static Shape),
    /// Like `Same`, and it can be filled through a shared reference, so cycles may pass through it.
    Cell(&'static Shape),
    /// A pointer with identity.
    Shared {
        /// What it points at.
        pointee: &'static Shape,
        /// What is written for it: the pointee, in a record if that has identity itself.
        body: ShapeFn,
    },
    /// A `dyn Trait`.
    Dynamic {
        /// Whether a pointer with identity holds it.
        shared: bool,
    },
    /// A [`Value`](crate::Value).
    Value,
}

/// The kinds of sequence. They read each other, but formats may write them differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeqKind {
    /// Any number of items.
    List,
    /// Any number of distinct items.
    Set,
    /// Exactly this many items.
    Array(usize),
}

impl Shape {
    /// The shape of `T`, with no label.
    pub const fn new<T: ?Sized>(name: &'static str, form: Form) -> Self {
        Self {
            name,
            identity: ConstTypeId::of::<T>(),
            label: Label::NONE,
            form,
            caveat: Caveat::None,
            flavor: Flavor::None,
            is_pointer: false,
            is_compact: false,
        }
    }

    /// The shape of a `T` that stands for another type and goes by its name.
    pub const fn same<T: ?Sized>(other: &'static Self) -> Self {
        Self::new::<T>(other.name, Form::Same(other))
    }

    /// Adds the type's id, aliases and type arguments.
    #[must_use]
    pub const fn labelled(
        self,
        id: Option<u32>,
        aliases: &'static [&'static str],
        arguments: &'static [ShapeFn],
    ) -> Self {
        self.with_label(Label { id, aliases, arguments, builtin: false })
    }

    /// Adds what its structure does not show.
    #[must_use]
    pub const fn with_caveat(self, caveat: Caveat) -> Self {
        Self { caveat, ..self }
    }

    /// Makes it stand for a compact value.
    #[must_use]
    pub const fn compact(self) -> Self {
        Self { is_compact: true, ..self }
    }

    pub(crate) const fn with_flavor(self, flavor: Flavor) -> Self {
        Self { flavor, ..self }
    }

    pub(crate) const fn with_label(self, label: Label) -> Self {
        Self { label, ..self }
    }

    /// Whether both describe one type.
    #[inline]
    pub(crate) fn is(&self, other: &Self) -> bool {
        core::ptr::eq(self, other) || self.identity == other.identity
    }

    /// The shape behind every `Same` and `Cell`.
    #[inline]
    pub const fn resolved(&'static self) -> &'static Self {
        let mut shape = self;
        while let Form::Same(inner) | Form::Cell(inner) = shape.form {
            shape = inner;
        }
        shape
    }

    /// The shape behind every `Same`, `Cell` and `Shared`.
    pub const fn innermost(&'static self) -> &'static Self {
        match self.resolved().form {
            Form::Shared { pointee, .. } => pointee.innermost(),
            _ => self.resolved(),
        }
    }

    /// The kind of scalar that it is, if it is one.
    pub const fn scalar(&'static self) -> Option<Kind> {
        match self.resolved().form {
            Form::Scalar(kind) => Some(kind),
            _ => None,
        }
    }

    pub(crate) const fn is_nullable(&'static self) -> bool {
        matches!(self.innermost().form, Form::Option(_))
    }

    /// Whether it can recurse without checking the stack limit itself, so that a pointer to it must.
    pub(crate) const fn may_recurse_unwatched(&'static self) -> bool {
        matches!(self.resolved().form, Form::Record(_) | Form::Enum(_) | Form::Polymorphic(_) | Form::Option(_))
    }

    /// Whether it is a pointer with identity, or an `Option` of one.
    #[inline]
    pub(crate) fn has_identity(&'static self) -> bool {
        let shape = match self.resolved().form {
            Form::Option(inner) => inner(),
            _ => self,
        };
        matches!(shape.resolved().form, Form::Shared { .. } | Form::Dynamic { shared: true })
    }
}
