//! What a schema lock must know of a type beyond its structure.

/// Says whether a type has an empty value. It runs the user's code, so only schema locks call it, and a writer
/// that meets a cycle.
pub type Probe = fn() -> bool;

/// A way in which a type reads differently from what its [`Form`](super::Form) suggests.
#[derive(Clone, Copy)]
pub enum Caveat {
    /// There is none.
    None,
    /// It may refuse some values of its form, through `validate` or a conversion. A generic type has no
    /// probe.
    Checked(Option<Probe>),
    /// It goes through an adapter, which may refuse the empty value.
    Adapted(Probe),
    /// It is a pointer that does not keep its target alive.
    Weak,
    /// It is an enum whose default is an `other` variant with no id.
    OtherIsDefault,
}

impl Caveat {
    /// For a type that refuses the empty value of its form, such as `NonZeroU8`.
    pub(crate) const NEVER_EMPTY: Self = Self::Checked(Some(|| false));
    /// For a type that refuses some values of its form, but not the empty one.
    pub(crate) const CHECKED: Self = Self::Checked(Some(|| true));
}

/// Tells apart built-in types that are written alike, but differ in their values or meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Flavor {
    None,
    Bf16,
    /// A span that is never negative.
    Duration,
    CasperUint,
    Range,
    RangeInclusive,
    RangeFrom,
    RangeTo,
    RangeToInclusive,
    /// An integer of a `compact` type, which Packed alone writes differently.
    Varint,
}
